import { flowGraphOf } from '../../analysis/flow/graph';
import { STAGES, type FlowNode } from '../../analysis/flow/node';
import { mayRunBefore, runsOfPolicy } from '../../analysis/flow/order';
import { accessesOf, type VariableRead } from '../../analysis/variables/accesses';
import { mayFollowOpaqueStep, mayFollowAbsentSharedFlow } from '../../analysis/variables/effects';
import { failsWhenUnset, flowNodesOf } from '../../analysis/variables/timing';
import { anyWriteReaches, mayHappen, reaches, writeReaches, allWritersOf } from '../../analysis/variables/reaching';
import { requestReplacerBefore } from '../../analysis/variables/replaced-request';
import { isProxy, isUsedOutside, seesWholeProxy, variableScopeOf } from '../../analysis/variables/scope';
import {
  builtInNamed,
  CALLER_POLICY_TYPES,
  describesCaller,
  isInApigeeNamespace,
  namespaceOf,
  RESET_AT_STAGE,
} from '../../apigee/built-in-variables';
import { parseFailureVariable } from '../../apigee/failure-variables';
import { NAMED_FAMILIES } from '../../apigee/policy-variables';
import type { Bundle, Policy } from '../../bundle/model';
import { scopeOf } from '../../bundle/policy-lookup';
import { unique } from '../../collections';
import { quote } from '../../text/words';
import { assignVariable, preFlow, proxy, SEND_ERROR, step } from '../examples';
import { seePolicy, type Example, type Report, type Rule } from '../rule';

const stageName = (stage: string): string =>
  stage === 'post-client' ? 'PostClientFlow' : stage === 'event' ? 'EventFlow' : `${stage.replace('-', ' ')} flow`;

const messages = {
  builtIn: (name: string, from: string): string =>
    `${quote(name)} has no value before the ${stageName(from)}, and this always runs earlier.`,
  own: (name: string, { name: policy }: Policy): string =>
    `${quote(name)} is read before anything can have set it: ${quote(policy)} never runs earlier in the same call.`,
  apart: (name: string, { name: policy }: Policy): string =>
    `${quote(name)} is set by ${quote(policy)}, but no call passes that and then gets here, so it has no value.`,
  replaced: (name: string, { name: policy }: Policy): string =>
    `${quote(policy)} replaces the request before this read, and the new request has no ${quote(name)}.`,
  inOtherFlow: (name: string, { name: policy }: Policy, flow: string): string =>
    `${quote(name)} has no value when this runs in Flow ${quote(flow)}: ${quote(policy)}, which sets it, runs only in another Flow.`,
  dropped: (name: string, from: string): string =>
    `Apigee resets ${quote(name)} on entering the ${stageName(from)}, so this value is dropped. Attach the policy there.`,
};

const example = (...steps: string[]): Example => ({
  ...SEND_ERROR,
  ...assignVariable('Set-Tier', 'tier'),
  ...proxy(preFlow(...steps)),
});
const [SET, TEST] = [step('Set-Tier'), step('Send-Error', 'tier = "trial"')];

export const variableOrder: Rule = {
  id: 'variable-order',
  defaultLevel: 'warning',
  needsSharedFlows: true,
  docs: {
    summary: 'A read before anything can have set the variable, or a write that comes too early to count.',
    why: 'For example, response.status.code has no value in a request flow. Your own variable has none before the Step that sets it, or in another Flow. A target.url that the proxy sets is dropped when the target is entered. A read is not reported if it has a default, if it is in a script, or if a Condition tests the variable for null.',
    wrong: example(TEST, SET),
    right: example(SET, TEST),
  },
  check({ bundle, report }) {
    const { reads, writes } = accessesOf(bundle);
    if (reads.length + writes.length === 0 || !isProxy(bundle) || !flowGraphOf(bundle).complete) return;
    for (const write of writes) {
      const from = RESET_AT_STAGE.get(write.name);
      const scope = variableScopeOf(bundle);
      if (
        from !== undefined &&
        seesWholeProxy(bundle) &&
        bundle.targets.length > 0 &&
        areAllBefore(flowNodesOf(bundle, write), from) &&
        !scope.reads.some(
          (read) =>
            read.name === write.name && flowNodesOf(bundle, read).some(({ stage }) => stage === 'proxy-request'),
        )
      )
        report({ file: write.file, range: write.locate(), message: messages.dropped(write.name, from) });
    }
    const testedForNull = new Set(
      reads.filter(({ via, isOptional }) => via === 'condition' && isOptional).map(({ name }) => name),
    );
    for (const read of reads) {
      if (read.isOptional || testedForNull.has(read.name) || isUsedOutside(bundle, read.name)) continue;
      const early =
        (read.via === 'script' ? undefined : tooEarly(bundle, read)) ??
        afterReplacement(bundle, read) ??
        unsetInOneFlow(bundle, read);
      if (early) report({ file: read.file, range: read.locate(), ...early });
    }
  },
};

function areAllBefore(nodes: readonly FlowNode[], stage: string): boolean {
  const index = (STAGES as readonly string[]).indexOf(stage);
  return nodes.length > 0 && nodes.every((node) => STAGES.indexOf(node.stage) < index);
}

/** A policy that continues after an error fills error.* in any flow, and message.* follows the flow. */
const TIMED_STAGES = new Set(['target-request', 'target-response', 'post-client']);
const MAX_SETTERS = 50;

function tooEarly(bundle: Bundle, read: VariableRead): Pick<Report, 'message' | 'related'> | undefined {
  const { name } = read;
  const isAboutCaller = describesCaller(name);
  const builtIn = isAboutCaller ? undefined : builtInNamed(name);
  const isUntimed = builtIn
    ? !TIMED_STAGES.has(builtIn.from) || builtIn.undocumented
    : (isInApigeeNamespace(name) && !isAboutCaller) || parseFailureVariable(name);
  if (isUntimed) return undefined;
  const nodes = flowNodesOf(bundle, read);
  if (nodes.length === 0 || (builtIn && !areAllBefore(nodes, builtIn.from))) return undefined;
  const scope = variableScopeOf(bundle);
  const callerChecks = isAboutCaller
    ? scopeOf(bundle).policies.filter(({ type }) => CALLER_POLICY_TYPES.includes(type))
    : [];
  const unasked = NAMED_FAMILIES.has(namespaceOf(name)) ? scope.implicitWritersOf(name) : callerChecks;
  if (unasked.length === 0 && scope.implicitWritersOf(name).length > 0) return undefined;
  const setters = unique([...scope.explicitWritesOf(name).flatMap(({ policy }) => policy ?? []), ...unasked]);
  if (setters.length > MAX_SETTERS || anyWriteReaches(bundle, setters, read)) return undefined;
  // The settings of a cache or a fault's reply are evaluated later than its first Step, or in a response of their own.
  if (read.policy && (read.via === 'condition' || (builtIn && read.policy.type === 'RaiseFault'))) return undefined;
  if (builtIn) return { message: messages.builtIn(name, builtIn.from) };
  const running = setters.filter((policy) => runsOfPolicy(bundle, policy).length > 0);
  if (!scope.isClosed && !isSignEnough(bundle, read, running)) return undefined;
  const later = running.find((policy) => mayRunBefore(nodes, runsOfPolicy(bundle, policy)));
  const [elsewhere] = running;
  if (later) return { message: messages.own(name, later), related: seePolicy(later) };
  // A read that never happens is another rule's finding.
  return elsewhere && mayHappen(bundle, nodes)
    ? { message: messages.apart(name, elsewhere), related: seePolicy(elsewhere) }
    : undefined;
}

/** Where something unseen may set the name: nothing unseen runs before the read, or the writes reach no read at all. */
function isSignEnough(bundle: Bundle, read: VariableRead, setters: readonly Policy[]): boolean {
  const nodes = flowNodesOf(bundle, read);
  if (!mayFollowOpaqueStep(bundle, nodes)) return true;
  if (mayFollowAbsentSharedFlow(bundle, nodes)) return false;
  const reads = variableScopeOf(bundle).readsOf(read.name);
  return setters.every((policy) => !reads.some((other) => writeReaches(bundle, policy, other)));
}

type Problem = Pick<Report, 'message' | 'related'>;

function afterReplacement(bundle: Bundle, read: VariableRead): Problem | undefined {
  const replacer = requestReplacerBefore(bundle, read);
  return replacer && { message: messages.replaced(read.name, replacer), related: seePolicy(replacer) };
}

/** The reader has Steps in two Flows, and in one of them nothing that it reads from other policies is set. */
function unsetInOneFlow(bundle: Bundle, read: VariableRead): Problem | undefined {
  const nodes = flowNodesOf(bundle, read);
  if (nodes.length < 2 || builtInNamed(read.name) || !variableScopeOf(bundle).isClosed) return undefined;
  // A template that ignores unset variables expects some.
  if (read.via === 'template' && !failsWhenUnset(read)) return undefined;
  const [writer, other] = allWritersOf(bundle, read.name);
  if (!writer || other || writer === read.policy) return undefined;
  const runs = runsOfPolicy(bundle, writer);
  const isInFlow = ({ choice }: FlowNode): boolean => choice?.element.name === 'Flow';
  if (!runs.every(isInFlow) || !writeReaches(bundle, writer, read)) return undefined;
  const inputs = accessesOf(bundle).reads.filter(({ policy, name }) => policy === read.policy && !builtInNamed(name));
  const suppliers = inputs
    .flatMap(({ name }) => allWritersOf(bundle, name))
    .flatMap((policy) => runsOfPolicy(bundle, policy));
  const unset = nodes.find((node) => isInFlow(node) && !node.step?.condition && !reaches(bundle, suppliers, [node]));
  return (
    unset?.choice && { message: messages.inOtherFlow(read.name, writer, unset.choice.name), related: seePolicy(writer) }
  );
}

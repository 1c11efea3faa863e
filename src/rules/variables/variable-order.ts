import { flowGraphOf } from '../../analysis/flow/graph';
import { STAGES, type FlowNode } from '../../analysis/flow/node';
import { mayRunBefore, runsOfPolicy } from '../../analysis/flow/order';
import { accessesOf, type VariableRead, type VariableWrite } from '../../analysis/variables/accesses';
import { mayFollowOpaqueStep, mayFollowAbsentSharedFlow } from '../../analysis/variables/effects';
import { anyWriteReaches, mayHappen, reaches, writeReaches, allWritersOf } from '../../analysis/variables/reaching';
import { requestReplacerBefore } from '../../analysis/variables/replaced-request';
import { isProxy, isUsedOutside, seesWholeProxy, variableScopeOf } from '../../analysis/variables/scope';
import { failsWhenUnset, flowNodesOf } from '../../analysis/variables/timing';
import {
  builtInNamed,
  CALLER_POLICY_TYPES,
  describesCaller,
  isInApigeeNamespace,
  namespaceOf,
  RESET_AT_STAGE,
  type BuiltIn,
} from '../../apigee/built-in-variables';
import { parseFailureVariable } from '../../apigee/failure-variables';
import { NAMED_FAMILIES } from '../../apigee/policy-variables';
import type { Bundle, Policy } from '../../bundle/model';
import { scopeOf } from '../../bundle/policy-lookup';
import { noteUnchecked } from '../../bundle/unchecked';
import { unique } from '../../collections';
import { quote } from '../../text/words';
import { assignVariable, preFlow, proxy, SEND_ERROR, step } from '../examples';
import { seePolicy, type Example, type Report, type Rule } from '../rule';

function stageName(stage: string): string {
  return stage === 'post-client' ? 'PostClientFlow' : `${stage.replace('-', ' ')} flow`;
}

type Problem = Pick<Report, 'message' | 'related'>;

const messages = {
  builtIn: (name: string, from: string): string =>
    `${quote(name)} has no value before the ${stageName(from)}, and this always runs earlier.`,
  own: (name: string, { name: policy }: Policy): string =>
    `${quote(name)} is read before anything can have set it: ${quote(policy)} never runs earlier in the same request.`,
  apart: (name: string, { name: policy }: Policy): string =>
    `${quote(name)} is set by ${quote(policy)}, but no request passes that and then gets here, so it has no value.`,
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
  category: 'behaviour',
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
      if (from !== undefined && isLostAt(bundle, write, from))
        report({ file: write.file, range: write.locate(), message: messages.dropped(write.name, from) });
    }
    const testedForNull = new Set(
      reads.filter(({ via, isOptional }) => via === 'condition' && isOptional).map(({ name }) => name),
    );
    for (const read of reads) {
      if (read.isOptional || testedForNull.has(read.name) || isUsedOutside(bundle, read.name)) continue;
      const early = tooEarly(bundle, read) ?? afterReplacement(bundle, read) ?? unsetInOneFlow(bundle, read);
      if (early) report({ file: read.file, range: read.locate(), ...early });
    }
  },
};

/** Whether the write always comes before the stage that resets it, and the proxy makes no use of it meanwhile. */
function isLostAt(bundle: Bundle, write: VariableWrite, stage: string): boolean {
  if (!seesWholeProxy(bundle) || bundle.targets.length === 0) return false;
  const reads = variableScopeOf(bundle).reads.filter(({ name }) => name === write.name);
  const isUsed = reads.some((read) => flowNodesOf(bundle, read).some((node) => node.stage === 'proxy-request'));
  return !isUsed && areAllBefore(flowNodesOf(bundle, write), stage);
}

function areAllBefore(nodes: readonly FlowNode[], stage: string): boolean {
  const index = (STAGES as readonly string[]).indexOf(stage);
  return nodes.length > 0 && nodes.every((node) => STAGES.indexOf(node.stage) < index);
}

/** The stages that a built-in can be read too early for. Not `error`, since continueOnError fills error.* in any flow. */
const TIMED_STAGES = new Set(['target-request', 'target-response', 'post-client']);
const MAX_WRITERS = 50;

function tooEarly(bundle: Bundle, read: VariableRead): Problem | undefined {
  const { name, via, policy } = read;
  // A policy's own condition, such as a cache's, may be evaluated after its Step.
  if (via === 'script' || (via === 'condition' && policy) || flowNodesOf(bundle, read).length === 0) return undefined;
  const builtIn = describesCaller(name) ? undefined : builtInNamed(name);
  if (builtIn) return beforeItsStage(bundle, read, builtIn);
  const isSetByApigee = isInApigeeNamespace(name) && !describesCaller(name);
  return isSetByApigee || parseFailureVariable(name) ? undefined : beforeItsWriters(bundle, read);
}

function beforeItsStage(bundle: Bundle, read: VariableRead, { from, undocumented }: BuiltIn): Problem | undefined {
  // A RaiseFault builds a response of its own.
  if (!TIMED_STAGES.has(from) || undocumented || read.policy?.type === 'RaiseFault') return undefined;
  const isEarly = areAllBefore(flowNodesOf(bundle, read), from) && writersThatMiss(bundle, read) !== undefined;
  return isEarly ? { message: messages.builtIn(read.name, from) } : undefined;
}

function beforeItsWriters(bundle: Bundle, read: VariableRead): Problem | undefined {
  const writers = writersThatMiss(bundle, read)?.filter((policy) => runsOfPolicy(bundle, policy).length > 0) ?? [];
  const [first] = writers;
  if (!first || mayBeSetUnseen(bundle, read, writers)) return undefined;
  const nodes = flowNodesOf(bundle, read);
  const later = writers.find((policy) => mayRunBefore(nodes, runsOfPolicy(bundle, policy)));
  if (later) return { message: messages.own(read.name, later), related: seePolicy(later) };
  // A read that never happens is another rule's finding.
  return mayHappen(bundle, nodes)
    ? { message: messages.apart(read.name, first), related: seePolicy(first) }
    : undefined;
}

/** The policies that set the variable; undefined unless it is known that none of them reaches the read. */
function writersThatMiss(bundle: Bundle, read: VariableRead): Policy[] | undefined {
  const { name } = read;
  const scope = variableScopeOf(bundle);
  const callerChecks = describesCaller(name)
    ? scopeOf(bundle).policies.filter(({ type }) => CALLER_POLICY_TYPES.includes(type))
    : [];
  const implicit = NAMED_FAMILIES.has(namespaceOf(name)) ? scope.implicitWritersOf(name) : callerChecks;
  if (implicit.length === 0 && scope.implicitWritersOf(name).length > 0) return undefined;
  const writers = unique([...scope.explicitWritesOf(name).flatMap(({ policy }) => policy ?? []), ...implicit]);
  if (anyWriteReaches(bundle, writers.slice(0, MAX_WRITERS), read)) return undefined;
  if (writers.length <= MAX_WRITERS) return writers;
  noteUnchecked(bundle, 'too many of its policies set one variable to tell whether each read comes after one');
  return undefined;
}

function mayBeSetUnseen(bundle: Bundle, read: VariableRead, writers: readonly Policy[]): boolean {
  const scope = variableScopeOf(bundle);
  const nodes = flowNodesOf(bundle, read);
  if (scope.isClosed || !mayFollowOpaqueStep(bundle, nodes)) return false;
  if (mayFollowAbsentSharedFlow(bundle, nodes)) return true;
  // Writes that reach no read at all were meant for this one, whatever unread code does.
  return writers.some((policy) => scope.readsOf(read.name).some((other) => writeReaches(bundle, policy, other)));
}

function afterReplacement(bundle: Bundle, read: VariableRead): Problem | undefined {
  const replacer = requestReplacerBefore(bundle, read);
  return replacer && { message: messages.replaced(read.name, replacer), related: seePolicy(replacer) };
}

/** Finds a policy that runs in several Flows, where one of those Flows sets none of its inputs. */
function unsetInOneFlow(bundle: Bundle, read: VariableRead): Problem | undefined {
  const nodes = flowNodesOf(bundle, read);
  if (nodes.length < 2 || builtInNamed(read.name) || !variableScopeOf(bundle).isClosed) return undefined;
  // A template that ignores unset variables expects some.
  if (read.via === 'template' && !failsWhenUnset(read)) return undefined;
  const [writer, ...others] = allWritersOf(bundle, read.name);
  if (!writer || others.length > 0 || writer === read.policy) return undefined;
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

import { callGraphOf } from '../../analysis/calls/graph';
import { STAGES, type Moment } from '../../analysis/calls/moment';
import { mayRunBefore, runsOfPolicy } from '../../analysis/calls/order';
import { accessesOf, type VariableRead } from '../../analysis/variables/accesses';
import { momentsOf } from '../../analysis/variables/moments';
import { seesWholeProxy, variableScopeOf } from '../../analysis/variables/scope';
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
    `${quote(name)} has no value before the ${stageName(from)}, and this always runs earlier. Move it there or later, or read another variable.`,
  own: (name: string, { name: policy }: Policy): string =>
    `${quote(name)} is read before anything can have set it: ${quote(policy)} never runs earlier in the same call. Run that policy first.`,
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
    why: 'response.* has no value in a request flow, a variable has none before the Step that sets it, and target.url is reset when the target is entered. A read with a default, in a script, or of a variable that is tested for null counts as deliberate.',
    wrong: example(TEST, SET),
    right: example(SET, TEST),
  },
  check({ bundle, report }) {
    const { reads, writes } = accessesOf(bundle);
    if (reads.length + writes.length === 0 || !seesWholeProxy(bundle) || !callGraphOf(bundle).complete) return;
    for (const write of writes) {
      const from = RESET_AT_STAGE.get(write.name);
      const scope = variableScopeOf(bundle);
      if (
        from !== undefined &&
        bundle.targets.length > 0 &&
        areAllBefore(momentsOf(bundle, write), from) &&
        !scope.reads.some(
          (read) => read.name === write.name && momentsOf(bundle, read).some(({ stage }) => stage === 'proxy-request'),
        )
      )
        report({ file: write.file, range: write.locate(), message: messages.dropped(write.name, from) });
    }
    if (!variableScopeOf(bundle).isClosed) return;
    const testedForNull = new Set(
      reads.filter(({ via, isOptional }) => via === 'condition' && isOptional).map(({ name }) => name),
    );
    for (const read of reads) {
      if (
        read.via === 'script' ||
        read.isOptional ||
        testedForNull.has(read.name) ||
        bundle.external.hasVariable(read.name)
      )
        continue;
      const early = tooEarly(bundle, read);
      if (early) report({ file: read.file, range: read.locate(), ...early });
    }
  },
};

function areAllBefore(moments: readonly Moment[], stage: string): boolean {
  const index = (STAGES as readonly string[]).indexOf(stage);
  return moments.length > 0 && moments.every((moment) => STAGES.indexOf(moment.stage) < index);
}

/** A policy that continues after an error fills error.* in any flow, and message.* follows the flow. */
const TIMED_STAGES = new Set(['target-request', 'target-response', 'post-client']);
const MOST_SETTERS = 50;

function tooEarly(bundle: Bundle, read: VariableRead): Pick<Report, 'message' | 'related'> | undefined {
  const { name } = read;
  const isAboutCaller = describesCaller(name);
  const builtIn = isAboutCaller ? undefined : builtInNamed(name);
  const isUntimed = builtIn
    ? !TIMED_STAGES.has(builtIn.from) || builtIn.undocumented
    : (isInApigeeNamespace(name) && !isAboutCaller) || parseFailureVariable(name);
  if (isUntimed) return undefined;
  const moments = momentsOf(bundle, read);
  if (moments.length === 0 || (builtIn && !areAllBefore(moments, builtIn.from))) return undefined;
  const scope = variableScopeOf(bundle);
  const callerChecks = isAboutCaller
    ? scopeOf(bundle).policies.filter(({ type }) => CALLER_POLICY_TYPES.includes(type))
    : [];
  const unasked = NAMED_FAMILIES.has(namespaceOf(name)) ? scope.settersOf(name) : callerChecks;
  if (unasked.length === 0 && scope.settersOf(name).length > 0) return undefined;
  const setters = unique([...scope.writesOf(name).flatMap(({ policy }) => policy ?? []), ...unasked]);
  // A policy may read what it has just set.
  if (
    setters.length > MOST_SETTERS ||
    setters.some((policy) => policy === read.policy || mayRunBefore(runsOfPolicy(bundle, policy), moments))
  )
    return undefined;
  // The settings of a cache or a fault's reply are evaluated later than its first Step, or in a response of their own.
  if (read.policy && (read.via === 'condition' || (builtIn && read.policy.type === 'RaiseFault'))) return undefined;
  if (builtIn) return { message: messages.builtIn(name, builtIn.from) };
  const later = setters.find((policy) => runsOfPolicy(bundle, policy).some((run) => mayRunBefore(moments, [run])));
  return later && { message: messages.own(name, later), related: seePolicy(later) };
}

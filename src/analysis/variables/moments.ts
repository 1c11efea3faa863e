// When a read or a write happens in the course of a call.
import { variableFactsOf } from '../../apigee/policy-variables';
import type { Bundle, Condition, Policy } from '../../bundle/model';
import { plainTextOf } from '../../xml/text';
import { isInside } from '../../xml/tree';
import { attachedRunsOf, endOfRequest, mayRunBefore, timelineOf, type Moment, type StepRun } from '../order';
import { select, valueAt } from '../structure/nodes';
import type { Access, VariableRead } from './accesses';
import type { TypedText } from './typed-texts';

export function runsOfPolicy(bundle: Bundle, policy: Policy): StepRun[] {
  return policy.enabled === false ? [] : attachedRunsOf(bundle, policy);
}

/** Empty when it never happens, as in a policy that no Step names. */
export function momentsOf(
  bundle: Bundle,
  { policy, condition, file }: Access & { condition?: Condition },
): readonly Moment[] {
  if (condition) return timelineOf(bundle).conditionMoments.get(condition) ?? [];
  return policy
    ? runsOfPolicy(bundle, policy)
    : bundle.targets.filter((target) => target.file === file).map(endOfRequest);
}

/** Past this many pairs the answer is "it may". */
const MOST_PAIRS = 2000;

export function anyMayRunBefore(earlier: readonly Moment[], later: readonly Moment[]): boolean {
  return (
    earlier.length * later.length > MOST_PAIRS ||
    earlier.some((first) => later.some((second) => mayRunBefore(first, second)))
  );
}

/** Whether the policy fails when the variable is unset. */
export function failsWhenUnset({ policy, via, isOptional, text }: VariableRead): boolean {
  if (via === 'name') return text !== undefined && isVital(text);
  const ignoring = policy && variableFactsOf(policy.type).ignoresUnset;
  if (!ignoring || via !== 'template' || isOptional || !text || isInside(text.element, 'AssignVariable')) return false;
  const [flag] = select({ element: policy.element }, ignoring.flag);
  return policy.continueOnError === false && (flag ? valueAt(policy.file.text, flag) === 'false' : !ignoring.byDefault);
}

/** Whether the text names a variable without which its policy is sure to end the call. */
export function isVital({ policy, file, element, attribute }: TypedText): boolean {
  if (policy?.continueOnError !== false || (attribute && plainTextOf(file.text, element) !== '')) return false;
  return (variableFactsOf(policy.type).failsWithout ?? [])
    .flatMap((path) => select({ element: policy.element }, path))
    .some((node) => node.element === element && node.attribute === attribute);
}

// When a read or a write happens in the course of a request.
import { variableFactsOf } from '../../apigee/policy-variables';
import type { Bundle, Condition } from '../../bundle/model';
import { plainTextOf } from '../../xml/text';
import { isInside } from '../../xml/tree';
import { flowGraphOf } from '../flow/graph';
import type { FlowNode } from '../flow/node';
import { runsOfPolicy, testsOf } from '../flow/order';
import { select, valueAt } from '../structure/nodes';
import type { Access, VariableRead } from './accesses';
import type { TypedText } from './typed-texts';

/** Empty when it never happens, as in a policy that no Step names. */
export function flowNodesOf(
  bundle: Bundle,
  { policy, condition, file }: Access & { condition?: Condition },
): readonly FlowNode[] {
  if (condition) return testsOf(bundle, condition);
  return policy
    ? runsOfPolicy(bundle, policy)
    : flowGraphOf(bundle).nodes.filter(({ kind, endpoint }) => kind === 'backend' && endpoint.file === file);
}

/** Whether the policy fails when the variable is unset. */
export function failsWhenUnset({ policy, via, isOptional, text }: VariableRead): boolean {
  if (via === 'name') return text !== undefined && isVital(text);
  const ignoring = policy && variableFactsOf(policy.type).ignoresUnset;
  if (!ignoring || via !== 'template' || isOptional || !text || isInside(text.element, 'AssignVariable')) return false;
  const [flag] = select({ element: policy.element }, ignoring.flag);
  return policy.continueOnError === false && (flag ? valueAt(policy.file.text, flag) === 'false' : !ignoring.byDefault);
}

/** Whether the text names a variable without which its policy is sure to fail. */
export function isVital({ policy, file, element, attribute }: TypedText): boolean {
  if (policy?.continueOnError !== false || (attribute && plainTextOf(file.text, element) !== '')) return false;
  return (variableFactsOf(policy.type).failsWithout ?? [])
    .flatMap((path) => select({ element: policy.element }, path))
    .some((node) => node.element === element && node.attribute === attribute);
}

/** What goes wrong, short of a fault, when the variable is unset; undefined where that is a usual thing. */
export function effectOfUnset({ policy, text }: VariableRead): string | undefined {
  if (!policy || !text) return undefined;
  const isHere = (path: string): boolean => select(policy, path).some(({ element }) => element === text.element);
  return Object.entries(variableFactsOf(policy.type).whenUnset ?? {}).find(([path]) => isHere(path))?.[1];
}

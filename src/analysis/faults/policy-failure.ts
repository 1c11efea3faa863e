// How a policy's own settings change what its failure does.
import { policyTypes, type Fault } from '../../apigee/faults';
import type { Policy } from '../../bundle/model';
import { booleanAttribute } from '../../bundle/read-policy';
import { childOf } from '../../xml/tree';

/** Such an element is on when it is present and not disabled. */
function isSwitchedOn({ element }: Policy, name: string | undefined): boolean | undefined {
  const child = name === undefined ? undefined : childOf(element, name);
  return child ? booleanAttribute(child, 'enabled', true) : false;
}

/** Undefined when a placeholder leaves it open. */
export function answersItself(policy: Policy): boolean | undefined {
  return isSwitchedOn(policy, policyTypes.get(policy.type)?.answersWith);
}

/** OAuthV2 with only GenerateErrorResponse has been seen to let the flow go on without continueOnError. */
export function continuesBySetting(policy: Policy): boolean {
  return isSwitchedOn(policy, policyTypes.get(policy.type)?.continuesWith) !== false && answersItself(policy) !== true;
}

/** False for a name that the policy's settings replace with another. */
export function usesFaultName(policy: Policy, { whenAnswering }: Fault): boolean {
  return whenAnswering === undefined || answersItself(policy) !== !whenAnswering;
}

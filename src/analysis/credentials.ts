// Which policies decide whether a caller may go on.
import { variableFactsOf } from '../apigee/policy-variables';
import type { Policy } from '../bundle/model';
import { childText } from '../bundle/policy-lookup';
import type { StepRun } from './flow/node';
import { applies } from './structure/nodes';
import { statusSetBy } from './variables/message-edits';

export function checksCredentials({ file, element, type }: Policy): boolean {
  const settings = variableFactsOf(type).authenticates;
  return settings !== undefined && applies(file.text, { element }, settings);
}

/** A check of a key or token that the caller brings, as against the issuing of one. */
export function verifiesCaller(policy: Policy): boolean {
  return (
    checksCredentials(policy) &&
    /^(?:Verify|$)/.test(childText(policy, 'Operation') ?? (policy.type === 'OAuthV2' ? 'Generate' : ''))
  );
}

export function deniesAccess({ step: { reference } }: StepRun): boolean {
  const status = reference.policy && statusSetBy(reference.policy)?.status;
  return status === '401' || status === '403';
}

// What follows when a policy or a backend fails: where the request goes on, and which faults it may be.
import { isOpenEnded, faultsOf, policyTypes, raisersOf, type Fault } from '../../apigee/faults';
import type { Endpoint, Policy } from '../../bundle/model';
import { childText } from '../../bundle/policy-lookup';
import { booleanAttribute } from '../../bundle/read-policy';
import { memoizeByObject } from '../../collections';
import { attributeOf, childOf } from '../../xml/tree';
import { select, valueAt } from '../structure/nodes';
import type { FlowNode, StepRun } from './node';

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
  if (isSwitchedOn(policy, policyTypes.get(policy.type)?.continuesWith) === false || answersItself(policy) === true)
    return false;
  return !childText(policy, 'Operation')?.startsWith('Verify');
}

/** False for a name that the policy's settings replace with another. */
export function usesFaultName(policy: Policy, { whenAnswering }: Fault): boolean {
  return whenAnswering === undefined || answersItself(policy) !== !whenAnswering;
}

/** A node that fails, or with none the platform, and the faults of which it raises one. An empty list stands for any. */
export interface Failure {
  node: FlowNode | undefined;
  faults: readonly Fault[];
}

/** The policies of the FlowCallouts that lead to the node, then its own. */
export function policiesAround({ callers, step }: FlowNode): Policy[] {
  return [...callers, step].flatMap((each) => each?.reference.policy ?? []);
}

/** The policy whose attributes keep the Step from raising a fault: its own, or a FlowCallout on the way. */
export function mutedBy(run: StepRun): Policy | undefined {
  return policiesAround(run).findLast(({ enabled, continueOnError }) => enabled === false || continueOnError === true);
}

/** Whether the flow may go on after the Step fails, with the fault variables set. */
export function mayGoOnAfterFailing(run: StepRun): boolean {
  const { policy } = run.step.reference;
  if (!policy || policy.enabled === false) return false;
  return continuesBySetting(policy) || policiesAround(run).some(({ continueOnError }) => continueOnError !== false);
}

/** The faults that the policy is known to raise with its settings and its Operation. */
export const confirmedFaultsOf = memoizeByObject((policy: Policy): Fault[] => {
  const faults = faultsOf(policy.type).filter((fault) => !fault.unconfirmed && usesFaultName(policy, fault));
  const operation = childText(policy, 'Operation') ?? '';
  const isDocumented = faults.some(({ operations }) => operations?.includes(operation));
  return faults.filter(({ operations }) => !isDocumented || !operations || operations.includes(operation));
});

/** The failure of a Step with any of its faults, or of a request that has no route. */
export function failureAt(node: FlowNode): Failure {
  if (node.kind === 'no-route') return { node, faults: raisersOf('RouteFailed').map(({ fault }) => fault) };
  const policy = node.step?.reference.policy;
  return { node, faults: policy && !isOpenEnded(policy.type) ? confirmedFaultsOf(policy) : [] };
}

/** Whether a fault of the platform can arise in the endpoint. A proxy that routes to a URL is its own target. */
export function arisesIn({ kind, routeRules }: Endpoint, { endpoint = kind }: Fault): boolean {
  return endpoint === kind || (endpoint === 'target' && routeRules.some(({ url }) => url));
}

const ALL_STATUSES = Array.from({ length: 500 }, (_, index) => String(100 + index));

/** The statuses of a backend that raise no fault. Undefined where the build or a variable decides. */
export const successCodesOf = memoizeByObject(({ file: { text, roots } }: Endpoint): string[] | undefined => {
  const property = roots
    .flatMap((element) => select({ element }, 'HTTPTargetConnection/Properties/Property'))
    .findLast(({ element }) => attributeOf(element, 'name')?.value === 'success.codes');
  const codes = ((property && valueAt(text, property)) || '1xx,2xx,3xx')
    .toLowerCase()
    .split(',')
    .map((code) => code.trim());
  if (!codes.every((code) => /^(?:\d(?:\d\d|xx))?$/.test(code))) return undefined;
  return ALL_STATUSES.filter((status) => codes.includes(status) || codes.includes(`${status.charAt(0)}xx`));
});

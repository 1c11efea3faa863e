// Where a fault enters the error flow of one call, and what the fault variables then hold.
import { FAULT_NAME, parseFailureVariable, prefixFits } from '../../apigee/failure-variables';
import { raisersOf } from '../../apigee/faults';
import type { Bundle } from '../../bundle/model';
import { policiesInScope, scopeOf } from '../../bundle/policy-lookup';
import { unique } from '../../collections';
import type { Lookup } from '../../languages/condition/evaluate';
import type { Visit } from '../flow/follow';
import type { FlowNode } from '../flow/node';

export interface TracedFault {
  /** Undefined when the call may raise several. */
  name: string | undefined;
  raisers: Visit[];
}

/** The fault that the call is sure to end in, if there is one. */
export function certainFaultOf(visits: readonly Visit[]): TracedFault | undefined {
  if (visits.some(({ node }) => node.kind === 'end')) return undefined;
  const raisers = visits.filter(({ raises }) => raises);
  const [name, other] = unique(raisers.map(({ node }) => (node.step ? 'RaiseFault' : 'RouteFailed')));
  return { name: other === undefined ? name : undefined, raisers };
}

/** The first Step on the way that can raise the fault; else the backend, for a fault of the target; else the start. */
export function faultNamed(name: string, visits: readonly Visit[]): TracedFault {
  const sources = raisersOf(name);
  const canRaise = ({ step, onFault }: FlowNode): boolean =>
    onFault?.kind === 'fault' &&
    sources.some(({ type }) => type !== undefined && type === step?.reference.policy?.type);
  const isOfTarget = sources.some(({ type, fault }) => type === undefined && fault.endpoint === 'target');
  const visit =
    visits.find(({ node }) => (isOfTarget ? node.kind === 'backend' : canRaise(node))) ??
    visits.find(({ node }) => canRaise(node)) ??
    visits[0];
  return { name, raisers: visit ? [{ ...visit, raises: visit.node.onFault }] : [] };
}

export function variablesOfFault(bundle: Bundle, { name, raisers }: TracedFault): Lookup {
  const failing = raisers
    .flatMap(({ node: { step, callers } }) => [...callers, ...(step ? [step] : [])])
    .map(({ reference }) => reference.policy);
  return (variable) => {
    if (variable === FAULT_NAME) return name;
    const flag = parseFailureVariable(variable);
    if (flag?.suffix !== 'failed') return variable === 'is.error' ? 'true' : undefined;
    const owners = (flag.policy === '' ? scopeOf(bundle).policies : policiesInScope(bundle, flag.policy)).filter(
      ({ type }) => prefixFits(flag, type),
    );
    if (owners.some((policy) => failing.includes(policy))) return raisers.length === 1 ? 'true' : undefined;
    return owners.length > 0 && owners.every(({ continueOnError }) => continueOnError === false) ? 'false' : undefined;
  };
}

// What the fault variables hold, with and without a failure.
import {
  FAULT_NAME,
  parseFailureVariable,
  knownPrefixes,
  prefixFits,
  prefixesOf,
} from '../../apigee/failure-variables';
import { policyTypes } from '../../apigee/faults';
import type { Bundle, Policy } from '../../bundle/model';
import { policiesInScope } from '../../bundle/policy-lookup';
import { memoizeByObject, unique } from '../../collections';
import { ANY_TEXT, type Lookup, type Value } from '../../languages/condition/evaluate';
import { sameIgnoringCase } from '../../text/similar';
import { policiesAround, mayGoOnAfterFailing, type Failure } from '../flow/failures';
import { flowGraphOf } from '../flow/graph';
import { writesVariable } from './scope';

type Known = ReturnType<Lookup>;

export function isFaultVariable(name: string): boolean {
  return name === FAULT_NAME || name === 'is.error' || parseFailureVariable(name) !== undefined;
}

const continuingPoliciesOf = memoizeByObject((bundle: Bundle): Policy[] =>
  unique(
    flowGraphOf(bundle)
      .runs.filter(mayGoOnAfterFailing)
      .flatMap(({ step }) => step.reference.policy ?? []),
  ),
);

/** A policy's variables while nothing has ended the flow. Undefined where it may have failed all the same. */
export function valueWithoutFailure(bundle: Bundle, name: string): Known {
  const variable = parseFailureVariable(name);
  if (!variable || !knownPrefixes().includes(variable.prefix) || writesVariable(bundle, name)) return undefined;
  const isNamed = variable.policy !== '';
  if (isNamed && policiesInScope(bundle, variable.policy).length === 0) return undefined;
  const isOwner = (policy: Policy): boolean =>
    isNamed ? policy.name === variable.policy : prefixFits(variable, policy.type);
  if (continuingPoliciesOf(bundle).some(isOwner)) return undefined;
  return variable.suffix === 'failed' ? ['false', null] : [null];
}

export function valueAfterFailure({ node, faults }: Failure, name: string, before: Known): Known {
  const faultNames: Value[] = faults.length > 0 ? faults.map((fault) => fault.name) : [ANY_TEXT];
  if (name === FAULT_NAME) return faultNames;
  if (name === 'is.error') return !node || node.onFault?.kind === 'fault' ? ['true'] : undefined;
  const variable = parseFailureVariable(name);
  const policy = node?.step?.reference.policy;
  if (!variable || !policy) return before;

  const isOwn = variable.policy === '' || variable.policy === policy.name;
  if (isOwn && prefixFits(variable, policy.type)) {
    if (faults.some(({ flagUnsure }) => flagUnsure)) return undefined;
    if (variable.suffix === 'failed') return ['true'];
    const codes = faults.flatMap((fault) => fault.codes ?? []);
    const prefixes = Object.values(policyTypes.get(policy.type)?.namePrefixes ?? {});
    const prefixed = prefixes.flatMap((prefix) => faults.map((fault) => prefix + fault.name));
    // Google does not say which of these spellings each fault has.
    return variable.suffix === FAULT_NAME
      ? [...faultNames, ...(prefixes.length > 0 ? codes : []), ...prefixed]
      : [ANY_TEXT];
  }
  // The policy or its FlowCallout may set it under an undocumented prefix, or in another letter case.
  const mayBeItsOwn = ({ name: policyName, type }: Policy): boolean =>
    policyName === variable.policy && prefixesOf(type).every((prefix) => sameIgnoringCase(prefix, variable.prefix));
  return policiesAround(node).some(mayBeItsOwn) ? undefined : before;
}

// What a policy's own `<prefix>.<policy>.fault.name` can hold.
import { parseFailureVariable, prefixFits } from '../../apigee/failure-variables';
import { faultsOf, lastPart, policyTypes } from '../../apigee/faults';
import type { Bundle, Policy } from '../../bundle/model';
import { childText, policiesInScope } from '../../bundle/policy-lookup';
import { unique } from '../../collections';
import { satisfies, type Matcher } from '../../languages/condition/matcher';

export interface PolicyFaultNames {
  /** Undefined when no policy of that name is in view. */
  policy: Policy | undefined;
  /** The faults of the policy, or of every type that sets such a variable. */
  names: string[];
  /** What Apigee may put before a name, as `keymanagement.service.` after VerifyAccessToken. */
  prefixes: string[];
  /** Where there is a prefix, Google does not say that it is the only one, so the faults' whole codes count too. */
  codes: string[];
}

/** Undefined for `fault.name` itself, which may hold any fault. */
export function policyFaultNamesOf(bundle: Bundle, variableName: string): PolicyFaultNames | undefined {
  const variable = parseFailureVariable(variableName);
  if (!variable) return undefined;
  const policy = policiesInScope(bundle, variable.policy).find(({ type }) => prefixFits(variable, type));
  const types = policy ? [policy.type] : [...policyTypes.keys()].filter((type) => prefixFits(variable, type));
  const operation = policy && childText(policy, 'Operation');
  const prefixes = types
    .flatMap((type) => Object.entries(policyTypes.get(type)?.namePrefixes ?? {}))
    .flatMap(([prefixedOperation, prefix]) => (!operation || operation === prefixedOperation ? prefix : []));
  const faults = types.flatMap(faultsOf);
  const codes = prefixes.length > 0 ? faults.flatMap((fault) => fault.codes ?? []) : [];
  return { policy, prefixes, codes, names: unique(faults.map(({ name }) => name)) };
}

/** The policy's faults that satisfy the matcher, with or without a prefix. */
export function namesSatisfying({ names, prefixes, codes }: PolicyFaultNames, matcher: Matcher): string[] {
  const spellings = [...['', ...prefixes].flatMap((prefix) => names.map((name) => prefix + name)), ...codes];
  return unique(spellings.filter((spelling) => satisfies(matcher, spelling)).map(lastPart));
}

// Compares a name with the variables that describe a fault, such as `fault.name` and `oauthV2.<policy>.failed`.

import { namespaceOf } from '../../apigee/built-in-variables';
import {
  REPLY_FIELDS,
  FAULT_VARIABLES,
  parseFailureVariable,
  type FailureVariable,
  knownPrefixes,
  prefixesOf,
  prefixFits,
  FAILURE_SUFFIXES,
} from '../../apigee/failure-variables';
import { isFaultCode, policyTypes, failedVariablesOf } from '../../apigee/faults';
import type { Policy, Bundle } from '../../bundle/model';
import { policiesInScope, scopeOf, resolveName } from '../../bundle/policy-lookup';
import { once } from '../../collections';
import { editDistance, sameIgnoringCase, closest, typoOf } from '../../text/similar';
import { comparedWithFaultName } from '../faults/name-tests';
import type { VariableRead } from '../variables/accesses';
import { variableScopeOf } from '../variables/scope';

export type FaultTypo =
  | { kind: 'misspelt'; suggestion: string }
  | { kind: 'wrong-prefix'; suggestion: string; policy: Policy }
  | { kind: 'absent-policy'; suggestion: string | undefined; policy: string; sameType: string[] }
  | { kind: 'reply-field' | 'error-code'; suggestion?: undefined };

/** `fault.name`, `falt.name` and the like. */
const LIKE_FAULT_VARIABLE = /^f\w{3,5}\.\w+$/i;

export function faultTypoIn(bundle: Bundle, read: VariableRead): FaultTypo | undefined {
  const { name, via } = read;
  // A code compared with fault.name only lacks its quotes, which unquoted-fault-name reports.
  if (via === 'condition' && !isComparedWithFaultName(read) && isFaultCode(name)) return { kind: 'error-code' };
  if (REPLY_FIELDS.includes(name.toLowerCase())) return { kind: 'reply-field' };
  if (LIKE_FAULT_VARIABLE.test(name) && !name.endsWith('.failed')) {
    const nearest = FAULT_VARIABLES.find((known) => isWithinOneEdit(name, known));
    return misspelt(name, nearest);
  }
  const variable = parseFailureVariable(name);
  return variable ? failureVariableTypo(bundle, name, variable) : suffixTypo(bundle, name);
}

export function isComparedWithFaultName({ placed }: VariableRead): boolean {
  return placed?.parent?.kind === 'comparison' && comparedWithFaultName(placed.parent) === placed.node;
}

function isWithinOneEdit(written: string, known: string): boolean {
  return editDistance(written.toLowerCase(), known, 1) <= 1;
}

function misspelt(name: string, suggestion: string | undefined): FaultTypo | undefined {
  return suggestion === undefined || suggestion === name ? undefined : { kind: 'misspelt', suggestion };
}

function failureVariableTypo(bundle: Bundle, name: string, variable: FailureVariable): FaultTypo | undefined {
  const { prefix, policy, suffix } = variable;
  const namedPolicies = policiesInScope(bundle, policy);
  if (namedPolicies.length > 0) return prefixTypo(name, variable, namedPolicies);

  // `Tag-Token.failed` names the policy and leaves out the prefix.
  const isApigeePrefix = knownPrefixes().some((known) => sameIgnoringCase(known, prefix));
  const isPrefixAlone = isApigeePrefix && policy === '';
  const stem = name.slice(0, -`.${suffix}`.length);
  const unprefixed = suffix === 'failed' && !isPrefixAlone ? policiesInScope(bundle, stem) : [];
  if (unprefixed.length > 0) return prefixTypo(name, { prefix: '', policy: stem, suffix }, unprefixed);

  if (!isApigeePrefix) return undefined;
  if (!isPrefixAlone) return absentPolicyTypo(bundle, variable);
  const documented = [...policyTypes.values()].flatMap(({ failedVariables }) => failedVariables);
  const inRightCase = documented.find((known) => sameIgnoringCase(known, name));
  return misspelt(name, inRightCase);
}

function prefixTypo(name: string, variable: FailureVariable, namedPolicies: Policy[]): FaultTypo | undefined {
  const [policy] = namedPolicies;
  const maySetIt = ({ type }: Policy): boolean => prefixesOf(type).length === 0 || prefixFits(variable, type);
  if (!policy || namedPolicies.some(maySetIt)) return undefined;
  // `cause` and `fault.name` are documented only for the OAuth policies.
  if (variable.suffix !== 'failed' && !prefixesOf(policy.type).includes('oauthV2')) return undefined;
  const validNames = failedVariablesOf(policy.type, policy.name).map((flag) =>
    flag.replace(/failed$/, variable.suffix),
  );
  const suggestion =
    closest(name, validNames, 0) ?? validNames.find((flag) => flag.includes(policy.name)) ?? validNames[0] ?? name;
  return { kind: 'wrong-prefix', policy, suggestion };
}

function absentPolicyTypo(bundle: Bundle, variable: FailureVariable): FaultTypo | undefined {
  // A shared flow may test a policy of whichever proxy calls it.
  if (bundle.sharedFlowNames.length > 0) return undefined;
  const { prefix, policy, suffix } = variable;
  const { bundles, policies, complete } = scopeOf(bundle);
  const sameType = policies.filter(({ type }) => prefixFits(variable, type)).map((each) => each.name);
  // An unseen shared flow may hold the policy, but an untested policy of the same type suggests a rename.
  const isUntested = (other: string): boolean => !variableScopeOf(bundle).isRead(`${prefix}.${other}`);
  if (!complete && !sameType.some(isUntested)) return undefined;
  if (bundles.some((member) => resolveName(member, policy).match === 'undecidable')) return undefined;
  const guess = typoOf(policy, sameType);
  const suggestion = guess === undefined ? undefined : `${prefix}.${guess}.${suffix}`;
  return { kind: 'absent-policy', policy, suggestion, sameType };
}

// The list is reversed so that, of two prefixes that differ only in case, the first one wins.
const prefixesByLowerCase = once(
  () =>
    new Map(
      knownPrefixes()
        .toReversed()
        .map((prefix) => [prefix.toLowerCase(), prefix]),
    ),
);

/** `oauthV2.Tag-Token.faild` and the like. */
function suffixTypo(bundle: Bundle, name: string): FaultTypo | undefined {
  const namespace = namespaceOf(name);
  const prefix = knownPrefixes().includes(namespace) ? namespace : prefixesByLowerCase().get(namespace.toLowerCase());
  if (prefix === undefined) return undefined;
  const [, policy = '', writtenSuffix = ''] = /^[^.]+\.(.+?)\.((?:fault\.)?\w+)$/i.exec(name) ?? [];
  if (policiesInScope(bundle, policy).length === 0) return undefined;
  const suffix = FAILURE_SUFFIXES.find((known) => known !== 'cause' && isWithinOneEdit(writtenSuffix, known));
  return suffix === undefined ? undefined : misspelt(name, `${prefix}.${policy}.${suffix}`);
}

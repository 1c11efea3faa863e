// Offers the names of faults, with those that can reach the rule first.
import * as lsp from 'vscode-languageserver/node';
import { faultsReaching, handle, type Handling, type Occurrence } from '../../analysis/faults/handling';
import { policyFaultNamesOf } from '../../analysis/faults/policy-fault-names';
import { causeOfFault } from '../../apigee/fault-causes';
import { faultNames, faultsOf, raisersOf } from '../../apigee/faults';
import { inEvaluationOrder } from '../../bundle/endpoint';
import type { Bundle, Endpoint } from '../../bundle/model';
import { scopeOf } from '../../bundle/policy-lookup';
import { attributeIn, type OpenTag, type Typing } from '../../xml/loose-scan';
import type { Candidate, CompletionSite } from './candidates';

export function faultCandidates(
  { bundle, file }: CompletionSite,
  { around, typed }: Typing,
  variable: string,
): Candidate[] {
  const candidate = (label: string, ...details: (string | number | undefined)[]): Candidate => ({
    label,
    kind: lsp.CompletionItemKind.Event,
    detail: details.filter(Boolean).join(' '),
    documentation: causeOfFault(label),
  });
  const own = policyFaultNamesOf(bundle, variable);
  if (own) return own.names.map((name) => candidate(name, own.policy?.name));
  const endpoint = bundle.endpoints.find((each) => each.file === file);
  const reaches = endpoint ? reachTest(bundle, endpoint, around) : () => true;
  // A condition that tests `oauthV2.Key.failed` is about the faults of Key.
  const isNamed = ({ policy }: Occurrence): boolean => policy !== undefined && typed.includes(`.${policy.name}.`);
  return (endpoint ? faultsReaching(bundle, endpoint) : faultsForSharedFlow(bundle))
    .map((occurrence) => ({ ...occurrence, rank: Number(reaches(occurrence)) * 2 + Number(isNamed(occurrence)) }))
    .sort((a, b) => b.rank - a.rank)
    .map(({ fault, policy }) => candidate(fault.name, fault.status, policy?.name));
}

/** A shared flow may be called from any rule, but its own policies' faults are the likeliest. */
function faultsForSharedFlow(bundle: Bundle): Occurrence[] {
  return [
    ...scopeOf(bundle).policies.flatMap((policy) => faultsOf(policy.type).map((fault) => ({ fault, policy }))),
    ...faultNames.flatMap((name) => raisersOf(name).map(({ fault }) => ({ fault }))),
  ];
}

function reachTest(bundle: Bundle, endpoint: Endpoint, around: readonly OpenTag[]): (fault: Occurrence) => boolean {
  const route = (fault: Occurrence): Handling => handle(bundle, endpoint, fault);
  if (around.some(({ name }) => name === 'DefaultFaultRule'))
    return (fault) => !route(fault).alwaysMatched || endpoint.defaultRule?.alwaysEnforce === true;
  const tag = around.findLast(({ name }) => name === 'FaultRule')?.tag;
  const ordered = inEvaluationOrder(endpoint);
  const rule = ordered.find(({ name }) => tag !== undefined && name === attributeIn(tag, 'name'));
  if (!rule) return () => true;
  if (around.at(-2)?.name === 'Step') return (fault) => route(fault).rules.includes(rule);
  // The rule's own condition is half typed, so only the rules that are tried before it can decide.
  const earlier = ordered.slice(0, ordered.indexOf(rule));
  return (fault) => {
    const { alwaysMatched, rules } = route(fault);
    return !alwaysMatched || rules.some((each) => !earlier.includes(each));
  };
}

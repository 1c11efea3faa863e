import { isOpenEnded } from '../../apigee/faults';
import { endpointLabel } from '../../bundle/endpoint';
import type { Bundle, Endpoint, FaultRule, Policy } from '../../bundle/model';
import { childText } from '../../bundle/policy-lookup';
import { unique } from '../../collections';
import { list } from '../../text/words';
import { answersItself } from '../flow/failures';
import { flowGraphOf } from '../flow/graph';
import { type StepRun, hidesSteps } from '../flow/node';
import { nodesIn } from '../flow/order';
import { raisingRunsIn, occurrencesIn, handle, type Handling } from './handling';
import { ruleName } from './rule-label';

export interface FaultRow extends Pick<Handling, 'outcome' | 'alwaysMatched' | 'mayFallThrough' | 'runsNoStep'> {
  /** Null for the platform. */
  policy: string | null;
  policyType: string | null;
  name: string;
  status: number | null;
  /** What the client gets when no rule runs. */
  unhandledReply: string;
  reachesRules: boolean;

  rules: string[];
  /** The DefaultFaultRule that may run instead of the rules, and the one that may run after them. */
  fallback: string | undefined;
  enforced: string | undefined;
}

export interface EndpointMap {
  endpoint: string;
  rows: FaultRow[];
  /** What the rows cannot show. */
  notes: string[];
}

/** Who handles each fault of each endpoint, as plain data. */
export function mapFaults(bundle: Bundle): EndpointMap[] {
  return bundle.endpoints.map((endpoint) => {
    const occurrences = endpoint.file.roots.length === 0 ? [] : occurrencesIn(bundle, endpoint);
    return {
      endpoint: endpointLabel(endpoint),
      rows: occurrences.map((each) => toRow(endpoint, handle(bundle, endpoint, each))),
      notes: notesOn(bundle, endpoint),
    };
  });
}

function toRow(endpoint: Endpoint, handling: Handling): FaultRow {
  const { policy, fault, outcome, rules, fallback, enforced, alwaysMatched, mayFallThrough, runsNoStep } = handling;
  const label = (rule: FaultRule | undefined): string | undefined =>
    rule && (rule.owner === endpoint ? 'DefaultFaultRule' : `DefaultFaultRule of ${endpointLabel(rule.owner)}`);
  return {
    policy: policy?.name ?? null,
    policyType: policy?.type ?? null,
    name: fault.name,
    status: (endpoint.kind === 'target' ? fault.targetStatus : undefined) ?? fault.status ?? null,
    unhandledReply: unhandledReplyTo(handling),
    reachesRules: !fault.reachesNoRule,
    outcome,
    rules: rules.map(ruleName),
    fallback: label(fallback),
    enforced: label(enforced),
    alwaysMatched,
    mayFallThrough,
    runsNoStep,
  };
}

function unhandledReplyTo({ fault, policy }: Handling): string {
  if (fault.passesReply) return "the backend's reply";
  if (fault.reachesNoRule) return 'Apigee answers before any rule';
  return policy?.type === 'RaiseFault' ? 'its own response' : 'stock error';
}

function notesOn(bundle: Bundle, endpoint: Endpoint): string[] {
  const raising = raisingRunsIn(bundle, endpoint);
  const note = (opening: string, nameIf: (policy: Policy, run: StepRun) => string | false | undefined): string[] => {
    const names = unique(
      raising.flatMap((run) => (run.step.reference.policy && nameIf(run.step.reference.policy, run)) || []),
    );
    return names.length === 0 ? [] : [`${opening}: ${list(names)}.`];
  };
  const answersClient = (policy: Policy): boolean =>
    answersItself(policy) !== false && !childText(policy, 'Operation')?.startsWith('Verify');
  const incomplete =
    endpoint.templated ||
    !flowGraphOf(bundle).complete ||
    nodesIn(bundle, endpoint).some((node) => hidesSteps(node) && !node.sharedFlow);
  return [
    ...note(
      'Not listed, since these shared flows are not in this run',
      (policy, { sharedFlow }) => sharedFlow === 'absent' && childText(policy, 'SharedFlowBundle'),
    ),
    ...note('May raise more than is listed', ({ type, name }) => isOpenEnded(type) && name),
    ...note(
      'With GenerateResponse on, these may answer an error without any rule',
      (policy) => answersClient(policy) && policy.name,
    ),
    ...(endpoint.misplaced.length > 0 ? ['Misplaced rules are not counted; lint the bundle to see them.'] : []),
    ...(incomplete ? ['Incomplete: some policies, Steps or rules are missing, unreadable or added by the build.'] : []),
  ];
}

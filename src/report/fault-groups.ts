import { groupBy, unique } from '../collections';
import type { EndpointMap, FaultRow } from '../faults/fault-map';
import type { Outcome } from '../faults/handling';
import { count } from '../text/words';

export interface BundleMap {
  path: string;
  endpoints: EndpointMap[];
}

/** Faults that the same policies raise, with the same status and the same fate. */
export interface FaultGroup {
  policies: string[];
  faults: string[];
  status: string;
  handler: string;
  outcome: Outcome;
}

const MOST_POLICIES_NAMED = 3;
const MOST_FAULTS_NAMED = 6;

function handlerOf({ outcome, rules, fallback, enforced, runsNoStep, policyType }: FaultRow): string {
  const after = enforced === undefined ? '' : `, then ${enforced}`;
  if (outcome === 'unhandled')
    return policyType === 'RaiseFault' ? 'unhandled: its own response' : 'unhandled: stock error';
  if (outcome === 'default') return fallback ?? '';
  if (outcome === 'handled') return rules.join('') + (runsNoStep ? ' (no Step runs)' : '') + after;
  const candidates = [...rules, ...(fallback === undefined ? [] : [fallback])];
  return `conditional: ${candidates.length > 0 ? candidates.join(' or ') : 'rules that the build adds'}${after}`;
}

/** With `expanded` false, platform faults that no rule singles out are only counted. */
export function groupFaults(rows: readonly FaultRow[], expanded: boolean): FaultGroup[] {
  const ofPolicies = rows.filter(({ policy }) => policy !== null);
  const perPolicy = [
    ...groupBy(ofPolicies, (row) => JSON.stringify([row.policy, row.policyType, row.status, handlerOf(row)])).values(),
  ];
  const alike = groupBy(perPolicy, (same) =>
    JSON.stringify(same.map((row) => [row.policyType, row.name, row.status, handlerOf(row)])),
  );
  const groups = [...alike.values()].flatMap((policies) => {
    const names = policies.map(([row]) => row?.policy ?? '');
    const type = policies[0]?.[0]?.policyType ?? '';
    return toGroup(
      policies[0] ?? [],
      names.length > MOST_POLICIES_NAMED ? [`${names.length} ${type} policies`] : names,
    );
  });

  const ofPlatform = rows.filter(({ policy }) => policy === null);
  const platform = [
    ...groupBy(ofPlatform, (row) => (expanded ? `${row.status ?? ''} ` : '') + handlerOf(row)).values(),
  ].flatMap((same) =>
    toGroup(same, ['(platform)']).map((group) =>
      expanded || same.length <= MOST_FAULTS_NAMED ? group : { ...group, faults: [count(same.length, 'fault')] },
    ),
  );
  return [...groups, ...platform];
}

function toGroup(rows: readonly FaultRow[], policies: string[]): FaultGroup[] {
  const statuses = unique(rows.map(({ status }) => status));
  const status = statuses.length > 1 ? 'varies' : String(statuses[0] ?? '-');
  return rows[0]
    ? [
        {
          policies,
          faults: rows.map(({ name }) => name),
          status,
          handler: handlerOf(rows[0]),
          outcome: rows[0].outcome,
        },
      ]
    : [];
}

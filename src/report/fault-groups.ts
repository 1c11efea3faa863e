import type { EndpointMap, FaultRow } from '../analysis/faults/fault-map';
import type { Outcome } from '../analysis/faults/handling';
import { groupBy, unique } from '../collections';
import { count, list } from '../text/words';

export interface BundleMap {
  path: string;
  endpoints: EndpointMap[];
}

/** Faults with the same status and the same fate. */
export interface FaultGroup {
  /** False for faults that Apigee answers before any rule. */
  canBeHandled: boolean;
  faults: string[];
  status: string;
  handler: string;
  outcome: Outcome;
}

/** Policies of one type whose faults all fare alike. */
export interface PolicyGroup {
  policies: string[];
  groups: FaultGroup[];
}

export interface GroupedFaults {
  sections: PolicyGroup[];
  /** Explains the `*` after a handler. */
  footnote: string | undefined;
}

const MAX_POLICIES_NAMED = 3;
const MAX_FAULTS_NAMED = 6;
const MAX_ROWS_WITHOUT_FOOTNOTE = 30;

/** With `platform` false, platform faults that no rule singles out are only counted. */
export function groupFaults(rows: readonly FaultRow[], platform: boolean): GroupedFaults {
  const ofPolicies = rows.filter(({ policy }) => policy !== null);
  const ofPlatform = rows.filter(({ policy }) => policy === null);
  const everywhere =
    ofPolicies.length > MAX_ROWS_WITHOUT_FOOTNOTE
      ? rulesOpenToAnyFault(ofPlatform.filter((row) => row.reachesRules))
      : [];
  const handlerOf = (row: FaultRow): string => describeHandler(row, everywhere);

  const perPolicy = groupBy(ofPolicies, (row) => `${row.policyType ?? ''} ${row.policy ?? ''}`).values();
  const alike = groupBy(perPolicy, (own) =>
    JSON.stringify(own.map((row) => [row.policyType, row.name, handlerOf(row)])),
  );
  const sections = [...alike.values()].map((policies): PolicyGroup => {
    const [own] = policies;
    const names = policies.map(([row]) => row.policy ?? '');
    const groups = toGroups(own, (row) => `${row.status ?? ''} ${handlerOf(row)}`, handlerOf);
    return {
      policies: names.length > MAX_POLICIES_NAMED ? [`${names.length} ${own[0].policyType ?? ''} policies`] : names,
      groups: groups.map(abridge),
    };
  });

  const keyOf = (row: FaultRow): string => `${platform ? (row.status ?? '') : ''} ${handlerOf(row)}`;
  const groups = toGroups(ofPlatform, keyOf, handlerOf).map((group) =>
    platform || group.faults.length <= MAX_FAULTS_NAMED
      ? group
      : { ...group, faults: [count(group.faults.length, 'fault')] },
  );
  const footnote =
    everywhere.length > 0
      ? `* Conditional: ${list(everywhere, 'or')} may take any fault first, depending on other variables.`
      : undefined;
  return { sections: groups.length > 0 ? [...sections, { policies: ['(platform)'], groups }] : sections, footnote };
}

/** The rules that might take any fault, since their Condition is about something else. They go in a footnote. */
function rulesOpenToAnyFault(ofPlatform: readonly FaultRow[]): string[] {
  const undecided = ofPlatform.map(({ rules, alwaysMatched }) => (alwaysMatched ? rules.slice(0, -1) : rules));
  return (undecided[0] ?? []).filter((rule) => undecided.every((rules) => rules.includes(rule)));
}

function describeHandler(row: FaultRow, everywhere: readonly string[]): string {
  const { rules, alwaysMatched, fallback, enforced, runsNoStep, mayFallThrough, unhandledReply } = row;
  if (!row.reachesRules) return unhandledReply;
  const own = rules.filter(
    (rule, index) => !everywhere.includes(rule) || (alwaysMatched && index === rules.length - 1),
  );
  const candidates = [
    ...own,
    ...(fallback === undefined ? [] : [fallback]),
    ...(mayFallThrough ? [unhandledReply] : []),
  ];
  const mark = own.length < rules.length ? ' *' : '';
  const after = enforced === undefined || own.length === 0 ? '' : `, then ${enforced}`;
  if (candidates.length > 1) return `conditional: ${list(candidates, 'or', 5)}${after}${mark}`;
  if (!mayFallThrough) return candidates.join('') + (runsNoStep ? ' (no Step runs)' : '') + after + mark;
  return row.outcome === 'conditional' && mark === ''
    ? 'conditional: rules that the build adds'
    : `unhandled: ${unhandledReply}${mark}`;
}

function toGroups(
  rows: readonly FaultRow[],
  keyOf: (row: FaultRow) => string,
  handlerOf: (row: FaultRow) => string,
): FaultGroup[] {
  return [...groupBy(rows, keyOf).values()].map((same) => {
    const statuses = unique(same.map(({ status }) => status));
    const status = statuses.length > 1 ? 'varies' : String(statuses[0] ?? '-');
    return {
      faults: same.map(({ name }) => name),
      status,
      handler: handlerOf(same[0]),
      outcome: same[0].outcome,
      canBeHandled: same[0].reachesRules,
    };
  });
}

function abridge(group: FaultGroup): FaultGroup {
  const { faults } = group;
  const shown = MAX_FAULTS_NAMED - 2;
  return faults.length <= MAX_FAULTS_NAMED + 2
    ? group
    : { ...group, faults: [...faults.slice(0, shown), `and ${faults.length - shown} more`] };
}

// Questions of order that the edges of the graph settle, whatever its Conditions say.
import type { Bundle, Condition, Policy } from '../../bundle/model';
import { groupBy, perObject } from '../../collections';
import { callGraphOf } from './graph';
import { successorsOf, type Moment, type StepRun } from './moment';

const runsByPolicy = perObject((bundle: Bundle) =>
  groupBy(callGraphOf(bundle).runs, ({ step }) => step.reference.policy),
);

const testsByCondition = perObject((bundle: Bundle) =>
  groupBy(
    callGraphOf(bundle).moments.filter(({ tested }) => tested?.condition),
    ({ tested }) => tested?.condition,
  ),
);

/** Each place where the policy is attached, enabled or not. */
export function attachedRunsOf(bundle: Bundle, policy: Policy): StepRun[] {
  return runsByPolicy(bundle).get(policy) ?? [];
}

export function runsOfPolicy(bundle: Bundle, policy: Policy): StepRun[] {
  return policy.enabled === false ? [] : attachedRunsOf(bundle, policy);
}

/** Empty for a Condition that stands where it takes no effect. */
export function testsOf(bundle: Bundle, condition: Condition): Moment[] {
  return testsByCondition(bundle).get(condition) ?? [];
}

/** Past this many moments in one search, the answer is "it may". */
const MOST_VISITED = 5000;

/** False only when no call can pass one of `earlier` and then one of `later` without one of `avoiding` between them. */
export function mayRunBefore(
  earlier: readonly Moment[],
  later: readonly Moment[],
  avoiding?: ReadonlySet<Moment>,
): boolean {
  if (earlier.length === 0 || later.length === 0) return false;
  if (mayInterleave(earlier, later) || mayInterleave(later, earlier)) return true;
  const goals = new Set(later);
  const lowest = later.reduce((rank, goal) => Math.min(rank, goal.rank), Infinity);
  const visited = new Set<Moment>();
  const pending = earlier.flatMap(successorsOf);
  for (let moment = pending.pop(); moment; moment = pending.pop()) {
    if (goals.has(moment) || visited.size > MOST_VISITED) return true;
    if (moment.rank < lowest || visited.has(moment) || avoiding?.has(moment)) continue;
    visited.add(moment);
    pending.push(...successorsOf(moment));
  }
  return false;
}

/** An EventFlow runs once for each event, and its place among the response flows is undocumented. */
function mayInterleave(some: readonly Moment[], others: readonly Moment[]): boolean {
  return (
    some.some(({ stage }) => stage === 'event') &&
    others.some(({ stage }) => stage === 'event' || stage.endsWith('-response'))
  );
}

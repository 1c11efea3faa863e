// Questions of order that the edges of the graph settle, whatever its Conditions say.
import type { Bundle, Condition, FlowFile, Policy } from '../../bundle/model';
import { groupBy, memoizeByObject } from '../../collections';
import { flowGraphOf } from './graph';
import { lowestRank, successorsOf, type FlowNode, type StepRun } from './node';

const runsByPolicy = memoizeByObject((bundle: Bundle) =>
  groupBy(flowGraphOf(bundle).runs, ({ step }) => step.reference.policy),
);

const testsByCondition = memoizeByObject((bundle: Bundle) =>
  groupBy(
    flowGraphOf(bundle).nodes.filter(({ tested }) => tested?.condition),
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

const nodesByEndpoint = memoizeByObject((bundle: Bundle) =>
  groupBy(flowGraphOf(bundle).nodes, ({ endpoint }): FlowFile => endpoint),
);

export function nodesIn(bundle: Bundle, endpoint: FlowFile): FlowNode[] {
  return nodesByEndpoint(bundle).get(endpoint) ?? [];
}

/** Empty for a Condition that stands where it takes no effect. */
export function testsOf(bundle: Bundle, condition: Condition): FlowNode[] {
  return testsByCondition(bundle).get(condition) ?? [];
}

/** Past this many nodes in one search, the answer is "it may". */
const MAX_VISITED = 5000;

/** False only when no request can pass one of `earlier` and then one of `later` without one of `avoiding` between them. */
export function mayRunBefore(
  earlier: readonly FlowNode[],
  later: readonly FlowNode[],
  avoiding?: Pick<ReadonlySet<FlowNode>, 'has'>,
): boolean {
  if (earlier.length === 0 || later.length === 0) return false;
  if (mayInterleave(earlier, later) || mayInterleave(later, earlier)) return true;
  const goals = new Set(later);
  const lowest = lowestRank(later);
  const visited = new Set<FlowNode>();
  const pending = earlier.flatMap(successorsOf);
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (goals.has(node) || visited.size > MAX_VISITED) return true;
    if (node.rank < lowest || visited.has(node) || avoiding?.has(node)) continue;
    visited.add(node);
    pending.push(...successorsOf(node));
  }
  return false;
}

/** An EventFlow runs once for each event, and its place among the response flows is undocumented. */
function mayInterleave(some: readonly FlowNode[], others: readonly FlowNode[]): boolean {
  return (
    some.some(({ stage }) => stage === 'event') &&
    others.some(({ stage }) => stage === 'event' || stage.endsWith('-response'))
  );
}

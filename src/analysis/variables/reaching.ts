// Which writes reach which reads, on the flow graph.
import { builtInNamed } from '../../apigee/built-in-variables';
import type { Bundle, Conditional, Policy } from '../../bundle/model';
import { noteUnchecked } from '../../bundle/unchecked';
import { getOrCreate, memoize, memoizeByObject, unique } from '../../collections';
import { type RequestFacts, follow } from '../flow/follow';
import { flowGraphOf } from '../flow/graph';
import { lowestRank, type EntryPoint, type FlowNode } from '../flow/node';
import { mayRunBefore, runsOfPolicy } from '../flow/order';
import { atomsOf, guardOf } from '../logic/formula';
import { likelySampleFor, matchesSample } from '../logic/samples';
import type { VariableRead, VariableWrite } from './accesses';
import { changesIn } from './effects';
import { isUsedOutside, variableScopeOf } from './scope';
import { flowNodesOf } from './timing';

const MAX_PAIRS = 50;

/** False only when no request passes one of `earlier` and then one of `later`. */
export function reaches(bundle: Bundle, earlier: readonly FlowNode[], later: readonly FlowNode[]): boolean {
  if (!mayRunBefore(earlier, later)) return false;
  if (!needsSearch(earlier, later)) return true;
  const lowest = lowestRank(later);
  return flowGraphOf(bundle).entryPoints.some((entryPoint) => {
    const passed = everyVisitOf(bundle)(entryPoint).filter(({ node }) => earlier.includes(node));
    const facts: RequestFacts = {
      changes: changesIn(bundle),
      fails: 'may',
      stopsAt: ({ node }) => node.rank <= lowest,
    };
    const { visits, isExact } = follow(entryPoint, facts, passed);
    if (!isExact)
      noteUnchecked(bundle, 'it has too many paths to tell whether each write of a variable reaches its reads');
    return visits.some(({ node }) => later.includes(node));
  });
}

/** A search costs far more than following edges, so it is made only where Conditions may keep the two apart. */
function needsSearch(earlier: readonly FlowNode[], later: readonly FlowNode[]): boolean {
  const mayBeApart = (first: FlowNode, second: FlowNode): boolean =>
    !mayRunBefore([first], [second]) || mayExclude(first, second);
  return earlier
    .slice(0, MAX_PAIRS)
    .every((first) => later.slice(0, MAX_PAIRS).every((second) => mayBeApart(first, second)));
}

/** False only when it is proved that no request gets to any of the nodes. */
export function mayHappen(bundle: Bundle, nodes: readonly FlowNode[]): boolean {
  return flowGraphOf(bundle).entryPoints.some((entryPoint) =>
    everyVisitOf(bundle)(entryPoint).some(({ node }) => nodes.includes(node)),
  );
}

const everyVisitOf = memoizeByObject((bundle: Bundle) =>
  memoize((entryPoint: EntryPoint) => follow(entryPoint, { changes: changesIn(bundle), fails: 'may' }).visits),
);

function guardsAround({ choice, callers, step, tested }: FlowNode): Conditional[] {
  return [choice, ...callers, tested ? undefined : step].filter((each) => each !== undefined);
}

/** Whether the two stand in rival Flows, or a sample request for the second fails a Condition round the first. */
function mayExclude(first: FlowNode, second: FlowNode): boolean {
  if (first.stage === 'event' || second.stage === 'event') return false;
  const around = guardsAround(second);
  return guardsAround(first).some(
    (guard) =>
      !around.includes(guard) &&
      around.some((other) => {
        const sample = likelySampleFor(other.condition?.parsed.expression);
        const isRival = guard.element.name === 'Flow' && guard.element.parent === other.element.parent;
        const isAboutSame = atomsOf(guardOf(guard)).some((atom) => atom.kind === 'value' && sample.has(atom.variable));
        return isRival || (isAboutSame && matchesSample(guard, sample) !== true);
      }),
  );
}

/** The policies that write the variable by name, or set it by themselves. */
export function allWritersOf(bundle: Bundle, name: string): Policy[] {
  const scope = variableScopeOf(bundle);
  return unique([
    ...scope.explicitWritesOf(name).flatMap(({ policy }) => policy ?? []),
    ...scope.implicitWritersOf(name),
  ]);
}

/** A policy may read what it has just set, so it counts as reaching itself. */
export function writeReaches(bundle: Bundle, writer: Policy, read: VariableRead): boolean {
  if (writer === read.policy) return true;
  const known = getOrCreate(reachedIn(bundle), writer, () => new Map<object, boolean>());
  return getOrCreate(known, read.condition ?? read.policy ?? read.file, () =>
    reaches(bundle, runsOfPolicy(bundle, writer), flowNodesOf(bundle, read)),
  );
}

/** By writer and reader, since all the reads of one policy or Condition happen together. */
const reachedIn = memoizeByObject<Bundle, Map<Policy, Map<object, boolean>>>(() => new Map());

/** Tries the writers that need no search first, since those are cheap. */
export function anyWriteReaches(bundle: Bundle, writers: readonly Policy[], read: VariableRead): boolean {
  const later = flowNodesOf(bundle, read);
  const plainlyReaches = (writer: Policy): boolean =>
    mayRunBefore(runsOfPolicy(bundle, writer), later) && !needsSearch(runsOfPolicy(bundle, writer), later);
  return (
    (writers.length > 1 && writers.some(plainlyReaches)) || writers.some((writer) => writeReaches(bundle, writer, read))
  );
}

const unreadIn = memoizeByObject<Bundle, Map<VariableWrite, boolean>>(() => new Map());

/** Whether the write runs and reaches no read that we can see. A built-in counts as read, by Apigee. */
export function isUnread(bundle: Bundle, write: VariableWrite): boolean {
  return getOrCreate(unreadIn(bundle), write, ({ name, extent, policy }) => {
    if (extent === 'prefix' || !policy || builtInNamed(name) || isUsedOutside(bundle, name)) return false;
    const isReached = (read: VariableRead): boolean =>
      flowNodesOf(bundle, read).length === 0 || writeReaches(bundle, policy, read);
    return runsOfPolicy(bundle, policy).length > 0 && !variableScopeOf(bundle).readsOf(name).some(isReached);
  });
}

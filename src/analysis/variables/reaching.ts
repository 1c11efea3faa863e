// Which writes reach which reads, on the flow graph.
import { builtInNamed } from '../../apigee/built-in-variables';
import type { Bundle, Conditional, Policy } from '../../bundle/model';
import { getOrCreate, memoizeByObject, once, unique } from '../../collections';
import { flowGraphOf } from '../flow/graph';
import type { FlowNode } from '../flow/node';
import { mayRunBefore, runsOfPolicy } from '../flow/order';
import { PathSearch } from '../flow/search';
import { atomsOf, guardOf } from '../logic/formula';
import { isMatched, likelySampleFor } from '../logic/samples';
import type { VariableRead, VariableWrite } from './accesses';
import { changesIn } from './effects';
import { flowNodesOf } from './timing';
import { isUsedOutside, variableScopeOf } from './scope';
import { noteUnchecked } from '../../bundle/unchecked';

const MAX_PAIRS = 50;

/** False only when no request passes one of `earlier` and then one of `later`. */
export function reaches(bundle: Bundle, earlier: readonly FlowNode[], later: readonly FlowNode[]): boolean {
  if (!mayRunBefore(earlier, later)) return false;
  if (!needsSearch(earlier, later)) return true;
  let isUnknown = earlier.length * later.length > MAX_PAIRS;
  for (const search of isUnknown ? [] : searchesOf(bundle)) {
    const answer = search().mayRunBefore(earlier, later);
    if (answer === true) return true;
    if (answer === undefined) isUnknown = true;
  }
  if (isUnknown)
    noteUnchecked(bundle, 'it has too many paths to tell whether each write of a variable reaches its reads');
  return isUnknown;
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
  return searchesOf(bundle).some((search) => search().find({ to: nodes }) !== 'none');
}

const searchesOf = memoizeByObject((bundle: Bundle) =>
  flowGraphOf(bundle).entryPoints.map((entryPoint) => once(() => new PathSearch(entryPoint, changesIn(bundle)))),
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
        const sample = likelySampleFor(other.condition?.parsed.expression, guardOf(other));
        const isRival = guard.element.name === 'Flow' && guard.element.parent === other.element.parent;
        const isAboutSame = atomsOf(guardOf(guard)).some(
          (atom) => atom.kind === 'value' && sample.values.has(atom.variable),
        );
        return isRival || (isAboutSame && !isMatched(guardOf(guard), sample));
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

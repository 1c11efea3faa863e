// Which writes reach which reads, on the graph of a call.
import { builtInNamed } from '../../apigee/built-in-variables';
import type { Bundle, Conditional, Policy } from '../../bundle/model';
import { getOrCreate, memoizeByObject, unique } from '../../collections';
import { type RequestFacts, follow } from '../flow/follow';
import { flowGraphOf } from '../flow/graph';
import type { EntryPoint, FlowNode } from '../flow/node';
import { mayRunBefore, runsOfPolicy } from '../flow/order';
import { atomsOf, guardOf } from '../logic/formula';
import { likelySampleFor, matchesSample } from '../logic/samples';
import type { VariableRead, VariableWrite } from './accesses';
import { changesIn } from './effects';
import { isUsedOutside, variableScopeOf } from './scope';
import { flowNodesOf } from './timing';

/** False only when no call passes one of `earlier` and then one of `later`. */
export function reaches(bundle: Bundle, earlier: readonly FlowNode[], later: readonly FlowNode[]): boolean {
  if (!mayRunBefore(earlier, later)) return false;
  if (!needsProof(earlier, later)) return true;
  const lowest = Math.min(...later.map(({ rank }) => rank));
  return flowGraphOf(bundle).entryPoints.some((entryPoint) => {
    const passed = everyVisitOf(bundle)(entryPoint).filter(({ node }) => earlier.includes(node));
    const facts: RequestFacts = {
      changes: changesIn(bundle),
      fails: 'may',
      stopsAt: ({ node }) => node.rank <= lowest,
    };
    return passed.length > 0 && follow(entryPoint, facts, passed).visits.some(({ node }) => later.includes(node));
  });
}

/** The proof costs far more than the edges do, so it is tried only where Conditions may keep the two apart. */
function needsProof(earlier: readonly FlowNode[], later: readonly FlowNode[]): boolean {
  return (
    earlier.length * later.length <= MAX_PAIRS &&
    earlier.every((first) => later.every((second) => !mayRunBefore([first], [second]) || mayExclude(first, second)))
  );
}

/** False only when it is proved that no call gets to any of the nodes. */
export function mayHappen(bundle: Bundle, nodes: readonly FlowNode[]): boolean {
  return flowGraphOf(bundle).entryPoints.some((entryPoint) =>
    everyVisitOf(bundle)(entryPoint).some(({ node }) => nodes.includes(node)),
  );
}

const MAX_PAIRS = 50;

const everyVisitOf = memoizeByObject((bundle: Bundle) =>
  memoizeByObject((entryPoint: EntryPoint) => follow(entryPoint, { changes: changesIn(bundle), fails: 'may' }).visits),
);

function guardsAround({ choice, callers, step, tested }: FlowNode): Conditional[] {
  return [choice, ...callers, tested ? undefined : step].filter((each) => each !== undefined);
}

/** The first stands in another Flow, or under a Condition that a call made for the second does not meet. */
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

/** The policies that may give the variable a value, asked or unasked. */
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

/** Looks first for a writer that needs no proof. */
export function anyWriteReaches(bundle: Bundle, writers: readonly Policy[], read: VariableRead): boolean {
  const later = flowNodesOf(bundle, read);
  const plainlyReaches = (writer: Policy): boolean =>
    mayRunBefore(runsOfPolicy(bundle, writer), later) && !needsProof(runsOfPolicy(bundle, writer), later);
  return (
    (writers.length > 1 && writers.some(plainlyReaches)) || writers.some((writer) => writeReaches(bundle, writer, read))
  );
}

const unreadIn = memoizeByObject<Bundle, Map<VariableWrite, boolean>>(() => new Map());

/** The write happens, and reaches no read in view. Apigee reads its own variables. */
export function isUnread(bundle: Bundle, write: VariableWrite): boolean {
  return getOrCreate(unreadIn(bundle), write, ({ name, extent, policy }) => {
    if (extent === 'prefix' || !policy || builtInNamed(name) || isUsedOutside(bundle, name)) return false;
    const isReached = (read: VariableRead): boolean =>
      flowNodesOf(bundle, read).length === 0 || writeReaches(bundle, policy, read);
    return runsOfPolicy(bundle, policy).length > 0 && !variableScopeOf(bundle).readsOf(name).some(isReached);
  });
}

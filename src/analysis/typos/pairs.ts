// Pairs a read that no write reaches with a write of a similar name that reaches no read.
import { builtInNamed, MESSAGE_MEMBER } from '../../apigee/built-in-variables';
import type { Bundle, Policy } from '../../bundle/model';
import { noteUnchecked } from '../../bundle/unchecked';
import { firstOfEach, groupBy, memoizeByObject, memoizeByText, unique } from '../../collections';
import { flowGraphOf } from '../flow/graph';
import { mayRunBefore, runsOfPolicy } from '../flow/order';
import type { VariableRead, VariableWrite } from '../variables/accesses';
import { mayFollowOpaqueStep } from '../variables/effects';
import { isUnread, writeReaches, allWritersOf } from '../variables/reaching';
import { variableScopeOf } from '../variables/scope';
import { flowNodesOf } from '../variables/timing';
import { LIKENESS, likenessOf, sharesWord } from './likeness';

export interface Pairing {
  write: VariableWrite;
  /** The name that the read would need. */
  right: string;
  likeness: number;
  /** The write is a callout's <Response>, and the read asks for a part of a message, such as `.content`. */
  isReply: boolean;
}

/** Each search reads every write, so a bundle where nothing matches gets only so many comparisons. */
const MAX_COMPARISONS = 200_000;

const budgetOf = memoizeByObject<Bundle, { left: number }>(() => ({ left: MAX_COMPARISONS }));

/** False once the comparisons are used up. */
function spend(bundle: Bundle, comparisons: number): boolean {
  const budget = budgetOf(bundle);
  budget.left -= comparisons;
  if (budget.left < 0) noteUnchecked(bundle, 'it has too many variables to compare all their names for typos');
  return budget.left >= 0;
}

/** A FlowCallout's parameters are for a shared flow, which may be out of view. */
const candidatesOf = memoizeByObject((bundle: Bundle) =>
  variableScopeOf(bundle).writes.filter(
    ({ name, extent, policy }) => extent !== 'prefix' && policy?.type !== 'FlowCallout' && !builtInNamed(name),
  ),
);

/** Worked out once for each name, however often it is read. */
const pairingsFor = memoizeByObject((bundle: Bundle) =>
  memoizeByText((name): Pairing[] => {
    const candidates = candidatesOf(bundle);
    if (!spend(bundle, candidates.length)) return [];
    const pairings = candidates.map((write) => compare(name, write));
    return pairings.filter(
      ({ likeness, isReply, write }) => likeness > LIKENESS.none || isReply || isWholeResult(write),
    );
  }),
);

/** A policy such as XMLToJSON does nothing but make this value, so it is meant for some read. */
function isWholeResult({ text }: VariableWrite): boolean {
  return text?.element.name === 'OutputVariable';
}

/** The writes that a read of a name which nothing sets was most likely meant for, one for each name. */
export function suggestWrites(bundle: Bundle, read: VariableRead): Pairing[] {
  const pairings = pairingsFor(bundle)(read.name).filter((each) => isConvincing(bundle, read, each));
  const best = pairings.reduce((most, { likeness }) => Math.max(most, likeness), 0);
  const likeliest = pairings.filter(({ likeness }) => likeness === best);
  return firstOfEach(likeliest, ({ right }) => right);
}

/** An unread write of a name one typo away, which does not run before this read. */
export function strayWriteFor(bundle: Bundle, read: VariableRead): VariableWrite | undefined {
  if (read.isOptional) return undefined;
  return pairingsFor(bundle)(read.name).find(
    ({ write, likeness }) => likeness === LIKENESS.typo && write.policy !== read.policy && isUnread(bundle, write),
  )?.write;
}

/** For a write of the message `reply`, only the `repyl` of `repyl.content` is compared. */
function compare(name: string, write: VariableWrite): Pairing {
  const member = write.extent === 'message' ? (MESSAGE_MEMBER.exec(name)?.[0] ?? '') : '';
  const stem = name.slice(0, name.length - member.length);
  const isReply = member !== '' && write.text?.element.name === 'Response';
  return { write, right: write.name + member, likeness: likenessOf(stem, write.name), isReply };
}

function isConvincing(bundle: Bundle, read: VariableRead, { write, likeness, isReply }: Pairing): boolean {
  const { policy } = write;
  if (!policy) return false;
  const nodes = flowNodesOf(bundle, read);
  const { isClosed } = variableScopeOf(bundle);
  // Asked last, since it may take a walk of the whole graph.
  const comesFirst = (): boolean => nodes.length === 0 || writeReaches(bundle, policy, read);
  // A policy may well copy a variable from elsewhere to a similar name.
  if (policy === read.policy) return likeness === LIKENESS.typo && isClosed && isAssignedEarlier(write, read);
  if (likeness === LIKENESS.typo) return comesFirst();
  // A weaker likeness needs more evidence.
  if (likeness <= LIKENESS.related && read.isOptional) return false;
  if (likeness === LIKENESS.none && !isClosed && !sharesWord(read.name, write.name)) return false;
  return (isReply || !mayFollowOpaqueStep(bundle, nodes)) && isUnread(bundle, write) && comesFirst();
}

const writesByPolicy = memoizeByObject((bundle: Bundle) =>
  groupBy(variableScopeOf(bundle).writes, ({ policy }) => policy),
);

/** The read that an unread write was meant for: it follows the write, has a similar name, and finds no value. */
export function suggestRead(bundle: Bundle, write: VariableWrite): VariableRead | undefined {
  const scope = variableScopeOf(bundle);
  if (write.policy?.type === 'FlowCallout' || scope.isRead(write.name) || !isUnread(bundle, write)) return undefined;
  const reads = ownReadsOf(bundle);
  if (!spend(bundle, reads.length)) return undefined;
  const runs = flowNodesOf(bundle, write);
  const starts = flowGraphOf(bundle).entryPoints.map(({ start }) => start);
  const meant = reads.filter((read) => {
    if (likenessOf(read.name, write.name) < LIKENESS.related) return false;
    const writers = allWritersOf(bundle, read.name);
    if (writers.some((writer) => writer === write.policy || writer === read.policy)) return false;
    if (!playsSameRole(bundle, write, read.name, writers)) return false;
    const avoiding = new Set(writers.flatMap((writer) => runsOfPolicy(bundle, writer)));
    return mayRunBefore(starts, runs, avoiding) && mayRunBefore(runs, flowNodesOf(bundle, read), avoiding);
  });
  return unique(meant.map(({ name }) => name)).length === 1 ? meant[0] : undefined;
}

/** Whether the write seems to do in its branch what the writers of `wanted` do in theirs. */
function playsSameRole(bundle: Bundle, write: VariableWrite, wanted: string, writers: readonly Policy[]): boolean {
  if (write.policy?.type === 'LookupCache') {
    const isCached = ({ policy, text }: VariableRead): boolean => policy?.type === 'PopulateCache' && !text?.attribute;
    return variableScopeOf(bundle).readsOf(wanted).some(isCached);
  }
  if (write.text?.element.parent?.name !== 'AssignVariable') return false;
  // A policy that was copied from a writer sets some of the same names, or has had all of them changed.
  const siblings = (writesByPolicy(bundle).get(write.policy) ?? []).filter(({ name }) => name !== write.name);
  const areAllUnread = siblings.length > 0 && siblings.every((each) => isUnread(bundle, each));
  return writers.some((writer) => {
    const theirs = (writesByPolicy(bundle).get(writer) ?? []).map(({ name }) => name);
    if (theirs.includes(write.name)) return false;
    return areAllUnread ? theirs.length > 1 : siblings.some(({ name }) => theirs.includes(name));
  });
}

/** The reads that need a value, of names that the bundle sets. */
const ownReadsOf = memoizeByObject((bundle: Bundle) => {
  const scope = variableScopeOf(bundle);
  return scope.reads.filter(({ name, isOptional }) => !isOptional && !builtInNamed(name) && scope.isSetByUser(name));
});

/** A policy's own output is no input of its own, unless an earlier AssignVariable of it makes that. */
function isAssignedEarlier({ text }: VariableWrite, read: VariableRead): boolean {
  const assignment = text?.element.parent;
  return assignment?.name === 'AssignVariable' && assignment.end <= read.locate().start;
}

// The general sign of a typo: a read that no write reaches, beside a write that reaches no read.
import { builtInNamed, MESSAGE_MEMBER } from '../../apigee/built-in-variables';
import type { Bundle, Policy } from '../../bundle/model';
import { groupBy, memoizeByObject, memoizeByText, unique } from '../../collections';
import { flowGraphOf } from '../flow/graph';
import { mayRunBefore, runsOfPolicy } from '../flow/order';
import type { VariableRead, VariableWrite } from '../variables/accesses';
import { mayFollowOpaqueStep } from '../variables/effects';
import { LIKENESS, likenessOf, sharesWord } from './likeness';
import { flowNodesOf } from '../variables/timing';
import { isUnread, writeReaches, allWritersOf } from '../variables/reaching';
import { variableScopeOf } from '../variables/scope';

export interface Pairing {
  write: VariableWrite;
  /** The name that the read would need. */
  right: string;
  likeness: number;
  /** The write is a callout's Response, and the read wants a part of a message. */
  isReply: boolean;
}

/** Each search reads every write, so a bundle where nothing matches gets only so many comparisons. */
const MAX_COMPARISONS = 200_000;

const budgetOf = memoizeByObject<Bundle, { left: number }>(() => ({ left: MAX_COMPARISONS }));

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
    return (budgetOf(bundle).left -= candidates.length) < 0
      ? []
      : candidates
          .map((write) => compare(name, write))
          .filter(({ likeness, isReply }) => likeness > LIKENESS.none || isReply);
  }),
);

/** The writes that a read of a name which nothing sets was most likely meant for, one for each name. */
export function suggestWrites(bundle: Bundle, read: VariableRead): Pairing[] {
  const pairings = pairingsFor(bundle)(read.name).filter((each) => isConvincing(bundle, read, each));
  const best = pairings.reduce((most, { likeness }) => Math.max(most, likeness), 0);
  const byName = groupBy(
    pairings.filter(({ likeness }) => likeness === best),
    ({ right }) => right,
  );
  return Array.from(byName.values(), ([first]) => first);
}

/** An unread write of a name one typo away, which does not run before this read. */
export function strayWriteFor(bundle: Bundle, read: VariableRead): VariableWrite | undefined {
  if (read.isOptional) return undefined;
  return pairingsFor(bundle)(read.name).find(
    ({ write, likeness }) => likeness === LIKENESS.typo && write.policy !== read.policy && isUnread(bundle, write),
  )?.write;
}

/** A message is read by its members, so its name is compared with what stands before one. */
function compare(name: string, write: VariableWrite): Pairing {
  const member = write.extent === 'message' ? (MESSAGE_MEMBER.exec(name)?.[0] ?? '') : '';
  const stem = name.slice(0, name.length - member.length);
  const isReply = member !== '' && write.text?.element.name === 'Response';
  return { write, right: write.name + member, likeness: likenessOf(stem, write.name), isReply };
}

function isConvincing(bundle: Bundle, read: VariableRead, { write, likeness, isReply }: Pairing): boolean {
  const { policy } = write;
  const nodes = flowNodesOf(bundle, read);
  if (!policy || (nodes.length > 0 && !writeReaches(bundle, policy, read))) return false;
  const { isClosed } = variableScopeOf(bundle);
  // A policy that copies a variable under a like name takes it from elsewhere on purpose.
  if (policy === read.policy) return likeness === LIKENESS.typo && isClosed;
  if (likeness === LIKENESS.typo) return true;
  if (likeness <= LIKENESS.related && read.isOptional) return false;
  if (likeness === LIKENESS.none && !isClosed && !sharesWord(read.name, write.name)) return false;
  return isUnread(bundle, write) && (isReply || !mayFollowOpaqueStep(bundle, nodes));
}

const writesByPolicy = memoizeByObject((bundle: Bundle) =>
  groupBy(variableScopeOf(bundle).writes, ({ policy }) => policy),
);

/** The same sign from the other side: on a way through this write, a read of a name like it finds nothing. */
export function suggestRead(bundle: Bundle, write: VariableWrite): VariableRead | undefined {
  const scope = variableScopeOf(bundle);
  if (write.policy?.type === 'FlowCallout' || scope.isRead(write.name) || !isUnread(bundle, write)) return undefined;
  const reads = ownReadsOf(bundle);
  if ((budgetOf(bundle).left -= reads.length) < 0) return undefined;
  const runs = flowNodesOf(bundle, write);
  const starts = flowGraphOf(bundle).entryPoints.map(({ start }) => start);
  const meant = reads.filter((read) => {
    if (likenessOf(read.name, write.name) < LIKENESS.related) return false;
    const writers = allWritersOf(bundle, read.name);
    const setting = new Set(writers.flatMap((writer) => runsOfPolicy(bundle, writer)));
    return (
      standsInFor(bundle, write, read.name, writers) &&
      !writers.some((writer) => writer === write.policy || writer === read.policy) &&
      mayRunBefore(starts, runs, setting) &&
      mayRunBefore(runs, flowNodesOf(bundle, read), setting)
    );
  });
  return unique(meant.map(({ name }) => name)).length === 1 ? meant[0] : undefined;
}

/** The write does in its branch what the writers of the name do in theirs: it fetches what they cache, or is a copy of one. */
function standsInFor(
  bundle: Bundle,
  { policy, name, text }: VariableWrite,
  wanted: string,
  writers: readonly Policy[],
): boolean {
  if (policy?.type === 'LookupCache')
    return variableScopeOf(bundle)
      .readsOf(wanted)
      .some((read) => read.policy?.type === 'PopulateCache' && !read.text?.attribute);
  const others = (writesByPolicy(bundle).get(policy) ?? []).filter((each) => each.name !== name);
  const isWhollyUnread = others.length > 0 && others.every((each) => isUnread(bundle, each));
  return (
    text?.element.parent?.name === 'AssignVariable' &&
    writers.some((writer) => {
      const theirs = (writesByPolicy(bundle).get(writer) ?? []).map((each) => each.name);
      return (
        !theirs.includes(name) &&
        (isWhollyUnread ? theirs.length > 1 : others.some((each) => theirs.includes(each.name)))
      );
    })
  );
}

/** The reads that need a value, of names that the bundle sets. */
const ownReadsOf = memoizeByObject((bundle: Bundle) => {
  const scope = variableScopeOf(bundle);
  return scope.reads.filter(({ name, isOptional }) => !isOptional && !builtInNamed(name) && scope.isSetByUser(name));
});

// How alike two variables' names are.
import { perText, unique } from '../../collections';
import { nearMiss } from '../../text/similar';

export const LIKENESS = {
  none: 0,
  /** They have a word in common. */
  faint: 1,
  /** One word is added, dropped or changed, and two or more are shared. */
  related: 2,
  /** One is the other with a prefix, or has its words in another order. */
  close: 3,
  /** They differ by a typo, by case and separators, or by `private.`. */
  same: 4,
} as const;

const LONGEST_COMPARED = 200;

const wordsOf = perText((name) =>
  name
    .split(/[\s._-]+|(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/)
    .map((word) => word.toLowerCase())
    .filter((word) => word !== '' && word !== 'private'),
);

export function likenessOf(a: string, b: string): number {
  if (a === b || a.length + b.length > LONGEST_COMPARED) return LIKENESS.none;
  const [some, others] = [wordsOf(a), wordsOf(b)];
  const [joined, otherJoined] = [some.join(''), others.join('')];
  // Names that differ in a number are siblings.
  if (joined.replace(/\D/g, '') !== otherJoined.replace(/\D/g, '')) return LIKENESS.none;
  if (joined === otherJoined || nearMiss(joined, [otherJoined]) !== undefined) return LIKENESS.same;
  const shared = unique(some).filter((word) =>
    others.some((other) => other === word || nearMiss(word, [other]) !== undefined),
  ).length;
  const [fewest, most] = [Math.min(some.length, others.length), Math.max(some.length, others.length)];
  const hasPrefix = (long: string, short: string): boolean =>
    long.endsWith(short) && /[._]$/.test(long.slice(0, -short.length));
  if (hasPrefix(a, b) || hasPrefix(b, a) || (shared === most && fewest === most)) return LIKENESS.close;
  return shared >= 2 && shared >= most - 1 ? LIKENESS.related : shared > 0 ? LIKENESS.faint : LIKENESS.none;
}

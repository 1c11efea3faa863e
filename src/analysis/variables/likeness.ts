// How alike two variables' names are.
import { perText, unique } from '../../collections';
import { isSameOrSlip } from '../../text/similar';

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

const partsOfName = perText((name) => {
  const words = name
    .split(/[\s._-]+|(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/)
    .map((word) => word.toLowerCase())
    .filter((word) => word !== '' && word !== 'private');
  const joined = words.join('');
  return { words, distinct: unique(words), joined, digits: joined.replace(/\D/g, '') };
});

const MOST_NAMES_KEPT = 300;

/** An editor asks about the same pairs after each keystroke. */
const likenessTo = perText((a) => perText((b) => compareNames(a, b), MOST_NAMES_KEPT), MOST_NAMES_KEPT);

export function likenessOf(a: string, b: string): number {
  return likenessTo(a)(b);
}

function compareNames(a: string, b: string): number {
  if (a === b || a.length + b.length > LONGEST_COMPARED) return LIKENESS.none;
  const { words: some, distinct, joined, digits } = partsOfName(a);
  const { words: others, joined: otherJoined, digits: otherDigits } = partsOfName(b);
  // Names that differ in a number are siblings.
  if (digits !== otherDigits) return LIKENESS.none;
  if (isSameOrSlip(joined, otherJoined)) return LIKENESS.same;
  const shared = distinct.filter((word) => others.some((other) => isSameOrSlip(word, other))).length;
  const [fewest, most] = [Math.min(some.length, others.length), Math.max(some.length, others.length)];
  const hasPrefix = (long: string, short: string): boolean =>
    long.endsWith(short) && /[._]$/.test(long.slice(0, -short.length));
  if (hasPrefix(a, b) || hasPrefix(b, a) || (shared === most && fewest === most)) return LIKENESS.close;
  return shared >= 2 && shared >= most - 1 ? LIKENESS.related : shared > 0 ? LIKENESS.faint : LIKENESS.none;
}

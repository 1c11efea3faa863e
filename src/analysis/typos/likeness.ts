// How alike two variables' names are.
import { memoizeByText, unique } from '../../collections';
import { isSameOrTypo, typoOf } from '../../text/similar';

export const LIKENESS = {
  none: 0,
  /** Two or more words are shared, and at most one is not. Or the names differ in a number. */
  related: 1,
  /** One is the other with a prefix, has its words in another order, or is two edits away. */
  close: 2,
  /** They are one edit apart, case, separators and `private.` aside. Only this is enough for a suggestion. */
  typo: 3,
} as const;

const MAX_COMPARED_LENGTH = 200;

const partsOfName = memoizeByText((name) => {
  const words = name
    .split(/[\s._-]+|(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/)
    .map((word) => word.toLowerCase())
    .filter((word) => word !== '' && word !== 'private');
  const joined = words.join('');
  return { words, distinct: unique(words), joined, letters: joined.replace(/\d/g, '') };
});

const MAX_NAMES_KEPT = 300;

/** An editor asks about the same pairs after each keystroke. */
const likenessTo = memoizeByText((a) => memoizeByText((b) => compareNames(a, b), MAX_NAMES_KEPT), MAX_NAMES_KEPT);

export function likenessOf(a: string, b: string): number {
  return likenessTo(a)(b);
}

function compareNames(a: string, b: string): number {
  if (a === b || a.length + b.length > MAX_COMPARED_LENGTH) return LIKENESS.none;
  const [first, second] = [partsOfName(a), partsOfName(b)];
  if (isSameOrTypo(first.joined, second.joined))
    return typoOf(first.joined, [second.joined]) === undefined ? LIKENESS.close : LIKENESS.typo;
  if (first.letters === second.letters) return LIKENESS.related;
  const shared = first.distinct.filter((word) => second.words.some((other) => isSameOrTypo(word, other))).length;
  const longest = Math.max(first.words.length, second.words.length);
  if (hasPrefix(a, b) || hasPrefix(b, a) || shared === longest) return LIKENESS.close;
  return shared >= 2 && shared >= longest - 1 ? LIKENESS.related : LIKENESS.none;
}

function hasPrefix(long: string, short: string): boolean {
  return long.endsWith(short) && /[._]$/.test(long.slice(0, -short.length));
}

export function sharesWord(a: string, b: string): boolean {
  return partsOfName(a).words.some((word) => partsOfName(b).words.includes(word));
}

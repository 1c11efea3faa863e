import { memoizeByText } from '../collections';

/** Edit distance in which swapping two neighbours counts once. Anything past `limit` comes back as `limit + 1`. */
export function editDistance(a: string, b: string, limit: number): number {
  if (Math.abs(a.length - b.length) > limit) return limit + 1;
  let twoBack: number[] = [];
  let previous: number[] = [];
  let row: number[] = [];
  for (let j = 0; j <= b.length; j++) previous[j] = j;
  for (let i = 1; i <= a.length; i++) {
    let best = (row[0] = i);
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const cost = Math.min(
        (previous[j] ?? 0) + 1,
        (row[j - 1] ?? 0) + 1,
        (previous[j - 1] ?? 0) + (a[i - 1] === b[j - 1] ? 0 : 1),
        swapped ? (twoBack[j - 2] ?? 0) + 1 : limit + 1,
      );
      row[j] = cost;
      if (cost < best) best = cost;
    }
    if (best > limit) return limit + 1;
    const spare = twoBack;
    twoBack = previous;
    previous = row;
    row = spare;
  }
  return Math.min(previous[b.length] ?? 0, limit + 1);
}

/** Drops case and separators, so that `clientId`, `client.id` and `client_id` compare equal. */
export function normaliseName(text: string): string {
  return text.toLowerCase().replace(/[\s._-]/g, '');
}

/** How many edits a word may be from another and still surely be a typo for it. */
function typoLimit(word: string): number {
  if (word.length < 4) return 0;
  return word.length < 10 ? 1 : 2;
}

const MAX_COMPARED_LENGTH = 300;

/** A word normalised, with one bit for each letter it holds: most candidates are ruled out by the bits alone. */
const outlineOf = memoizeByText((word) => {
  const normalised = normaliseName(word);
  let letters = 0;
  for (let index = 0; index < normalised.length; index++) letters |= 1 << (normalised.charCodeAt(index) % 32);
  return { normalised, letters };
});

function bitCount(bits: number): number {
  return bits === 0 ? 0 : 1 + bitCount(bits & (bits - 1));
}

/** The candidate most like `word`, ignoring case and separators. The default limit suits a "did you mean". */
export function closest(
  word: string,
  candidates: Iterable<string>,
  limit: number = typoLimit(word) + 1,
): string | undefined {
  if (word.length > MAX_COMPARED_LENGTH) return undefined;
  const { normalised, letters } = outlineOf(word);
  let best: string | undefined;
  let bestScore = Infinity;
  for (const candidate of candidates) {
    const other = outlineOf(candidate);
    if (bitCount(letters & ~other.letters) > limit || bitCount(other.letters & ~letters) > limit) continue;
    const distance = editDistance(normalised, other.normalised, limit);
    if (distance > limit) continue;
    const score = distance * 100 + editDistance(word, candidate, 20);
    if (score < bestScore) [best, bestScore] = [candidate, score];
  }
  return best;
}

export function sameIgnoringCase(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

/** The candidate that `word` is almost surely a typo for. Names that differ in a number are taken for siblings. */
export function nearMiss(word: string, candidates: Iterable<string>): string | undefined {
  const found = closest(word, candidates, typoLimit(word));
  return found !== word && found !== undefined && digitsOf(found) === digitsOf(word) ? found : undefined;
}

function digitsOf(text: string): string {
  return text.replace(/\D/g, '');
}

/** For words with no separators. Most pairs are told apart by their lengths alone. */
export function isSameOrTypo(word: string, other: string): boolean {
  const limit = typoLimit(word);
  if (word === other) return true;
  if (limit === 0 || Math.abs(word.length - other.length) > limit) return false;
  return nearMiss(word, [other]) !== undefined;
}

/**
 * The one name of the user's that `word` is a typo for: one edit away, apart from case and separators.
 * Names that differ in a number are siblings, so neither is suggested for the other.
 */
export function typoOf(word: string, candidates: Iterable<string>): string | undefined {
  const limit = word.length < 3 ? 0 : 1;
  const isSibling = (other: string): boolean =>
    /\d/.test(word) && /\d/.test(other) && digitsOf(other) !== digitsOf(word);
  const near = [...candidates].filter((each) => !isSibling(each) && closest(word, [each], limit) !== undefined);
  return closest(word, near, 0) ?? (new Set(near).size === 1 ? near[0] : undefined);
}

/** The candidates in the order in which to list them, so that a long list is not cut before the likeliest. */
export function nearestFirst(word: string, candidates: Iterable<string>): string[] {
  const written = normaliseName(word.slice(0, MAX_COMPARED_LENGTH));
  const distanceTo = (candidate: string): number => {
    const other = normaliseName(candidate.slice(0, MAX_COMPARED_LENGTH));
    return editDistance(written, other, MAX_COMPARED_LENGTH) / Math.max(written.length, other.length, 1);
  };
  return Array.from(candidates, (name) => ({ name, distance: distanceTo(name) }))
    .sort((a, b) => a.distance - b.distance)
    .map(({ name }) => name);
}

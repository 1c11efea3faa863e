/** Edit distance in which swapping two neighbours counts once. Anything past `limit` comes back as `limit + 1`. */
export function editDistance(a: string, b: string, limit: number): number {
  if (Math.abs(a.length - b.length) > limit) return limit + 1;
  let twoBack: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    let best = i;
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const cost = Math.min(
        (previous[j] ?? 0) + 1,
        (row[j - 1] ?? 0) + 1,
        (previous[j - 1] ?? 0) + (a[i - 1] === b[j - 1] ? 0 : 1),
        swapped ? (twoBack[j - 2] ?? 0) + 1 : Infinity,
      );
      row.push(cost);
      best = Math.min(best, cost);
    }
    if (best > limit) return limit + 1;
    twoBack = previous;
    previous = row;
  }
  return Math.min(previous[b.length] ?? 0, limit + 1);
}

/** Drops case and separators, so that `clientId`, `client.id` and `client_id` compare equal. */
export function squash(text: string): string {
  return text.toLowerCase().replace(/[\s._-]/g, '');
}

/** How many slips a word can hold and still be taken, with confidence, for a typo. */
export function typoLimit(word: string): number {
  return word.length < 4 ? 0 : word.length < 10 ? 1 : 2;
}

const LONGEST_COMPARED = 300;

/** The candidate most like `word`, ignoring case and separators. The default limit suits a "did you mean". */
export function closest(
  word: string,
  candidates: Iterable<string>,
  limit: number = typoLimit(word) + 1,
): string | undefined {
  if (word.length > LONGEST_COMPARED) return undefined;
  const squashed = squash(word);
  let best: string | undefined;
  let bestScore = Infinity;
  for (const candidate of candidates) {
    const distance = editDistance(squashed, squash(candidate), limit);
    if (distance > limit) continue;
    const score = distance * 100 + editDistance(word, candidate, 20);
    if (score < bestScore) [best, bestScore] = [candidate, score];
  }
  return best;
}

export function sameIgnoringCase(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

/** The candidate that `word` is almost surely a slip for. Names that differ in a number are taken for siblings. */
export function nearMiss(word: string, candidates: Iterable<string>): string | undefined {
  const digits = (text: string): string => text.replace(/\D/g, '');
  const found = closest(word, candidates, typoLimit(word));
  return found !== word && found !== undefined && digits(found) === digits(word) ? found : undefined;
}

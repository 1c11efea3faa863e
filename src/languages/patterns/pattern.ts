import { memoizeByText } from '../../collections';

/** Inclusive ranges of code points. */
export type CharacterSet = readonly (readonly [first: number, last: number])[];

/** What globs, paths, prefixes and Java regexes all come down to. */
export type Pattern =
  | { kind: 'set'; set: CharacterSet }
  | { kind: 'sequence' | 'choice'; parts: Pattern[] }
  | { kind: 'repeat'; part: Pattern; min: number; max: number }
  | { kind: 'start' | 'end' };

const LAST_CODE_POINT = 0x10ffff;

export function codeOf(character: string): number {
  return character.codePointAt(0) ?? 0;
}

/** A set from pairs of bounds: `'azAZ'` holds the letters. */
export function between(bounds: string): CharacterSet {
  return Array.from(bounds.matchAll(/([^])([^])/gu), ([, first = '', last = '']) => [codeOf(first), codeOf(last)]);
}

export function only(character: string): CharacterSet {
  return [[codeOf(character), codeOf(character)]];
}

export function contains(set: CharacterSet, code: number): boolean {
  return set.some((range) => range[0] <= code && code <= range[1]);
}

export function complement(set: CharacterSet): CharacterSet {
  const gaps: [number, number][] = [];
  let next = 0;
  for (const [first, last] of set.toSorted((a, b) => a[0] - b[0])) {
    if (first > next) gaps.push([next, first - 1]);
    next = Math.max(next, last + 1);
  }
  return next > LAST_CODE_POINT ? gaps : [...gaps, [next, LAST_CODE_POINT]];
}

/** Adds the other case of each ASCII letter. */
export function inBothCases(set: CharacterSet): CharacterSet {
  const shifted = (from: string, to: string): CharacterSet =>
    set
      .map(([first, last]) => [Math.max(first, codeOf(from)), Math.min(last, codeOf(from) + 25)] as const)
      .filter(([first, last]) => first <= last)
      .map(([first, last]) => [first + codeOf(to) - codeOf(from), last + codeOf(to) - codeOf(from)]);
  return [...set, ...shifted('a', 'A'), ...shifted('A', 'a')];
}

export function oneOf(set: CharacterSet): Pattern {
  return { kind: 'set', set };
}

export function sequence(parts: Pattern[]): Pattern {
  return { kind: 'sequence', parts };
}

export function anyNumberOf(set: CharacterSet): Pattern {
  return { kind: 'repeat', part: oneOf(set), min: 0, max: Infinity };
}

const exactly = memoizeByText((character) => oneOf(only(character)));

export function literally(text: string, ignoreCase = false): Pattern {
  return sequence(
    Array.from(text, (character) => (ignoreCase ? oneOf(inBothCases(only(character))) : exactly(character))),
  );
}

export const ANY_CHARACTER = complement([]);
export const LINE_ENDS = between('\n\n\r\r\x85\x85\u2028\u2029');

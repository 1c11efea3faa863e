// Folds the cells of an endpoint into a short list of rows, of which the first that matches wins.
import { groupBy } from '../../collections';
import type { Cell } from './cells';
import { OTHER_VERB, type PathClass, type PathPattern } from './request-classes';

export interface Row<T> {
  /** An empty list stands for any. */
  verbs: string[];
  paths: string[];
  /** A cell with the row's outcome. */
  example: T;
  /** All that the row matches, though an earlier row may take some. */
  cells: Set<T>;
}

/** Cells with the same key have the same outcome. */
export function firstMatchRows<T extends Cell>(cells: readonly T[], keyOf: (cell: T) => string): Row<T>[] {
  const byPath = groupBy(cells, ({ path }) => path);
  const classesOf = groupBy(
    [...byPath.keys()].flatMap((path) => Array.from(path.patterns, (pattern) => ({ pattern, path }))),
    ({ pattern }) => pattern,
  );
  const matchedBy = (pattern: PathPattern): PathClass[] => (classesOf.get(pattern) ?? []).map(({ path }) => path);
  const orderOf = ({ patterns }: PathClass): number => Math.max(-1, ...Array.from(patterns, ({ order }) => order));
  // Built from the bottom: each row overrides the wider ones where they are wrong.
  const widestFirst = [...byPath].sort(([a], [b]) => a.patterns.size - b.patterns.size || orderOf(b) - orderOf(a));
  const rows: Row<T>[] = [];
  const outcomes = new Map<T, string>();
  for (const [path, ofPath] of widestFirst) {
    const patterns = rows.length === 0 ? [] : narrowestOf([...path.patterns], matchedBy);
    const [first] = patterns;
    const paths = first
      ? matchedBy(first).filter((other) => patterns.every((each) => other.patterns.has(each)))
      : [...byPath.keys()];
    for (const example of ofPath.toReversed()) {
      if (outcomes.get(example) === keyOf(example)) continue;
      const verbs = example.verbs.includes(OTHER_VERB) ? [] : example.verbs;
      const covered = paths
        .flatMap((each) => byPath.get(each) ?? [])
        .filter((cell) => verbs.length === 0 || cell.verbs === verbs);
      for (const cell of covered) outcomes.set(cell, keyOf(example));
      rows.push({
        verbs,
        paths: first ? [patterns.map(({ label }) => label).join(' and ')] : [],
        example,
        cells: new Set(covered),
      });
    }
  }
  const byVerbs = merged(rows.reverse(), keyOf, 'verbs');
  return merged(byVerbs, keyOf, 'paths');
}

/** Without each pattern that a narrower one implies. */
function narrowestOf(patterns: PathPattern[], matchedBy: (pattern: PathPattern) => PathClass[]): PathPattern[] {
  const kept: PathPattern[] = [];
  for (const pattern of patterns.sort((a, b) => matchedBy(a).length - matchedBy(b).length))
    if (!kept.some((narrower) => matchedBy(narrower).every((path) => path.patterns.has(pattern)))) kept.push(pattern);
  return kept;
}

/** Joins the lists of rows that differ in nothing else, where no row between them would be passed over. */
function merged<T extends Cell>(
  rows: readonly Row<T>[],
  keyOf: (cell: T) => string,
  list: 'verbs' | 'paths',
): Row<T>[] {
  const sameness = (row: Row<T>): string =>
    JSON.stringify([keyOf(row.example), list === 'verbs' ? row.paths : row.verbs]);
  const done: Row<T>[] = [];
  const lastLike = new Map<string, Row<T>>();
  for (const row of rows) {
    const host = row[list].length > 0 ? lastLike.get(sameness(row)) : undefined;
    const between = host ? done.slice(done.lastIndexOf(host) + 1) : [];
    const isBlocked = (moved: Row<T>): boolean =>
      between.some((other) => keyOf(other.example) !== keyOf(row.example) && overlaps(other, moved));
    if (!host || (isBlocked(row) && isBlocked(host))) {
      done.push(row);
      if (row[list].length > 0) lastLike.set(sameness(row), row);
      continue;
    }
    if (isBlocked(row)) done.push(...done.splice(done.indexOf(host), 1));
    host[list] = [...host[list], ...row[list]];
    for (const cell of row.cells) host.cells.add(cell);
  }
  return done;
}

export function overlaps<T>(a: Row<T>, b: Row<T>): boolean {
  const [small, large] = a.cells.size < b.cells.size ? [a, b] : [b, a];
  return [...small.cells].some((cell) => large.cells.has(cell));
}

import { validateBaseline } from '#validators';
import { compareText, groupBy } from '../collections';
import { describeMistake } from '../config/check';
import { parseJson } from '../config/json-file';
import { UsageError } from '../errors';
import { relativePath } from '../sources/paths';
import type { Diagnostic } from './diagnostic';

const VERSION = 1;

export interface Entry {
  file: string;
  rule: string;
  anchor: string;
  count: number;
}

/** Findings that were accepted. Paths are relative to `folder`, so it works from any working directory. */
export interface Baseline {
  folder: string;
  entries: Entry[];
}

function keyOf({ file, rule, anchor }: Omit<Entry, 'count'>): string {
  return `${file}\0${rule}\0${anchor}`;
}

function entryFor(folder: string, { path, finding, anchor }: Diagnostic): Omit<Entry, 'count'> {
  return { file: relativePath(folder, path), rule: finding.rule, anchor };
}

export function serialiseBaseline(folder: string, diagnostics: readonly Diagnostic[]): string {
  const groups = groupBy(
    diagnostics.map((diagnostic) => entryFor(folder, diagnostic)),
    keyOf,
  );
  const entries = [...groups]
    .sort(([a], [b]) => compareText(a, b))
    .map(([, same]) => ({ ...same[0], count: same.length }));
  return `${JSON.stringify({ version: VERSION, entries }, undefined, 2)}\n`;
}

export function parseBaseline(text: string, folder: string, shownPath: string): Baseline {
  const data = parseJson(text, shownPath) as { version?: unknown; entries: Entry[] } | null;
  if (typeof data?.version === 'number' && data.version > VERSION) {
    throw new UsageError(
      `${shownPath} is a version ${data.version} baseline, and this policy-lint reads version ${VERSION}. Upgrade policy-lint.`,
    );
  }
  if (data && validateBaseline(data)) return { folder, entries: data.entries };
  const [mistake] = data ? (validateBaseline.errors ?? []) : [];
  throw new UsageError(
    `${shownPath} is not a baseline${mistake ? `: ${describeMistake(mistake)}` : '.'} Make one with --write-baseline.`,
  );
}

/** The findings beyond those that the baseline accepts, and its entries that no finding used up. */
export function matchBaseline(
  { folder, entries }: Baseline,
  diagnostics: readonly Diagnostic[],
): { fresh: Diagnostic[]; unused: Entry[] } {
  const allowance = new Map<string, number>();
  for (const entry of entries) allowance.set(keyOf(entry), (allowance.get(keyOf(entry)) ?? 0) + entry.count);
  const take = (key: string): boolean => {
    const left = allowance.get(key) ?? 0;
    if (left > 0) allowance.set(key, left - 1);
    return left > 0;
  };
  const starred = groupBy(
    entries.filter(({ anchor }) => anchor.includes('*')),
    ({ file, rule }) => keyOf({ file, rule, anchor: '' }),
  );
  const takeAlias = (diagnostic: Diagnostic): boolean => {
    const { file } = entryFor(folder, diagnostic);
    return diagnostic.aliases.some(
      ({ rule, anchor }) =>
        take(keyOf({ file, rule, anchor })) ||
        starred
          .get(keyOf({ file, rule, anchor: '' }))
          ?.some((entry) => isStarredFormOf(entry.anchor, anchor) && take(keyOf(entry))),
    );
  };
  // Exact matches go first, so that a looser one cannot use up their entry.
  const fresh = diagnostics
    .filter((diagnostic) => !take(keyOf(entryFor(folder, diagnostic))))
    .filter((diagnostic) => !takeAlias(diagnostic));
  return { fresh, unused: entries.filter((entry) => allowance.get(keyOf(entry))) };
}

/** Releases differ in what they take for a secret, so a stored star stands for any one character. */
function isStarredFormOf(stored: string, plain: string): boolean {
  let at = 0;
  for (const character of stored.split('')) {
    if (character === plain[at] || (character === '*' && at < plain.length)) at++;
    // A secret had a star for each of its spaces, which the plain anchor has joined into one.
    else if (character !== '*' || !plain.includes(' ')) return false;
  }
  return at === plain.length;
}

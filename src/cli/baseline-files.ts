import { existsSync } from 'node:fs';
import { readTextFile } from '../config/json-file';
import { UsageError } from '../errors';
import { parseBaseline, serialiseBaseline, type Baseline } from '../findings/baseline';
import type { BaselinedRun } from '../run/baselines';
import type { LintRun } from '../run/lint';
import type { Workspace } from '../run/workspace';
import { absolutePath, parentOf, relativePath } from '../sources/paths';
import { list } from '../text/words';
import { note } from './terminal';
import { isOpenStream, writeOutput } from './write-file';

const MAX_STALE_NAMED = 3;

export function noteStaleEntries({ staleEntries }: BaselinedRun): void {
  for (const [shownPath, entries] of staleEntries) {
    const named = list(
      entries.map(({ rule, file }) => `${rule} in ${file}`),
      'and',
      MAX_STALE_NAMED + 1,
    );
    note(
      `${shownPath} has ${entries.length === 1 ? '1 entry that is' : `${entries.length} entries that are`} no longer needed: ${named}. Write it again with --write-baseline.`,
    );
  }
}

/** The file that a bare --write-baseline means. A run over part of the project would drop the entries of the rest. */
export function configuredBaseline({ cwd, configs }: Workspace, paths: readonly string[]): string {
  const { baseline, folder } = configs.base();
  if (baseline === undefined)
    throw new UsageError('--write-baseline needs a file, or the key "baseline" in the configuration');
  if (!paths.some((path) => absolutePath(cwd, path) === folder))
    throw new UsageError(
      `the configured baseline covers all of ${folder}, so lint that folder to write it, or name a file after --write-baseline`,
    );
  return relativePath(cwd, baseline);
}

/** Returns what it wrote. */
export function saveBaseline({ cwd, diagnostics, problems }: LintRun, given: string): Baseline {
  const path = absolutePath(cwd, given);
  if (problems.length > 0)
    throw new UsageError(`${given} was not written, since it would be incomplete: ${problems.join('; ')}`);
  // Checked by a word and not by parsing, so that a baseline with a merge conflict can be written afresh.
  const existing = existsSync(path) && !isOpenStream(path) ? readTextFile(path, given) : '';
  if (existing.trim() !== '' && !existing.includes('"entries"'))
    throw new UsageError(`${given} exists and is not a baseline, so it was not overwritten`);
  const text = serialiseBaseline(parentOf(path), diagnostics);
  writeOutput(path, text, given);
  return parseBaseline(text, parentOf(path), given);
}

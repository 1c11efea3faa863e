// Takes the accepted findings out of a run.
import { existsSync } from 'node:fs';
import { groupBy, unique } from '../collections';
import { readTextFile } from '../config/json-file';
import { matchBaseline, parseBaseline, type Baseline, type Entry } from '../findings/baseline';
import type { Diagnostic } from '../findings/diagnostic';
import { absolutePath, parentOf, relativePath } from '../sources/paths';
import type { LintRun } from './lint';

export interface BaselinedRun extends LintRun {
  /** How many findings the baselines hid. */
  baselined: number;
  /** Entries for the files of this run that match no finding, by the path of their baseline. */
  staleEntries: Map<string, Entry[]>;
}

export function loadBaseline(cwd: string, given: string): Baseline {
  const path = absolutePath(cwd, given);
  return parseBaseline(readTextFile(path, given), parentOf(path), given);
}

/** Each file is held to `chosen`, by default to the baseline of its configuration. With false, to none. */
export function applyBaselines(run: LintRun, chosen?: string | false, load = loadBaseline): BaselinedRun {
  const baselineOf = (path: string): string | undefined => {
    if (chosen !== undefined) return chosen === false ? undefined : chosen;
    const configured = run.judged.get(path)?.settings.baseline;
    return configured === undefined ? undefined : relativePath(run.cwd, configured);
  };
  const byBaseline = groupBy(run.diagnostics, ({ path }) => baselineOf(path));
  const kept = new Set<Diagnostic>(byBaseline.get(undefined));
  const staleEntries = new Map<string, Entry[]>();
  for (const given of unique(Array.from(run.judged.keys(), baselineOf))) {
    if (given === undefined) continue;
    const baseline = load(run.cwd, given);
    const found = byBaseline.get(given) ?? [];
    const switchedOff = run.switchedOff.filter(({ path }) => baselineOf(path) === given);
    const { fresh, unused } = matchBaseline(baseline, [...found, ...switchedOff]);
    for (const diagnostic of fresh) kept.add(diagnostic);
    const stale = unused.filter((entry) => wouldHaveShown(run, absolutePath(baseline.folder, entry.file), entry.rule));
    if (stale.length > 0 && run.problems.length === 0) staleEntries.set(given, stale);
  }
  const diagnostics = run.diagnostics.filter((each) => kept.has(each));
  return { ...run, diagnostics, baselined: run.diagnostics.length - diagnostics.length, staleEntries };
}

function wouldHaveShown({ judged }: LintRun, path: string, ruleId: string): boolean {
  const file = judged.get(path);
  if (!file) return !existsSync(path) && !/\.zip\b/i.test(path);
  const rule = file.settings.activeRules.find(({ id }) => id === ruleId);
  return rule !== undefined && !(rule.needsSharedFlows && file.lacksSharedFlow);
}

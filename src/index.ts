import { applyBaselines } from './run/baselines';
import { lint, summarise } from './run/lint';
import { Workspace, type WorkspaceOptions } from './run/workspace';
import { bytesOfText } from './sources/decode';
import type { LintOptions, LintResult, LintTextOptions } from './types';

export type * from './types';

/** Lints files, folders, globs and bundle zips. Rejects when the configuration is wrong. */
export function lintPaths(paths: string | readonly string[], options: LintOptions = {}): Promise<LintResult> {
  return run([paths].flat(), options);
}

/** Lints one document. Rejects when the configuration is wrong. */
export function lintText(text: string, options: LintTextOptions = {}): Promise<LintResult> {
  return run(['-'], { ...options, stdin: { bytes: bytesOfText(text), filename: options.filename } });
}

async function run(paths: readonly string[], options: WorkspaceOptions): Promise<LintResult> {
  const result = applyBaselines(await lint(new Workspace(options), paths));
  return {
    findings: result.diagnostics.map(({ finding }) => finding),
    summary: summarise(result),
    problems: result.problems,
    unchecked: result.unchecked,
  };
}

import { UsageError } from './errors';
import { applyBaselines } from './run/baselines';
import { lint, summarise } from './run/lint';
import { Workspace, type WorkspaceOptions } from './run/workspace';
import { bytesOfText } from './sources/decode';
import type { LintOptions, LintResult, LintTextOptions } from './types';

export type * from './types';

/** Lints files, folders, globs and bundle zips; by default the working directory. Rejects when the configuration is wrong. */
export async function lintPaths(
  paths: string | readonly string[] = '.',
  options: LintOptions = {},
): Promise<LintResult> {
  const given: unknown[] = [paths].flat();
  if (!given.every((path) => typeof path === 'string'))
    throw new UsageError('lintPaths takes a path or a list of paths, as strings');
  return run(given, options);
}

/** Lints one document, given as text or as a file's bytes. Rejects when the configuration is wrong. */
export async function lintText(text: string | Uint8Array, options: LintTextOptions = {}): Promise<LintResult> {
  const given: unknown = text;
  if (typeof given !== 'string' && !ArrayBuffer.isView(given))
    throw new UsageError('lintText takes the document as a string or a Buffer');
  const bytes = typeof text === 'string' ? bytesOfText(text) : Buffer.from(text);
  return run(['-'], { ...options, stdin: { bytes, filename: options.filename } });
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

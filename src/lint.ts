import { compareText } from './collections';
import type { Diagnostic } from './findings/diagnostic';
import { runRules } from './findings/run-rules';
import type { Summary } from './types';
import type { Workspace } from './workspace';

export interface LintRun {
  cwd: string;
  /** By file, place and rule. */
  diagnostics: Diagnostic[];
  problems: string[];
  /** The absolute paths of the files that were linted. */
  files: string[];
  bundles: number;
}

export async function lint(workspace: Workspace, paths: readonly string[]): Promise<LintRun> {
  const run: LintRun = { cwd: workspace.cwd, diagnostics: [], problems: workspace.problems, files: [], bundles: 0 };
  await workspace.forEachBundle(paths, (bundle, settings) => {
    for (const { path, selected } of bundle.files) if (selected) run.files.push(path);
    if (bundle.root !== undefined) run.bundles++;
    return runRules(bundle, settings, run, workspace.tick);
  });
  run.diagnostics.sort(
    ({ finding: a }, { finding: b }) =>
      compareText(a.file, b.file) || a.line - b.line || a.column - b.column || compareText(a.rule, b.rule),
  );
  return run;
}

export function summarise({ files, bundles, diagnostics }: LintRun): Summary {
  const errors = diagnostics.filter(({ finding }) => finding.severity === 'error').length;
  return { files: files.length, bundles, errors, warnings: diagnostics.length - errors };
}

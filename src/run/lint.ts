// Runs the rules over every bundle of a workspace, and gathers the results.
import { documentsOf } from '../bundle/documents';
import { reportedFilesOf } from '../bundle/files';
import type { Bundle } from '../bundle/model';
import { scopeOf } from '../bundle/policy-lookup';
import { compareText, firstOfEach } from '../collections';
import type { Settings } from '../config/settings';
import { UsageError } from '../errors';
import { crashMessage, runRules, type RuleRun } from '../findings/run-rules';
import { validateAll } from '../schema/validate';
import { relativePath } from '../sources/paths';
import type { Summary } from '../types';
import type { BundleOutline } from './outline';
import type { Workspace } from './workspace';

/** Its findings are sorted by file, place and rule. */
export interface LintRun extends RuleRun {
  /** The absolute paths of the files that were linted. */
  files: string[];
  bundles: number;
  /** Whether any of the files lies in a zip. */
  readsZip: boolean;
  /** How each selected file was judged, resources included, by absolute path. */
  judged: Map<string, { settings: Settings; lacksSharedFlow: boolean }>;
  /** Filled in only for a report that draws them. */
  outlines: BundleOutline[];
}

/** Bundles wait until they hold this many characters, so that libxml2 compiles its schemas seldom and memory stays bounded. */
const BATCH_TEXT = 150_000;

export async function lint(
  workspace: Workspace,
  paths: readonly string[],
  outline?: (bundle: Bundle) => BundleOutline,
): Promise<LintRun> {
  const { cwd, problems, unchecked } = workspace;
  const run: LintRun = {
    cwd,
    diagnostics: [],
    switchedOff: [],
    problems,
    unchecked,
    files: [],
    bundles: 0,
    readsZip: false,
    judged: new Map(),
    outlines: [],
  };
  const waiting: { bundle: Bundle; settings: Settings }[] = [];
  let waitingText = 0;
  const lintWaiting = async (): Promise<void> => {
    const batch = waiting.splice(0);
    waitingText = 0;
    await validateBundles(
      batch.map(({ bundle }) => bundle),
      run,
    );
    for (const { bundle, settings } of batch) runRules(bundle, settings, run, workspace.tick);
    workspace.release();
  };

  await workspace.forEachBundle(paths, async (bundle, settings) => {
    countFiles(bundle, run);
    const judgement = { settings, lacksSharedFlow: scopeOf(bundle).unresolvedCallout !== undefined };
    for (const { path } of reportedFilesOf(bundle)) run.judged.set(path, judgement);
    if (outline && bundle.root !== undefined) run.outlines.push(outline(bundle));
    waiting.push({ bundle, settings });
    for (const { text } of bundle.files) waitingText += text.length;
    if (waitingText > BATCH_TEXT) await lintWaiting();
  });
  await lintWaiting();
  // Each of the bundles that share an environment file reports on it.
  run.diagnostics = firstOfEach(run.diagnostics, (each) =>
    each.path.endsWith('.json') ? JSON.stringify(each.finding) : each,
  );
  run.unchecked = firstOfEach(unchecked, ({ file, reason }) => `${file}\0${reason}`);
  run.unchecked.sort((a, b) => compareText(a.file, b.file));
  run.diagnostics.sort(
    ({ finding: a }, { finding: b }) =>
      compareText(a.file, b.file) || a.line - b.line || a.column - b.column || compareText(a.rule, b.rule),
  );
  return run;
}

function countFiles(bundle: Bundle, run: LintRun): void {
  if (bundle.root !== undefined) run.bundles++;
  for (const { path, origin, roots, problem } of bundle.files.filter(({ selected }) => selected)) {
    run.files.push(path);
    run.readsZip ||= origin === 'zip';
    if (roots.length === 0 && !problem)
      run.unchecked.push({ file: relativePath(run.cwd, path), reason: 'it is a template that is XML only once built' });
  }
}

async function validateBundles(bundles: readonly Bundle[], { cwd, problems }: LintRun): Promise<void> {
  const documents = bundles.flatMap(documentsOf).filter(({ file }) => file.selected && !file.violations);
  try {
    const results = await validateAll(documents);
    documents.forEach(({ file }, index) => {
      file.violations ??= [];
      for (const violation of results[index] ?? []) file.violations.push(violation);
    });
  } catch (error) {
    if (error instanceof UsageError) throw error;
    problems.push(crashMessage('validating against the XSDs', relativePath(cwd, bundles[0]?.root ?? cwd), error));
  }
}

export function summarise({ files, bundles, diagnostics }: LintRun): Summary {
  const errors = diagnostics.filter(({ finding }) => finding.severity === 'error').length;
  return { files: files.length, bundles, errors, warnings: diagnostics.length - errors };
}

// The default command: lints, fixes, applies the baseline, and reports.
import { readFileSync } from 'node:fs';
import { getOrCreate } from '../collections';
import { UsageError } from '../errors';
import type { Baseline } from '../findings/baseline';
import { formats, type FormatName } from '../report/formats';
import type { FormatContext, Formatter } from '../report/formatter';
import { loadPalette, PLAIN } from '../report/palette';
import { describeUnchecked } from '../report/text';
import { applyBaselines, loadBaseline, type BaselinedRun } from '../run/baselines';
import { fixInMemory, type FileChange, type Fixed } from '../run/fixes';
import { lint, summarise, type LintRun } from '../run/lint';
import { Workspace, type WorkspaceOptions } from '../run/workspace';
import { decode } from '../sources/decode';
import { DiskTree, isFolder } from '../sources/file-tree';
import { repositoryRoot } from '../sources/git';
import { absolutePath, relativePath } from '../sources/paths';
import { count, logSafe } from '../text/words';
import type { ProfileName, RuleLevel } from '../types';
import { configuredBaseline, noteStaleEntries, saveBaseline } from './baseline-files';
import { writeFixes } from './fix-files';
import { Progress } from './progress';
import { EXIT, note, outputWidth, print, readStdin, wantsColor } from './terminal';
import { isStandardOutput, writeOutput } from './write-file';

export interface LintFlags {
  format: FormatName;
  output?: string;
  config?: string;
  profile?: ProfileName;
  rule?: Record<string, RuleLevel>;
  maxWarnings?: number;
  quiet?: boolean;
  color?: boolean;
  fix?: boolean;
  diff?: boolean;
  /** False for --no-baseline. */
  baseline?: string | false;
  /** True for the configured file. */
  writeBaseline?: string | true;
  statistics?: boolean;
  printConfig?: boolean;
  wholeBundle?: boolean;
  tracked?: boolean;
  stdinFilename?: string;
  watch?: boolean;
  lsp?: boolean;
  stdio?: boolean;
}

export function checkFlags(
  paths: readonly string[],
  { stdinFilename, fix, diff, watch, statistics, format }: LintFlags,
): void {
  if (statistics && format !== 'text' && format !== 'json')
    throw new UsageError('--statistics is written as text or json');
  const readsStdin = paths.includes('-');
  if (stdinFilename !== undefined && !readsStdin) throw new UsageError('--stdin-filename needs - among the paths');
  if (readsStdin && fix && !diff)
    throw new UsageError('--fix cannot rewrite standard input. Use --diff to see the fixes.');
  if (readsStdin && watch) throw new UsageError('--watch cannot watch standard input');
}

/** Lints once and returns the exit code. `onWorkspace` learns of each view of the disk that is made. */
export async function lintCommand(
  paths: readonly string[],
  flags: LintFlags,
  onWorkspace?: (workspace: Workspace) => void,
): Promise<number> {
  const stdin = paths.includes('-') ? { bytes: await readStdin(), filename: flags.stdinFilename } : undefined;
  const { config, profile, rule: rules, wholeBundle, tracked } = flags;
  const open = (more?: WorkspaceOptions): Workspace => {
    // A watch needs every folder that was listed, and a workspace's own disk forgets those.
    const disk = onWorkspace && new DiskTree();
    const workspace = new Workspace({ config, profile, rules, wholeBundle, tracked, stdin, disk, ...more });
    onWorkspace?.(workspace);
    return workspace;
  };
  const outline = flags.format === 'html' ? (await import('../run/outline')).outlineBundle : undefined;
  const lintWith = async (overlay?: WorkspaceOptions['overlay']): Promise<LintRun> => {
    const progress = new Progress();
    return lint(open({ overlay, onProgress: progress.update }), paths, outline).finally(() => progress.clear());
  };

  if (typeof flags.writeBaseline === 'string' && isFolder(flags.writeBaseline))
    throw new UsageError(
      `--write-baseline took ${flags.writeBaseline} for the name of the baseline, but that is a folder. Write: --write-baseline <file> ${flags.writeBaseline}`,
    );
  const toWrite = flags.writeBaseline === true ? configuredBaseline(open(), paths) : flags.writeBaseline;
  const baselines = new Map<string, Baseline>();
  const hideAccepted = (from: LintRun): BaselinedRun =>
    applyBaselines(from, toWrite ?? flags.baseline, (cwd, given) =>
      getOrCreate(baselines, given, () => loadBaseline(cwd, given)),
    );
  let run = await lintWith();
  // A bad baseline stops the run before any file is fixed.
  if (flags.fix && toWrite === undefined) hideAccepted(run);
  if (flags.output !== undefined && run.judged.has(absolutePath(run.cwd, flags.output))) {
    throw new UsageError(`--output would overwrite ${flags.output}, which is one of the linted files`);
  }
  if (flags.fix || flags.diff) {
    if (run.readsZip) note('files inside a zip are left alone. Unpack the zip to fix them.');
    const fixed = await fixInMemory(
      run,
      ({ origin, path }) => (origin === 'disk' ? readFileSync(path) : stdin?.bytes),
      lintWith,
    );
    if (flags.diff) await printDiff(run.cwd, fixed);
    else {
      const written = writeFixes(run.cwd, fixed);
      if (written.length > 0) {
        listChanges(written, flags);
        run = await lintWith();
      }
    }
    fixed.heldBack.forEach(note);
    run.problems.push(...fixed.problems);
  }
  if (toWrite !== undefined) {
    baselines.set(toWrite, saveBaseline(run, toWrite));
    note(`wrote ${count(run.diagnostics.length, 'finding')} to ${toWrite}.`);
  }

  const fresh = hideAccepted(run);
  await writeReport(fresh, flags);
  if (!flags.quiet) noteStaleEntries(fresh);
  return conclude(fresh, flags);
}

function listChanges(files: readonly FileChange[], { format, output }: LintFlags): void {
  const lines = files.flatMap(({ fixed }) => fixed);
  // Any other format must have standard output to itself.
  if (format === 'text' && output === undefined)
    print(`${lines.map((line) => `${logSafe(`Fixed ${line}`)}\n`).join('')}\n`);
  else for (const line of lines) note(`fixed ${line}`);
  note(`fixed ${count(lines.length, 'finding')} in ${count(files.length, 'file')}.`);
}

async function printDiff(cwd: string, { changes }: Fixed): Promise<void> {
  const { unifiedDiff } = await import('../report/diff');
  // A patch must match the first line as it is on disk, mark and all.
  const textOf = (bytes: Buffer): string => {
    const { text, bomLength } = decode(bytes);
    return bomLength > 0 ? `\ufeff${text}` : text;
  };
  for (const [path, { before, after }] of changes)
    print(unifiedDiff(relativePath(cwd, path), textOf(before), textOf(after)));
  const fixed = [...changes.values()].flatMap((change) => change.fixed).length;
  note(`--fix would fix ${count(fixed, 'finding')} in ${count(changes.size, 'file')}.`);
}

async function writeReport(
  run: BaselinedRun,
  { format, output, quiet, color, diff, statistics }: LintFlags,
): Promise<void> {
  const load = async (name: FormatName): Promise<Formatter> =>
    statistics
      ? (await import('../report/statistics'))[name === 'json' ? 'formatStatisticsJson' : 'formatStatistics']
      : formats[name]();
  const shown = quiet
    ? { ...run, diagnostics: run.diagnostics.filter(({ finding }) => finding.severity === 'error') }
    : run;
  const { CI_PROJECT_DIR, GITHUB_WORKSPACE } = process.env;
  const checkout = [CI_PROJECT_DIR, GITHUB_WORKSPACE].find(
    (folder) => folder && run.cwd.startsWith(absolutePath(folder, '.')),
  );
  const context: FormatContext = {
    palette: PLAIN,
    baselined: run.baselined,
    repositoryRoot: () => repositoryRoot(run.cwd) ?? absolutePath(checkout ?? run.cwd, '.'),
  };
  const toFile = output !== undefined && !isStandardOutput(absolutePath(run.cwd, output));
  if (toFile) writeOutput(absolutePath(run.cwd, output), (await load(format))(shown, context), output);
  // The diff has standard output to itself, so that it can be piped to patch.
  if (diff) return;
  const onTerminal = toFile ? 'text' : format;
  const palette = await loadPalette(onTerminal === 'text' && wantsColor(color));
  const isPrinted = onTerminal !== 'text' || run.files.length > 0 || run.problems.length === 0;
  if (isPrinted) print((await load(onTerminal))(shown, { ...context, palette, width: outputWidth() }));
  if (onTerminal !== 'text' || !isPrinted || statistics) describeUnchecked(run.unchecked).forEach(note);
}

function conclude(run: LintRun, { maxWarnings = Infinity }: LintFlags): number {
  const { errors, warnings } = summarise(run);
  for (const problem of run.problems) note(problem);
  if (warnings > maxWarnings) note(`${count(warnings, 'warning')}, and --max-warnings allows ${maxWarnings}.`);
  if (run.problems.length > 0) return EXIT.failure;
  return errors > 0 || warnings > maxWarnings ? EXIT.findings : EXIT.clean;
}

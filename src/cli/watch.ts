import { existsSync, readdirSync, statSync, watch as watchFolder, type FSWatcher } from 'node:fs';
import { reasonOf, UsageError } from '../errors';
import type { Workspace } from '../run/workspace';
import { isFolder } from '../sources/file-tree';
import { namedBundleAround } from '../sources/layout';
import { absolutePath, childPath, foldersUpFrom, nameOf, parentOf } from '../sources/paths';
import { isProjectFileName } from '../sources/project-files';
import { isBuildFileName } from '../sources/repository';
import { lintCommand, type LintFlags } from './lint-command';
import { EXIT, hasReader, isTerminal, print, reportFailure } from './terminal';

/** An editor's background task waits for these lines. */
export const WATCH_MARKERS = {
  begin: 'policy-lint: linting...',
  end: 'policy-lint: done, watching for changes.',
} as const;

/** Editors save in several steps. */
const SETTLE_MS = 100;
/** File times lag behind the clock by up to this much. */
const CLOCK_TICK_MS = 10;
const CLEAR_SCREEN = '\x1b[2J\x1b[3J\x1b[H';

/** Lints after every change until the process is stopped, or no one reads its output. */
export async function watch(paths: readonly string[], flags: LintFlags): Promise<number> {
  const output = flags.output === undefined ? undefined : absolutePath('.', flags.output);
  const named = [...paths, flags.config, flags.baseline].flatMap((path) =>
    typeof path === 'string' ? absolutePath('.', path) : [],
  );
  const linted = [absolutePath('.', '.'), ...named];
  // Folders further up are watched for their configuration and environment files alone.
  const isBeside = (path: string): boolean =>
    !foldersUpFrom(path).some((folder) => linted.includes(folder)) &&
    namedBundleAround(path) === undefined &&
    isFolder(path);
  let watchers: FSWatcher[] = [];
  let watched = new Set<string>();
  let baselines: string[] = [];
  let wake = (): void => undefined;

  const watchFolders = (folders: Set<string>, since = Infinity): void => {
    const counts = (path: string): boolean =>
      path !== output &&
      (named.includes(path) || baselines.includes(path) || folders.has(path) || (matters(path) && !isBeside(path)));
    const previous = watchers;
    watchers = [...folders].flatMap((folder) => {
      const onChange = (_event: string, name: string | null): void => {
        if (counts(childPath(folder, name ?? ''))) wake();
      };
      try {
        return watchFolder(folder, onChange).on('error', () => wake());
      } catch (error) {
        if (existsSync(folder)) reportFailure(new UsageError(`cannot watch ${folder}: ${reasonOf(error)}`));
        return [];
      }
    });
    for (const watcher of previous) watcher.close();
    // A folder is watched only once a run has found it, so a save during that run raised no event.
    const isSkipped = (path: string): boolean => (output !== undefined && path === parentOf(output)) || isBeside(path);
    if ([...folders].some((folder) => !watched.has(folder) && changedSince(folder, since, counts, isSkipped))) wake();
    watched = folders;
  };

  while (hasReader()) {
    const changed = new Promise<void>((resolve) => (wake = resolve));
    const workspaces: Workspace[] = [];
    const started = new Date();
    // An editor's task runs in a terminal too, and reads the compact format.
    if (isTerminal() && flags.format === 'text') print(`${CLEAR_SCREEN}[${started.toTimeString().slice(0, 8)}] `);
    print(`${WATCH_MARKERS.begin}\n`);
    await lintCommand(paths, flags, (workspace) => workspaces.push(workspace)).catch(reportFailure);
    const read = workspaces.flatMap(({ cwd, disk, configs }) => [
      cwd,
      ...disk.listedFolders,
      ...configs.files.map(parentOf),
    ]);
    // A path that is missing for now is awaited in the nearest folder above it.
    const around = named.flatMap(
      (path) =>
        foldersUpFrom(path)
          .slice(isFolder(path) ? 0 : 1)
          .find(isFolder) ?? [],
    );
    baselines = workspaces.flatMap(({ configs }) => configs.baselines);
    watchFolders(new Set([...read, ...around, ...baselines.map(parentOf)]), started.getTime() - CLOCK_TICK_MS);
    print(`${WATCH_MARKERS.end}\n`);
    await changed;
    await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
  }
  watchFolders(new Set());
  return EXIT.clean;
}

function changedSince(
  folder: string,
  since: number,
  counts: (path: string) => boolean,
  isSkipped: (path: string) => boolean,
): boolean {
  try {
    const files = readdirSync(folder, { withFileTypes: true })
      .filter((entry) => !entry.isDirectory())
      .map(({ name }) => childPath(folder, name));
    // The folder's own time shows that an entry was added or removed.
    return [folder, ...files.filter(counts)].some((path) => !isSkipped(path) && statSync(path).ctimeMs >= since);
  } catch {
    return false;
  }
}

function matters(path: string): boolean {
  if (/\/(?:\.git|node_modules)$/.test(path)) return false;
  return (
    /\.(?:xml|zip|flowfrag|java|gitmodules)$|\/resources\/.*[^~](?<!\.sw[px])$|\/(?:policy-lint\.config\.json|package\.json|\.gitignore)$/i.test(
      path,
    ) ||
    isProjectFileName(nameOf(path)) ||
    isBuildFileName(nameOf(path)) ||
    isFolder(path)
  );
}

// Finds the bundles below the workspace's folders, as a run of the command line in each of them would.
import { homedir } from 'node:os';
import { unique } from '../collections';
import { ConfigLookup } from '../config/lookup';
import { bundleRootOf, isLintableName } from '../sources/layout';
import { absolutePath, childPath, parentOf } from '../sources/paths';
import { walk } from '../sources/walk';
import { count } from '../text/words';
import type { LintOptions } from '../types';
import { EditorDisk } from './editor-disk';

export interface BundleIndex {
  roots: string[];
  sharedFlows: string[];
  stamps: ReadonlyMap<string, string>;
  /** A sentence for each folder that was not searched to its end. */
  problems: string[];
}

const MAX_FOLDERS = 50_000;

export function indexBundles(folders: readonly string[], disk: EditorDisk, options: LintOptions): BundleIndex {
  const withFiles = new Set<string>();
  const problems: string[] = [];
  // An editor that is started with no project gives these.
  for (const start of folders.filter(
    (folder) => folder !== parentOf(folder) && folder !== absolutePath(homedir(), '.'),
  )) {
    const configs = new ConfigLookup(start, disk, options);
    let visited = 0;
    walk(disk, start, {
      wantsName: isLintableName,
      file: (path) => withFiles.add(parentOf(path)),
      ignoresIn: (folder) => {
        if (++visited > MAX_FOLDERS) throw new RangeError('too many folders');
        if (disk.holds(folder, '.gitignore')) disk.note(childPath(folder, '.gitignore'));
        try {
          return configs.ignoresIn(folder);
        } catch {
          // A wrong configuration is reported with the bundles that it governs.
          return [];
        }
      },
      passedOver: () => undefined,
      unreadable: () => undefined,
    });
    for (const file of configs.files) disk.note(file);
    if (visited > MAX_FOLDERS)
      problems.push(
        `only the first ${count(MAX_FOLDERS, 'folder')} of ${start} were searched for shared flows and their callers`,
      );
  }
  const rootsOf = (places: string[]): string[] => unique(places.flatMap((folder) => bundleRootOf(disk, folder) ?? []));
  return {
    roots: rootsOf([...withFiles]),
    sharedFlows: rootsOf([...withFiles].filter((folder) => /\/sharedflows$/i.test(folder))),
    stamps: disk.stamps,
    problems,
  };
}

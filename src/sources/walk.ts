import { realpathSync } from 'node:fs';
import type { FileTree } from './file-tree';
import { inheritedIgnores, isIgnored, readIgnoreFile, type IgnoreLayer } from './git';
import { isResourceFolder } from './layout';
import { childPath } from './paths';

export interface WalkVisitor {
  wantsName(name: string): boolean;
  file(path: string): void;
  /** What to pass over among the folder's entries, beside what git ignores. */
  ignoresIn(folder: string): IgnoreLayer[];
  unreadable(path: string, error: unknown): void;
}

const SKIPPED_FOLDERS = new Set(['node_modules', '.git', '__MACOSX']);

/** Visits the files below a folder on disk, each real folder once, so that links cannot loop. */
export function walk(tree: FileTree, start: string, visitor: WalkVisitor): void {
  const seen = new Set<string>();
  // Links wait until the real folders are done, so that a file is reported by its own path where it has one.
  const pending = [{ folder: start, ignores: inheritedIgnores(start) }];

  const visit = (folder: string, realFolder: string, inherited: IgnoreLayer[]): void => {
    if (seen.has(realFolder)) return;
    seen.add(realFolder);
    const listing = tree.list(folder);
    const ignores = listing.has('.gitignore') ? [...inherited, ...readIgnoreFile(folder)] : inherited;
    const configured = visitor.ignoresIn(folder);
    const mayIgnore = ignores.length + configured.length > 0;
    listing.forEach((kind, name) => {
      const path = childPath(folder, name);
      const isFolder = kind !== 'file';
      if (isFolder ? SKIPPED_FOLDERS.has(name) || isResourceFolder(tree, path) : !visitor.wantsName(name)) return;
      if (mayIgnore && (isIgnored(ignores, path, isFolder) || isIgnored(configured, path, isFolder))) return;
      if (!isFolder) visitor.file(path);
      else if (kind === 'linked-folder') pending.push({ folder: path, ignores });
      else guarded(path, () => visit(path, childPath(realFolder, name), ignores));
    });
  };
  const guarded = (folder: string, action: () => void): void => {
    try {
      action();
    } catch (error) {
      visitor.unreadable(folder, error);
    }
  };

  for (const { folder, ignores } of pending) guarded(folder, () => visit(folder, realpathSync.native(folder), ignores));
}

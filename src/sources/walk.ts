import fs from 'node:fs';
import type { FileTree } from './file-tree';
import { inheritedIgnores, isIgnored, readIgnoreFile, type IgnoreLayer } from './git';
import { isResourceFolder } from './layout';
import { childPath } from './paths';

export interface WalkVisitor {
  wantsName(name: string): boolean;
  file(path: string): void;
  /** Whether to look inside. */
  entersFolder(path: string): boolean;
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
    for (const [name, kind] of listing) {
      const path = childPath(folder, name);
      if (kind === 'file') {
        if (visitor.wantsName(name) && !isIgnored(ignores, path, false)) visitor.file(path);
        continue;
      }
      if (SKIPPED_FOLDERS.has(name) || isResourceFolder(tree, path) || isIgnored(ignores, path, true)) continue;
      if (!visitor.entersFolder(path)) continue;
      if (kind === 'linked-folder') pending.push({ folder: path, ignores });
      else guarded(path, () => visit(path, childPath(realFolder, name), ignores));
    }
  };
  const guarded = (folder: string, action: () => void): void => {
    try {
      action();
    } catch (error) {
      visitor.unreadable(folder, error);
    }
  };

  for (const { folder, ignores } of pending)
    guarded(folder, () => visit(folder, fs.realpathSync.native(folder), ignores));
}

import { realpathSync } from 'node:fs';
import type { FileTree } from './file-tree';
import { gitIgnoresAt, type GitIgnores } from './git';
import { isIgnored, type IgnoreLayer } from './ignore-patterns';
import { isEndpointFolder, isToolFolder, namedBundleAround, resourceFolderAround } from './layout';
import { isMavenCopy } from './maven';
import { childPath } from './paths';

export interface WalkVisitor {
  /** `inBundle` is true below a folder that is named as a bundle, and in any bundle's `resources/`. */
  wantsName(name: string, inBundle: boolean): boolean;
  file(path: string): void;
  /** What to pass over among the folder's entries, beside what git ignores. */
  ignoresIn(folder: string): IgnoreLayer[];
  /** Something was left out that the user may expect to be linted. */
  passedOver(path: string, reason: string): void;
  unreadable(path: string, error: unknown): void;
}

/** Visits the files below a folder on disk, each real folder once, so that links cannot loop. */
export function walk(tree: FileTree, start: string, visitor: WalkVisitor): void {
  const seen = new Set<string>();
  // Links wait until the real folders are done, so that a file is reported by its own path where it has one.
  const links: { folder: string; outer?: GitIgnores }[] = [{ folder: start }];

  const visit = (folder: string, realFolder: string, outer: GitIgnores | undefined): void => {
    // Two bundles may share their endpoints, which must then be judged with the policies of each.
    const isRepeat = seen.has(realFolder);
    if (isRepeat && !isEndpointFolder(tree, folder)) return;
    seen.add(realFolder);
    const listing = tree.list(folder);
    const git = outer?.inside(folder, listing) ?? gitIgnoresAt(folder);
    const configured = visitor.ignoresIn(folder);
    const inBundle = namedBundleAround(folder) !== undefined || resourceFolderAround(tree, folder) !== undefined;
    listing.forEach((kind, name) => {
      const path = childPath(folder, name);
      const isFolder = kind !== 'file';
      if (isFolder ? isRepeat || isToolFolder(name) : !visitor.wantsName(name, inBundle)) return;
      if (configured.length > 0 && isIgnored(configured, path, isFolder)) return;
      if (git.ignores(path, isFolder)) {
        if (git.isGuess)
          visitor.passedOver(path, 'it matches an ignore pattern, and git could not be asked whether it is tracked');
      } else if (!isFolder) visitor.file(path);
      else if (folder !== start && isMavenCopy(tree, path))
        visitor.passedOver(path, "it is Maven's copy of the bundle beside it");
      else if (kind === 'linked-folder') links.push({ folder: path, outer: git });
      else guarded(path, () => visit(path, childPath(realFolder, name), git));
    });
  };
  const guarded = (folder: string, action: () => void): void => {
    try {
      action();
    } catch (error) {
      visitor.unreadable(folder, error);
    }
  };

  for (const { folder, outer } of links) guarded(folder, () => visit(folder, realpathSync.native(folder), outer));
}

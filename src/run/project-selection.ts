// Decides whose findings are shown among the build and environment files.
import { contextGroup, type FileGroup } from '../sources/file-groups';
import { namedBundleAround } from '../sources/layout';
import { nameOf } from '../sources/paths';
import { bundlesDescribedBy, isProjectFileName } from '../sources/project-files';
import type { SelectedFile } from '../sources/select';

interface ProjectSelection {
  wholeBundle: boolean;
  ignores: (path: string) => boolean;
  unreadable: (path: string, error: unknown) => void;
}

/** All of them for a bundle that was asked for whole; else those that were named. Adds the bundles that a named one is about. */
export function withProjectFiles(
  groups: readonly FileGroup[],
  selected: Iterable<SelectedFile>,
  { wholeBundle, ignores, unreadable }: ProjectSelection,
): FileGroup[] {
  const named = [...selected].filter(
    ({ path }) => isProjectFileName(nameOf(path)) && namedBundleAround(path) === undefined,
  );
  const namedPaths = new Set(named.map(({ path }) => path));
  const all = [...groups];
  const byRoot = new Map(groups.map((group) => [group.root, group]));
  const reportsOnNamed = (path: string): boolean => namedPaths.has(path);
  const reportsOnAll = (path: string): boolean => !ignores(path);
  for (const { tree, path } of named) {
    try {
      for (const root of bundlesDescribedBy(tree, path)) {
        const group = byRoot.get(root) ?? contextGroup(tree, root);
        if (!byRoot.has(root)) all.push(group);
        byRoot.set(root, group);
        group.reportsOn = reportsOnNamed;
      }
    } catch (error) {
      unreadable(path, error);
    }
  }
  for (const group of all)
    if (wholeBundle || group.files.some(({ selection }) => selection && !selection.named))
      group.reportsOn = reportsOnAll;
  return all;
}

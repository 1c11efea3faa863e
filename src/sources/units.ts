import { getOrCreate } from '../collections';
import type { FileTree } from './file-tree';
import { bundleRootOf, listBundle, type BundleContents, type Place } from './layout';
import { parentOf } from './paths';
import type { SelectedFile } from './select';

export interface UnitFile {
  path: string;
  place: Place | undefined;
  /** Undefined for a file that is read only as context. */
  selection: SelectedFile | undefined;
}

/** Files that are judged together: a likely bundle, or one loose file. */
export interface Unit extends Omit<BundleContents, 'files'> {
  root: string | undefined;
  tree: FileTree;
  files: UnitFile[];
}

export function groupIntoUnits(
  selected: Iterable<SelectedFile>,
  unreadable: (path: string, error: unknown) => void,
): Unit[] {
  const roots = new Map<string, string | undefined>();
  const bundles = new Map<string, Unit | undefined>();
  const members = new Map<string, UnitFile>();
  const units: Unit[] = [];

  const openBundle = (tree: FileTree, root: string): Unit | undefined => {
    try {
      const contents = listBundle(tree, root);
      const files = contents.files.map(({ path, place }): UnitFile => ({ path, place, selection: undefined }));
      for (const file of files) members.set(file.path, file);
      return { root, tree, files, hasPolicyFolder: contents.hasPolicyFolder };
    } catch (error) {
      unreadable(root, error);
      return undefined;
    }
  };

  for (const selection of selected) {
    const { path, tree } = selection;
    const folder = parentOf(path);
    const root = getOrCreate(roots, folder, () => bundleRootOf(tree, folder));
    if (root !== undefined) getOrCreate(bundles, root, () => openBundle(tree, root));
    const member = members.get(path);
    if (member) member.selection = selection;
    else
      units.push({
        root: undefined,
        tree,
        files: [{ path, place: undefined, selection }],
        hasPolicyFolder: false,
      });
  }
  for (const unit of bundles.values()) if (unit?.files.some((file) => file.selection)) units.push(unit);
  return units;
}

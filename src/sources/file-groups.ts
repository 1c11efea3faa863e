// Sorts the selected files into bundles, and adds the other files of those bundles as context.
import { getOrCreate } from '../collections';
import type { FileTree } from './file-tree';
import { bundleRootOf, isLintableName, listBundle, resourceFolderAround, type Place } from './layout';
import { nameOf, parentOf } from './paths';
import type { SelectedFile } from './select';

export interface GroupFile {
  path: string;
  place: Place | undefined;
  /** Undefined for a file that is read only as context. */
  selection: SelectedFile | undefined;
}

/** Files that are judged together: a bundle, or one loose file. */
export interface FileGroup {
  root: string | undefined;
  tree: FileTree;
  files: GroupFile[];
  /** Resources, and files in Apigee's folders that are not XML. */
  otherFiles: GroupFile[];
  hasPolicyFolder: boolean;
  /** Which of the build and environment files round the bundle have their findings shown. */
  reportsOn?: (path: string) => boolean;
}

/** A bundle that is read only as context. Throws when it cannot be listed. */
export function contextGroup(tree: FileTree, root: string): FileGroup {
  const { files, otherFiles, hasPolicyFolder } = listBundle(tree, root);
  return {
    root,
    tree,
    // A spread would make each of these several times larger.
    files: files.map(({ path, place }) => ({ path, place, selection: undefined })),
    otherFiles: otherFiles.map((path) => ({ path, place: undefined, selection: undefined })),
    hasPolicyFolder,
  };
}

export function groupFiles(
  selected: Iterable<SelectedFile>,
  unreadable: (path: string, error: unknown) => void,
): FileGroup[] {
  const roots = new Map<string, string | undefined>();
  const bundles = new Map<string, FileGroup | undefined>();
  const members = new Map<string, GroupFile>();
  const groups: FileGroup[] = [];

  const openBundle = (tree: FileTree, root: string): FileGroup | undefined => {
    try {
      const group = contextGroup(tree, root);
      for (const member of [...group.files, ...group.otherFiles]) members.set(member.path, member);
      return group;
    } catch (error) {
      unreadable(root, error);
      return undefined;
    }
  };

  for (const selection of selected) {
    const { path, tree, named } = selection;
    const folder = parentOf(path);
    const root = getOrCreate(roots, folder, () => bundleRootOf(tree, folder));
    if (root !== undefined) getOrCreate(bundles, root, () => openBundle(tree, root));
    const member = members.get(path);
    if (member) {
      member.selection = selection;
      // The text is the same, but sharing one string saves memory in a large repository.
      member.path = path;
    } else if ((named || isLintableName(nameOf(path))) && resourceFolderAround(tree, folder) === undefined) {
      const files = [{ path, place: undefined, selection }];
      groups.push({ root: undefined, tree, files, otherFiles: [], hasPolicyFolder: false });
    }
  }
  const isSelected = ({ selection }: GroupFile): boolean => selection !== undefined;
  for (const group of bundles.values()) {
    if (group && group.files.length > 0 && [...group.files, ...group.otherFiles].some(isSelected)) groups.push(group);
  }
  return groups;
}

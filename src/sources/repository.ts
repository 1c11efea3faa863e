// Lists the files of a repository that lie outside its bundles, where a build keeps its scripts and sources.
import { groupBy, memoizeByObject, memoizeByText } from '../collections';
import { limits } from '../limits';
import { matchesOf } from '../text/match-at';
import type { FileTree } from './file-tree';
import { gitIgnoresAt, repositoryRoot } from './git';
import { hasBundleName, isTestFile, isToolFolder, listOrNothing, looksLikeBundle } from './layout';
import { readOrNothing } from './maven';
import { absolutePath, childPath, foldersUpFrom, nameOf, parentOf, relativePath } from './paths';

export interface Repository {
  root: string;
  /** Every file outside the bundles, by its name. */
  filesByName: ReadonlyMap<string, string[]>;
  /** The files that may be a build's scripts or settings. */
  buildFiles: string[];
  /** The folders that hold a bundle. */
  projects: ReadonlySet<string>;
  /** False when the repository is past the limits, and its deepest folders were left out. */
  isComplete: boolean;
}

const BUILD_FILE =
  /\.(?:sh|bash|ps1|py|[cm]?js|groovy|gradle|kts|tf|ya?ml)$|^(?:pom\.xml|build\.xml|package\.json|makefile|jenkinsfile|dockerfile)$/i;

export function isBuildFileName(name: string): boolean {
  return BUILD_FILE.test(name) && !name.endsWith('.min.js');
}

/** Outside git, the working directory stands for the repository. A zip is built already, so it has none. */
export function repositoryAround(tree: FileTree, bundleRoot: string, cwd: string): Repository {
  const project = parentOf(bundleRoot);
  if (tree.originOf(bundleRoot) === 'zip') return NO_REPOSITORY;
  const root = repositoryRoot(bundleRoot) ?? (foldersUpFrom(project).includes(cwd) ? cwd : project);
  return repositoriesIn(tree)(root);
}

const NO_REPOSITORY: Repository = {
  root: '',
  filesByName: new Map(),
  buildFiles: [],
  projects: new Set(),
  isComplete: true,
};

const repositoriesIn = memoizeByObject((tree: FileTree) => memoizeByText((root) => listRepository(tree, root)));

/** Links are not followed, and what git ignores is left out, so that every clone gives the same answer. */
function listRepository(tree: FileTree, root: string): Repository {
  const files: string[] = [];
  const projects = new Set<string>();
  const queue = [{ folder: root, ignores: gitIgnoresAt(root) }];
  for (const { folder, ignores } of queue) {
    for (const [name, kind] of listOrNothing(tree, folder)) {
      const path = childPath(folder, name);
      if (isToolFolder(name) || kind === 'linked-folder' || ignores.ignores(path, kind === 'folder')) continue;
      if (kind === 'file') files.push(path);
      else if (queue.length >= limits.repositoryFolders) continue;
      else if (looksLikeBundle(tree, path)) projects.add(hasBundleName(path) ? folder : path);
      else queue.push({ folder: path, ignores: ignores.inside(path, listOrNothing(tree, path)) });
    }
  }
  // A file with no extension may open with #!.
  const buildFiles = files.filter((path) => isBuildFileName(nameOf(path)) || !nameOf(path).includes('.'));
  return {
    root,
    projects,
    filesByName: groupBy(files, nameOf),
    buildFiles: buildFiles.slice(0, limits.buildFiles),
    isComplete: queue.length < limits.repositoryFolders && buildFiles.length <= limits.buildFiles,
  };
}

/** Whether a build file may affect the bundle, which one in another bundle's project or among tests does not. */
export function concernsBundle({ projects }: Repository, path: string, bundleRoot: string): boolean {
  const aboveBundle = foldersUpFrom(bundleRoot);
  const abovePath = foldersUpFrom(parentOf(path));
  const common = abovePath.find((folder) => aboveBundle.includes(folder)) ?? '';
  const isElsewhere = abovePath.some((folder) => folder.length > common.length && projects.has(folder));
  return !isElsewhere && !isTestFile(relativePath(common, path));
}

/** The folders of the repository's submodules. */
export function submodulesOf(tree: FileTree, { root, filesByName }: Repository): string[] {
  const path = childPath(root, '.gitmodules');
  if (!filesByName.get('.gitmodules')?.includes(path)) return [];
  return matchesOf(/^[ \t]*path[ \t]*=(.+)/gm, readOrNothing(tree, path)).map(([, folder = '']) =>
    absolutePath(root, folder.trim()),
  );
}

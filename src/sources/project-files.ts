// Finds the files that describe a bundle's environments, and the bundles that such a file describes.
import { memoizeByObject, memoizeByText, unique } from '../collections';
import { limits } from '../limits';
import type { FileTree, Listing } from './file-tree';
import { hasBundleName, isToolFolder, listOrNothing } from './layout';
import { isMavenCopy, readOrNothing } from './maven';
import { holdsFile, pathFrom } from './maven-dependencies';
import { childPath, foldersUpFrom, nameOf, parentOf } from './paths';
import { readPom } from './pom';
import { concernsBundle, repositoryAround } from './repository';

export type DeclarationKind = 'targetServers' | 'kvms' | 'flowhooks' | 'resourcefiles' | 'apiProducts';

/** What a declaration is for: one environment, the organization, or one proxy. */
export interface Level {
  scope: 'environment' | 'organization' | 'apiproxy';
  owner: string;
}

export type EnvironmentFile = { path: string } & (
  { kind: 'edge.json' } | (Level & { kind: DeclarationKind | 'deployments' })
);

export interface EnvironmentLayout {
  /** The folder that the files and the bundles lie below. */
  folder: string;
  isCloudCode: boolean;
  files: EnvironmentFile[];
}

export const DECLARATION_KINDS: readonly DeclarationKind[] = [
  'targetServers',
  'kvms',
  'flowhooks',
  'resourcefiles',
  'apiProducts',
];
const CLOUD_CODE_FILES = new Map<string, DeclarationKind | 'deployments'>([
  ['deployments.json', 'deployments'],
  ['targetservers.json', 'targetServers'],
  ['flowhooks.json', 'flowhooks'],
]);
/** The plugin reads folders only where this is set, and then passes over edge.json. */
const FOLDER_PROPERTY = 'apigee.config.dir';
/** Where teams keep the config plugin's `env/`, `org/` and `api/`. */
const CONFIG_FOLDERS = ['resources/edge', 'config', 'configuration', 'conf', 'resources'];
/** How many folders above a bundle the files may lie. Further up they are likely to be another project's. */
const MAX_LEVELS = 4;

export function isProjectFileName(name: string): boolean {
  return name === 'config.json' || name === 'edge.json' || CLOUD_CODE_FILES.has(name) || kindOfFile(name) !== undefined;
}

/** The plugin reads every file whose name starts with the kind. */
function kindOfFile(name: string): DeclarationKind | undefined {
  return name.endsWith('.json') ? DECLARATION_KINDS.find((kind) => name.startsWith(kind)) : undefined;
}

/** Looks only at names that exist, since asking for a missing folder costs a system call and an exception. */
export function entriesAt(tree: FileTree, folder: string, innerPath: string): Listing {
  let current = folder;
  for (const name of innerPath.split('/')) {
    if ((listOrNothing(tree, current).get(name) ?? 'file') === 'file') return new Map();
    current = childPath(current, name);
  }
  return listOrNothing(tree, current);
}

/** The environment files nearest to the bundle, inside its repository. */
export function environmentLayoutOf(tree: FileTree, bundleRoot: string): EnvironmentLayout | undefined {
  for (const folder of foldersUpFrom(parentOf(bundleRoot)).slice(0, MAX_LEVELS)) {
    const layout = layoutsOf(tree)(folder);
    if (layout || listOrNothing(tree, folder).has('.git')) return layout;
  }
  return undefined;
}

const layoutsOf = memoizeByObject((tree: FileTree) =>
  memoizeByText((folder): EnvironmentLayout | undefined => {
    const isCloudCode = folder.endsWith('/src/main/apigee') && listOrNothing(tree, folder).has('environments');
    const files = isCloudCode ? cloudCodeFiles(tree, folder) : pluginFiles(tree, folder);
    return files.length > 0 ? { folder, isCloudCode, files } : undefined;
  }),
);

function cloudCodeFiles(tree: FileTree, folder: string): EnvironmentFile[] {
  return [...entriesAt(tree, folder, 'environments').keys()].flatMap((owner) =>
    [...entriesAt(tree, folder, `environments/${owner}`).keys()].flatMap((name): EnvironmentFile | [] => {
      const kind = CLOUD_CODE_FILES.get(name);
      return kind
        ? { path: childPath(folder, `environments/${owner}/${name}`), kind, scope: 'environment', owner }
        : [];
    }),
  );
}

/** The config plugin's files: those that the pom names, or else those in the usual places. */
function pluginFiles(tree: FileTree, folder: string): EnvironmentFile[] {
  const pom = readPom(tree, folder);
  const pathsOf = (property: string): string[] =>
    // What Maven copies to target/ has its source at the same path outside it.
    unique((pom?.valuesOf(property) ?? []).map((value) => pathFrom(folder, value.replace(/(?<=^|\/)target\//, ''))));
  const folders = pathsOf(FOLDER_PROPERTY);
  const named = folders.flatMap((each) => filesBelow(tree, parentOf(each), nameOf(each)));
  if (named.length > 0) return named;
  const usual = CONFIG_FOLDERS.map((base) => filesBelow(tree, folder, base)).find((files) => files.length > 0) ?? [];
  const single = singleFiles(tree, folder, pathsOf('apigee.config.file'));
  if (usual.length === 0 || single.length === 0) return [...usual, ...single];
  return folders.length > 0 || scriptSetsFolder(tree, folder) ? usual : single;
}

function scriptSetsFolder(tree: FileTree, folder: string): boolean {
  const bundleRoot = childPath(folder, 'apiproxy');
  const repository = repositoryAround(tree, bundleRoot, folder);
  return repository.buildFiles.some(
    (path) =>
      concernsBundle(repository, path, bundleRoot) &&
      readOrNothing(tree, path, limits.buildFileBytes).includes(`-D${FOLDER_PROPERTY}=`),
  );
}

function singleFiles(tree: FileTree, folder: string, named: string[]): EnvironmentFile[] {
  const inConfig = [...entriesAt(tree, folder, 'config').keys()]
    .filter((name) => entriesAt(tree, folder, `config/${name}`).has('edge.json'))
    .map((name) => childPath(folder, `config/${name}/edge.json`));
  const found = [named, [childPath(folder, 'edge.json')], inConfig]
    .map((paths) => paths.filter((path) => holdsFile(tree, parentOf(path), nameOf(path))))
    .find((paths) => paths.length > 0);
  return (found ?? []).map((path) => ({ path, kind: 'edge.json' }));
}

function filesBelow(tree: FileTree, folder: string, base: string): EnvironmentFile[] {
  const filesIn = (innerPath: string, level: Level): EnvironmentFile[] =>
    [...entriesAt(tree, folder, innerPath).keys()].flatMap((name) => {
      const kind = kindOfFile(name);
      return kind ? { path: childPath(folder, `${innerPath}/${name}`), kind, ...level } : [];
    });
  const forEachOwner = (innerPath: string, scope: Level['scope']): EnvironmentFile[] =>
    [...entriesAt(tree, folder, innerPath).keys()].flatMap((owner) =>
      filesIn(`${innerPath}/${owner}`, { scope, owner }),
    );
  return [
    ...forEachOwner(`${base}/env`, 'environment'),
    ...filesIn(`${base}/org`, { scope: 'organization', owner: '' }),
    ...forEachOwner(`${base}/api`, 'apiproxy'),
  ];
}

/** The roots of the bundles that a build or environment file is about. */
export function bundlesDescribedBy(tree: FileTree, path: string): string[] {
  if (nameOf(path) === 'config.json') return bundlesBelow(tree, parentOf(path), 1);
  const layout = foldersUpFrom(parentOf(path))
    .slice(0, MAX_LEVELS + 1)
    .map(layoutsOf(tree))
    .find((each) => each?.files.some((file) => file.path === path));
  return layout
    ? bundlesBelow(tree, layout.folder, MAX_LEVELS).filter((root) => environmentLayoutOf(tree, root) === layout)
    : [];
}

function bundlesBelow(tree: FileTree, folder: string, depth: number): string[] {
  return [...listOrNothing(tree, folder)].flatMap(([name, kind]) => {
    const path = childPath(folder, name);
    if (kind === 'file' || isToolFolder(name) || isMavenCopy(tree, path)) return [];
    if (hasBundleName(path)) return path;
    return depth > 1 ? bundlesBelow(tree, path, depth - 1) : [];
  });
}

// Recognises a bundle's folders, and lists the files in them.
import { firstStartTag } from '../xml/first-tag';
import { decode } from './decode';
import type { FileTree, Listing } from './file-tree';
import { childPath, foldersUpFrom, isXmlName, nameOf, parentOf } from './paths';

/** Where in a bundle a file lies. */
export type Place = 'policies' | 'proxies' | 'targets' | 'integration-endpoints' | 'sharedflows' | 'manifests' | 'root';

export interface BundleContents {
  files: { path: string; place: Place }[];
  /** The files under `resources/`, and those in Apigee's other folders that are not XML. */
  otherFiles: string[];
  hasPolicyFolder: boolean;
}

const PLACES = new Map<string, Place>([
  ['policies', 'policies'],
  ['stepdefinitions', 'policies'],
  ['proxies', 'proxies'],
  ['targets', 'targets'],
  ['integration-endpoints', 'integration-endpoints'],
  ['sharedflows', 'sharedflows'],
  ['manifests', 'manifests'],
]);
const FLOW_FOLDERS = new Set(['proxies', 'targets', 'sharedflows']);
const NAMED_BUNDLE = /^(.*\/(?:apiproxy|sharedflowbundle))(?:\/|$)(.*)/is;

export function hasBundleName(folder: string): boolean {
  return /\/(?:apiproxy|sharedflowbundle)$/i.test(folder);
}

/** A folder that cannot be listed is reported by the walk, or when its files are read. */
export function listOrNothing(tree: FileTree, folder: string): Listing {
  try {
    return tree.list(folder);
  } catch {
    return new Map();
  }
}

/** True by its name, or by holding an endpoint or a shared flow in the folder for it. */
export function looksLikeBundle(tree: FileTree, folder: string): boolean {
  if (hasBundleName(folder)) return true;
  return [...listOrNothing(tree, folder)].some(
    ([name, kind]) =>
      kind !== 'file' && FLOW_FOLDERS.has(name.toLowerCase()) && holdsFlow(tree, childPath(folder, name)),
  );
}

function holdsFlow(tree: FileTree, folder: string): boolean {
  return [...listOrNothing(tree, folder).keys()].filter(isXmlName).some((name) => {
    try {
      const root = firstStartTag(decode(tree.head(childPath(folder, name))).text);
      return /^(?:ProxyEndpoint|TargetEndpoint|SharedFlow)$/i.test(root?.name ?? '');
    } catch {
      // The cause is reported later, when the file is read for linting.
      return false;
    }
  });
}

export function isEndpointFolder(tree: FileTree, folder: string): boolean {
  return FLOW_FOLDERS.has(nameOf(folder).toLowerCase()) && looksLikeBundle(tree, parentOf(folder));
}

/** The root of the bundle that the files directly in `folder` would belong to. */
export function bundleRootOf(tree: FileTree, folder: string): string | undefined {
  const resources = resourceFolderAround(tree, folder);
  if (resources !== undefined) return parentOf(resources);
  if (PLACES.has(nameOf(folder).toLowerCase()) && looksLikeBundle(tree, parentOf(folder))) return parentOf(folder);
  if (looksLikeBundle(tree, folder)) return folder;
  const [, root, below = ''] = NAMED_BUNDLE.exec(folder) ?? [];
  return /^policies\//i.test(below) ? root : undefined;
}

/** The root of the innermost `apiproxy` or `sharedflowbundle` folder around the path. */
export function namedBundleAround(path: string): string | undefined {
  return NAMED_BUNDLE.exec(path)?.[1];
}

/** A bundle's `resources/`, if `folder` is that or lies in it. */
export function resourceFolderAround(tree: FileTree, folder: string): string | undefined {
  if (!/\/resources(?:\/|$)/i.test(folder)) return undefined;
  const innermostRoot = namedBundleAround(folder) ?? '';
  return foldersUpFrom(folder).find((each) => each.length > innermostRoot.length && isResourceFolder(tree, each));
}

function isResourceFolder(tree: FileTree, folder: string): boolean {
  return nameOf(folder).toLowerCase() === 'resources' && looksLikeBundle(tree, parentOf(folder));
}

/** Folders that tools fill, and that hold nothing of the user's. */
export function isToolFolder(name: string): boolean {
  return name === 'node_modules' || name === '.git' || name === '__MACOSX';
}

/** macOS writes a `._` twin beside each file on foreign disks and in zips. */
export function isLintableName(name: string): boolean {
  return (isXmlName(name) || isFlowFragmentName(name)) && !name.startsWith('._');
}

/** Maven's proxy-dependency plugin pastes such a file wherever an endpoint says `#name#`. */
export function isFlowFragmentName(name: string): boolean {
  return /\.flowfrag$/i.test(name);
}

export function listBundle(tree: FileTree, root: string): BundleContents {
  const contents: BundleContents = { files: [], otherFiles: [], hasPolicyFolder: false };
  const collect = (folder: string, place: Place): void => {
    tree.list(folder).forEach((kind, name) => {
      const path = childPath(folder, name);
      const inner = place === 'root' ? PLACES.get(name.toLowerCase()) : undefined;
      if (kind === 'file') {
        if (isLintableName(name)) contents.files.push({ path, place });
        else if (place !== 'root' && !name.startsWith('.')) contents.otherFiles.push(path);
      } else if (inner) {
        contents.hasPolicyFolder ||= inner === 'policies';
        collect(path, inner);
      } else if (place === 'root' && name.toLowerCase() === 'resources') collectResources(path, 0);
      else if (place === 'policies' && kind === 'folder') collect(path, place);
    });
  };
  const collectResources = (folder: string, depth: number): void => {
    tree.list(folder).forEach((kind, name) => {
      if (name.startsWith('.') || isToolFolder(name)) return;
      if (kind === 'file') contents.otherFiles.push(childPath(folder, name));
      // Only the folder of a type may be a link, so that links cannot loop.
      else if (kind === 'folder' || depth === 0) collectResources(childPath(folder, name), depth + 1);
    });
  };
  collect(root, 'root');

  return contents;
}

/** Notes for people, which do no harm wherever they lie. */
export function isDocumentation(name: string): boolean {
  return /\.md$|(?:^|\/)(?:readme|licen[cs]e|notice|thumbs\.db|desktop\.ini)[^/]*$|(?:^|\/)Icon\r?$/i.test(name);
}

/** Unit tests, which teams keep beside the scripts that they test. */
export function isTestFile(innerPath: string): boolean {
  return (
    /(?:^|\/)(?:_*tests?_*|specs?|__mocks__)\/|[._-](?:test|spec)s?\.\w+$|[a-z](?:Test|Spec)s?\.(?:js|py)$|(?:^|\/)test_[^/]*\.py$/.test(
      innerPath,
    ) && !/\.(?:ya?ml|json)$/.test(innerPath)
  );
}

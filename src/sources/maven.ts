// Maven's proxy-dependency plugin copies policies and resources from other bundles into the one that it builds.
import { getOrCreate } from '../collections';
import { limits } from '../limits';
import { matchesOf } from '../text/match-at';
import { decode } from './decode';
import type { FileTree } from './file-tree';
import { hasBundleName, listOrNothing } from './layout';
import { absolutePath, childPath, nameOf, parentOf } from './paths';

/** The bundles that the `proxyRef` elements of the pom.xml beside this bundle name. */
export function mavenDependencies(tree: FileTree, bundleRoot: string): string[] {
  const project = parentOf(bundleRoot);
  if (!listOrNothing(tree, project).has('pom.xml')) return [];
  const pom = readOrNothing(tree, childPath(project, 'pom.xml')).replace(/<!--[^]*?(?:-->|$)/g, '');
  return Array.from(pom.matchAll(/<proxyRef>([^<]+)</g), ([, written = '']) => {
    const path = written.trim().replace(/^\$\{(?:project\.)?basedir\}/, '.');
    const folder = absolutePath(project, path.replaceAll('\\', '/'));
    return hasBundleName(folder) ? folder : childPath(folder, 'apiproxy');
  });
}

/** The bundles in the projects beside this one, any of which may include its flow fragments. */
export function siblingBundles(tree: FileTree, bundleRoot: string): string[] {
  const projects = parentOf(parentOf(bundleRoot));
  return [...listOrNothing(tree, projects).keys()]
    .map((name) => childPath(childPath(projects, name), 'apiproxy'))
    .filter((root) => root !== bundleRoot);
}

/** The plugin finds a policy by its file's name, as it does a resource. */
export function holdsFile(tree: FileTree, bundleRoot: string, innerPath: string): boolean {
  const path = childPath(bundleRoot, innerPath);
  return listOrNothing(tree, parentOf(path)).has(nameOf(path));
}

function readOrNothing(tree: FileTree, path: string): string {
  try {
    return decode(tree.read(path, limits.fileBytes) ?? Buffer.alloc(0)).text;
  } catch {
    return '';
  }
}

/** For each file name that the config.json beside this bundle lists, its XPaths without their predicates. */
export function mavenReplacements(tree: FileTree, bundleRoot: string): Map<string, string[]> {
  const project = parentOf(bundleRoot);
  const text = listOrNothing(tree, project).has('config.json')
    ? readOrNothing(tree, childPath(project, 'config.json'))
    : '';
  const paths = new Map<string, string[]>();
  // In each entry the file's name stands before its tokens.
  let current: string[] = [];
  for (const [, key, value = ''] of matchesOf(/"(name|xpath)"\s*:\s*"((?:[^"\\\n]|\\.){0,1000})"/g, text)) {
    if (key === 'name') current = getOrCreate(paths, value, (): string[] => []);
    else current.push(value.replace(/\[[^[\]]*\]|\/text\(\)$/g, '').replaceAll('\\/', '/'));
  }
  return paths;
}

/** Maven builds into `target/`, where a copy of the bundle beside it then lies. */
export function isMavenCopy(tree: FileTree, folder: string): boolean {
  const output = parentOf(folder);
  return (
    hasBundleName(folder) && nameOf(output) === 'target' && listOrNothing(tree, parentOf(output)).has(nameOf(folder))
  );
}

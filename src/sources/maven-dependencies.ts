// Maven's proxy-dependency plugin copies policies and resources from other bundles into the one that it builds.
import { matchesOf } from '../text/match-at';
import type { FileTree } from './file-tree';
import { hasBundleName, listOrNothing } from './layout';
import { readOrNothing } from './maven';
import { absolutePath, childPath, foldersUpFrom, isXmlName, nameOf, parentOf } from './paths';

const MAX_PARENTS = 10;

/** The pom.xml beside the bundle and its parents, nearest first. The last may be absent. */
export function pomChainOf(tree: FileTree, bundleRoot: string): string[] {
  const chain = [childPath(parentOf(bundleRoot), 'pom.xml')];
  for (const pom of chain) {
    const parent = /<parent>([^]{0,2000}?)<\/parent>/.exec(textOfPom(tree, pom))?.[1];
    if (parent === undefined || /<relativePath\s*\/>/.test(parent) || chain.length > MAX_PARENTS) break;
    const written = /<relativePath>([^<]+)</.exec(parent)?.[1] ?? '..';
    const path = pathFrom(parentOf(pom), written);
    chain.push(isXmlName(path) ? path : childPath(path, 'pom.xml'));
  }
  return chain;
}

/**
 * The bundles that the pom's `proxyRef` elements may name. The plugin resolves them from where Maven is started,
 * which is the project's folder or one above it.
 */
export function proxyRefsOf(tree: FileTree, pom: string, project: string): string[] {
  const starts = foldersUpFrom(project).slice(0, MAX_PARENTS);
  return matchesOf(/<proxyRef>([^<]+)</g, textOfPom(tree, pom)).flatMap(
    ([, written = '']) =>
      starts
        .map((start) => pathFrom(start, written))
        .map((folder) => (hasBundleName(folder) ? folder : childPath(folder, 'apiproxy')))
        .find((root) => listOrNothing(tree, root).size > 0) ?? [],
  );
}

export function pathFrom(folder: string, written: string): string {
  const relative = written.trim().replace(/^\$\{(?:project\.)?basedir\}/, '.');
  return absolutePath(folder, relative.replaceAll('\\', '/'));
}

/** Without its comments; empty where there is none. */
function textOfPom(tree: FileTree, path: string): string {
  return holdsFile(tree, parentOf(path), nameOf(path))
    ? readOrNothing(tree, path).replace(/<!--[^]*?(?:-->|$)/g, '')
    : '';
}

/** The bundles in the projects beside this one, any of which may include its flow fragments. */
export function siblingBundles(tree: FileTree, bundleRoot: string): string[] {
  const projects = parentOf(parentOf(bundleRoot));
  return [...listOrNothing(tree, projects).keys()]
    .map((name) => childPath(childPath(projects, name), 'apiproxy'))
    .filter((root) => root !== bundleRoot);
}

export function holdsFile(tree: FileTree, folder: string, innerPath: string): boolean {
  const path = childPath(folder, innerPath);
  return listOrNothing(tree, parentOf(path)).has(nameOf(path));
}

// Maven's proxy-dependency plugin copies policies and resources from other bundles into the one that it builds.
import { limits } from '../limits';
import { parseXml } from '../xml/parse';
import { plainTextOf } from '../xml/text';
import { childrenOf } from '../xml/tree';
import { decode } from './decode';
import type { FileTree } from './file-tree';
import { hasBundleName, listOrNothing } from './layout';
import { childPath, nameOf, parentOf } from './paths';

/** Without its comments; empty where there is none. */
function pomBeside(tree: FileTree, bundleRoot: string): string {
  const project = parentOf(bundleRoot);
  return listOrNothing(tree, project).has('pom.xml')
    ? readOrNothing(tree, childPath(project, 'pom.xml')).replace(/<!--[^]*?(?:-->|$)/g, '')
    : '';
}

export interface Pom {
  /** The name under which Maven deploys the bundle. */
  name: string | undefined;
  /** The configurations of config.json that its profiles ask for. */
  profiles: string[];
}

export function readPom(tree: FileTree, bundleRoot: string): Pom | undefined {
  const text = pomBeside(tree, bundleRoot);
  const [element] = text === '' ? [] : parseXml(text).roots;
  if (!element) return undefined;
  const textsAt = (...path: string[]): string[] =>
    path
      .reduce((parents, name) => parents.flatMap((parent) => childrenOf(parent, name)), [element])
      .map((each) => plainTextOf(text, each));
  const name = textsAt('name')[0]?.replace(/\$\{(?:project\.)?artifactId\}/, () => textsAt('artifactId').join(''));
  return { name, profiles: textsAt('profiles', 'profile', 'properties', 'apigee.profile') };
}

export function readOrNothing(tree: FileTree, path: string, maxBytes: number = limits.fileBytes): string {
  try {
    return decode(tree.read(path, maxBytes) ?? Buffer.alloc(0)).text;
  } catch {
    return '';
  }
}

/** Maven builds into `target/`, where a copy of the bundle beside it then lies. */
export function isMavenCopy(tree: FileTree, folder: string): boolean {
  const output = parentOf(folder);
  return (
    hasBundleName(folder) && nameOf(output) === 'target' && listOrNothing(tree, parentOf(output)).has(nameOf(folder))
  );
}

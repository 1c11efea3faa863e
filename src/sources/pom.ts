// Reads what a pom.xml, with its parents in the repository, tells the Apigee plugins.
import { memoizeByObject, memoizeByText, unique } from '../collections';
import { reasonOf } from '../errors';
import { limits, mebibytes } from '../limits';
import { parseXml } from '../xml/parse';
import { plainTextOf } from '../xml/text';
import { childrenOf, visitElements, type XmlElement } from '../xml/tree';
import { decode } from './decode';
import type { FileTree } from './file-tree';
import { holdsFile, pomChainOf } from './maven-dependencies';
import { childPath, nameOf, parentOf } from './paths';

export interface Pom {
  /** The name under which Maven deploys the bundle. */
  name: string | undefined;
  /** The configurations of config.json that its profiles ask for. */
  profiles: string[];
  usesDeployPlugin: boolean;
  /** Empty where the repository does not tell. Profiles may differ in it. */
  deployPluginVersions: string[];
  /** The values that the pom, its profiles and its parents give a property. */
  valuesOf: (property: string) => string[];
  unread: { path: string; reason: string }[];
}

interface PomFile {
  name?: string;
  properties: [name: string, value: string][];
  /** One for each mention of the deploy plugin, and empty where that has no version. */
  versions: string[];
  unread?: { path: string; reason: string };
}

const DEPLOY_PLUGIN = 'apigee-edge-maven-plugin';

export function readPom(tree: FileTree, folder: string): Pom | undefined {
  if (!holdsFile(tree, folder, 'pom.xml')) return undefined;
  const chain = pomChainOf(tree, childPath(folder, 'apiproxy'))
    .filter((path) => holdsFile(tree, parentOf(path), nameOf(path)))
    .map(pomFilesIn(tree));
  const valuesIn = (file: PomFile | undefined, property: string): string[] =>
    unique(file?.properties.flatMap(([name, value]) => (name === property ? value : [])) ?? []);
  const nearest = (valuesOf: (file: PomFile) => string[]): string[] =>
    chain.map(valuesOf).find((values) => values.length > 0) ?? [];
  const expand = (text: string): string =>
    text.replace(/\$\{([\w.-]+)\}/g, (reference, property: string) => {
      const [value = reference, ...others] = nearest((file) => valuesIn(file, property));
      return others.length === 0 ? value : reference;
    });
  const versions = nearest((file) => file.versions.filter(Boolean)).map(expand);
  return {
    name: chain[0]?.name,
    profiles: valuesIn(chain[0], 'apigee.profile'),
    usesDeployPlugin: chain.some((file) => file.versions.length > 0),
    deployPluginVersions: versions.every((version) => /^\d+\.\d/.test(version)) ? unique(versions) : [],
    valuesOf: (property) => nearest((file) => valuesIn(file, property)).map(expand),
    unread: chain.flatMap(({ unread }) => unread ?? []),
  };
}

/** Many bundles share one parent. */
const pomFilesIn = memoizeByObject((tree: FileTree) => memoizeByText((path) => readPomFile(tree, path)));

function readPomFile(tree: FileTree, path: string): PomFile {
  const unread = (reason: string): PomFile => ({ properties: [], versions: [], unread: { path, reason } });
  let bytes: Buffer | undefined;
  try {
    bytes = tree.read(path, limits.fileBytes);
  } catch (error) {
    return unread(`it cannot be read: ${reasonOf(error)}`);
  }
  if (!bytes) return unread(`it is larger than ${mebibytes(limits.fileBytes)}`);
  const { text } = decode(bytes);
  if (text.trim() === '') return unread('it is empty');
  const { roots, problem } = parseXml(text);
  if (roots[0]) return summarise(text, roots[0]);
  return unread(
    problem?.kind === 'limit' ? 'it is XML that is too large or nested too deeply' : 'it is not well-formed XML',
  );
}

function summarise(text: string, project: XmlElement): PomFile {
  const textAt = (parent: XmlElement, name: string): string | undefined =>
    childrenOf(parent, name).map((element) => plainTextOf(text, element))[0];
  const name = textAt(project, 'name')?.replace(
    /\$\{(?:project\.)?artifactId\}/,
    () => textAt(project, 'artifactId') ?? '',
  );
  const profiles = childrenOf(project, 'profiles').flatMap(({ children }) => children);
  const properties = [project, ...profiles]
    .flatMap((owner) => childrenOf(owner, 'properties'))
    .flatMap(({ children }) => children.map((each): [string, string] => [each.name, plainTextOf(text, each)]));
  const versions: string[] = [];
  visitElements(project, (element) => {
    if (element.name === 'plugin' && textAt(element, 'artifactId') === DEPLOY_PLUGIN)
      versions.push(textAt(element, 'version') ?? '');
  });
  return { name, properties, versions };
}

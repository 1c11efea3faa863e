// The config.json with which Maven's deploy plugin puts each environment's values into the bundle.
import { firstOfEach } from '../../collections';
import { GSON } from '../../languages/json/dialects';
import { itemsOf, memberOf, scalarOf, type JsonNode } from '../../languages/json/lenient';
import { limits } from '../../limits';
import type { FileTree } from '../../sources/file-tree';
import { listOrNothing } from '../../sources/layout';
import { childPath, nameOf, parentOf } from '../../sources/paths';
import type { Pom } from '../../sources/pom';
import type { XmlAttribute, XmlElement } from '../../xml/tree';
import { selectByXPath, type XPathResult } from '../../xml/xpath';
import type { SourceFile } from '../source-file';
import { isLateEdgePlugin } from './deploy-plugin';
import { jsonNameOf, readJsonFile, type JsonFile, type JsonName } from './json-file';

const BUILD_FOLDERS = ['policies', 'proxies', 'targets', 'sharedflows'] as const;

export interface BuildToken extends JsonName {
  /** What the XPath selects; undefined where the file is absent or has no tree. */
  result: XPathResult | undefined;
  value: string | undefined;
}

export interface BuildEntry extends JsonName {
  folder: (typeof BUILD_FOLDERS)[number];
  node: JsonNode;
  /** False in a list that this version of the plugin does not read. */
  isApplied: boolean;
  target: SourceFile | undefined;
  tokens: BuildToken[];
}

export interface BuildConfiguration extends JsonName {
  node: JsonNode;
  /** The folders for which it has a list, even an empty one. */
  listed: Set<string>;
  entries: BuildEntry[];
}

export interface BuildConfig extends JsonFile {
  configurations: BuildConfiguration[];
  isLateEdgePlugin: boolean | undefined;
}

const CONFIGURATIONS_KEY = /\bconfigurations["']?\s*[:=]/;
const INNER_KEY = /\b(?:policies|proxies|targets|sharedflows|xpath)["']?\s*[:=]/;

/** Undefined where there is none, or it is another tool's. */
export function readBuildConfig(
  tree: FileTree,
  root: string,
  files: readonly SourceFile[],
  pom: Pom | undefined,
  isSelected: (path: string) => boolean,
): BuildConfig | undefined {
  const path = childPath(parentOf(root), 'config.json');
  if (listOrNothing(tree, parentOf(root)).get('config.json') !== 'file') return undefined;
  const isOurs = (text: string): boolean =>
    pom?.usesDeployPlugin === true || text.trim() === '' || (CONFIGURATIONS_KEY.test(text) && INNER_KEY.test(text));
  let json = readJsonFile(tree, path, isSelected(path), GSON, isOurs);
  if (!json) return undefined;
  // With no pom.xml, nothing shows whose an empty file is.
  if (!pom && json.mistake && json.file.text.trim() === '')
    json = { ...json, mistake: undefined, unchecked: 'it is empty' };
  return withEntries(json, files, isLateEdgePlugin(pom));
}

function withEntries(json: JsonFile, files: readonly SourceFile[], isLateEdge: boolean | undefined): BuildConfig {
  const budget = { steps: limits.xpathStepsPerFile };
  const byPath = new Map(files.map((file) => [`${file.place}/${nameOf(file.path)}`, file]));
  const readEntry = (folder: BuildEntry['folder'], node: JsonNode): BuildEntry | [] => {
    const named = jsonNameOf(json, node);
    const target = named && byPath.get(`${folder}/${named.name}`);
    const isApplied = folder !== 'sharedflows' || isLateEdge !== false;
    const [element] = (isApplied ? target?.roots : undefined) ?? [];
    const tokens = itemsOf(memberOf(node, 'tokens')).flatMap((token): BuildToken | [] => {
      const xpath = jsonNameOf(json, token, 'xpath');
      return xpath
        ? {
            ...xpath,
            value: scalarOf(memberOf(token, 'value')),
            result: target && element && selectByXPath(target.text, element, xpath.name, budget),
          }
        : [];
    });
    return named ? { ...named, node, folder, isApplied, target, tokens } : [];
  };
  const configurations = itemsOf(memberOf(json.root, 'configurations')).flatMap((node): BuildConfiguration | [] => {
    const named = jsonNameOf(json, node);
    const listed = new Set(BUILD_FOLDERS.filter((folder) => memberOf(node, folder)?.type === 'array'));
    if (!named) return [];
    const entries = [...listed].flatMap((folder) =>
      itemsOf(memberOf(node, folder)).flatMap((entry) => readEntry(folder, entry)),
    );
    return { ...named, node, listed, entries };
  });
  return { ...json, configurations, isLateEdgePlugin: isLateEdge };
}

/** The elements and attributes to which every configuration gives another value. Of two with one name, the first counts. */
export function replacedByAll({ configurations }: BuildConfig): Set<XmlElement | XmlAttribute> {
  const [first = new Set<never>(), ...others] = firstOfEach(configurations, ({ name }) => name).map(({ entries }) => {
    const results = firstOfEach(entries, ({ target }) => target).flatMap(({ tokens }) =>
      tokens.flatMap(({ result }) => (Array.isArray(result) ? result : [])),
    );
    return new Set(results.map(({ element, attribute }) => attribute ?? element));
  });
  return new Set([...first].filter((node) => others.every((other) => other.has(node))));
}

// The config.json with which Maven's deploy plugin puts each environment's values into the bundle.
import { firstOfEach } from '../../collections';
import { itemsOf, memberOf, type JsonNode } from '../../languages/json/lenient';
import type { FileTree } from '../../sources/file-tree';
import { listOrNothing } from '../../sources/layout';
import { childPath, nameOf, parentOf } from '../../sources/paths';
import type { XmlAttribute, XmlElement } from '../../xml/tree';
import { selectByXPath, type XPathResult } from '../../xml/xpath';
import type { SourceFile } from '../source-file';
import { jsonNameOf, readJsonFile, type JsonFile, type JsonName } from './json-file';

export const BUILD_FOLDERS = ['policies', 'proxies', 'targets', 'sharedflows'] as const;

export interface BuildToken extends JsonName {
  /** What the XPath selects; undefined where the file is absent or has no tree. */
  result: XPathResult | undefined;
}

export interface BuildEntry extends JsonName {
  folder: (typeof BUILD_FOLDERS)[number];
  target: SourceFile | undefined;
  tokens: BuildToken[];
}

export interface BuildConfiguration extends JsonName {
  /** The folders for which it has a list, even an empty one. */
  listed: Set<string>;
  entries: BuildEntry[];
}

export interface BuildConfig extends JsonFile {
  configurations: BuildConfiguration[];
}

/** Undefined where there is none, or it is another tool's. */
export function readBuildConfig(
  tree: FileTree,
  root: string,
  files: readonly SourceFile[],
  isSelected: (path: string) => boolean,
): BuildConfig | undefined {
  const path = childPath(parentOf(root), 'config.json');
  if (listOrNothing(tree, parentOf(root)).get('config.json') !== 'file') return undefined;
  const json = readJsonFile(
    tree,
    path,
    isSelected(path),
    (text) => text.includes('"configurations"') && /"(?:policies|proxies|targets|xpath)"/.test(text),
  );
  if (!json) return undefined;
  const byPath = new Map(files.map((file) => [`${file.place}/${nameOf(file.path)}`, file]));
  const readEntry = (folder: BuildEntry['folder'], node: JsonNode): BuildEntry | [] => {
    const named = jsonNameOf(json, node);
    const target = named && byPath.get(`${folder}/${named.name}`);
    const [element] = target?.roots ?? [];
    const tokens = itemsOf(memberOf(node, 'tokens')).flatMap((token): BuildToken | [] => {
      const xpath = jsonNameOf(json, token, 'xpath');
      return xpath ? { ...xpath, result: target && element && selectByXPath(target.text, element, xpath.name) } : [];
    });
    return named ? { ...named, folder, target, tokens } : [];
  };
  const configurations = itemsOf(memberOf(json.root, 'configurations')).flatMap((node): BuildConfiguration | [] => {
    const named = jsonNameOf(json, node);
    const listed = new Set(BUILD_FOLDERS.filter((folder) => memberOf(node, folder)?.type === 'array'));
    return named
      ? {
          ...named,
          listed,
          entries: [...listed].flatMap((folder) =>
            itemsOf(memberOf(node, folder)).flatMap((entry) => readEntry(folder, entry)),
          ),
        }
      : [];
  });
  return { ...json, configurations };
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

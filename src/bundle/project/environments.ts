// What edge.json, the config plugin's folders or a Cloud Code workspace declare.
import { groupBy } from '../../collections';
import { CLOUD_CODE, JSON_SIMPLE } from '../../languages/json/dialects';
import { itemsOf, memberOf, membersOf, type JsonNode } from '../../languages/json/lenient';
import type { FileTree } from '../../sources/file-tree';
import {
  DECLARATION_KINDS,
  type DeclarationKind,
  type EnvironmentFile,
  type EnvironmentLayout,
  type Level,
} from '../../sources/project-files';
import { hasPlaceholder } from '../../text/placeholders';
import { jsonNameOf, readJsonFile, type JsonFile, type JsonName } from './json-file';

export interface Declared extends JsonName {
  node: JsonNode;
}

/** The declarations of one kind for one level. */
export interface DeclaredList extends Level {
  kind: DeclarationKind | 'proxies' | 'sharedflows';
  items: Declared[];
  /** A file of it cannot be read, or the build fills a name in. */
  isOpen: boolean;
}

export interface Environments extends Pick<EnvironmentLayout, 'folder' | 'isCloudCode'> {
  files: JsonFile[];
  lists: DeclaredList[];
}

export function readEnvironments(
  tree: FileTree,
  layout: EnvironmentLayout,
  isSelected: (path: string) => boolean,
): Environments {
  const files: JsonFile[] = [];
  const parts: DeclaredList[] = [];
  for (const source of layout.files) {
    const dialect = layout.isCloudCode ? CLOUD_CODE : JSON_SIMPLE;
    const read = readJsonFile(tree, source.path, isSelected(source.path), dialect);
    if (!read) continue;
    const json = ifShaped(read, source.kind, layout.isCloudCode);
    files.push(json);
    const isUnread = !json.root;
    const add = ({ scope, owner }: Level, kind: DeclaredList['kind'], node: JsonNode | undefined): void => {
      // Cloud Code's flow hooks are an object, by hook point.
      const nodes =
        kind === 'flowhooks' && node?.type === 'object' ? membersOf(node).map(([, hook]) => hook) : itemsOf(node);
      const items = nodes.flatMap((each) => {
        const named = jsonNameOf(json, each, kind === 'flowhooks' ? 'sharedFlow' : 'name');
        return named?.name ? { ...named, node: each } : [];
      });
      parts.push({ scope, owner, kind, items, isOpen: isUnread || items.some(({ name }) => hasPlaceholder(name)) });
    };
    if (source.kind === 'deployments')
      for (const kind of ['proxies', 'sharedflows'] as const) add(source, kind, memberOf(json.root, kind));
    else if (source.kind !== 'edge.json') add(source, source.kind, json.root);
    else
      for (const [level, node] of levelsIn(json.root))
        for (const kind of DECLARATION_KINDS) if (memberOf(node, kind)) add(level, kind, memberOf(node, kind));
  }
  const lists = Array.from(
    groupBy(parts, ({ scope, owner, kind }) => `${scope} ${kind} ${owner}`).values(),
    (same) => ({
      ...same[0],
      items: same.flatMap(({ items }) => items),
      isOpen: same.some(({ isOpen }) => isOpen),
    }),
  );
  return { folder: layout.folder, isCloudCode: layout.isCloudCode, files, lists };
}

/** A file of another shape may be another tool's, so it gets no finding. */
function ifShaped(json: JsonFile, kind: EnvironmentFile['kind'], isCloudCode: boolean): JsonFile {
  const isObject = kind === 'edge.json' || kind === 'deployments' || (kind === 'flowhooks' && isCloudCode);
  if (!json.root || json.root.type === (isObject ? 'object' : 'array')) return json;
  const unchecked = `it is not the ${isObject ? 'object' : 'list'} that ${json.reader} expects`;
  return { ...json, root: undefined, unchecked };
}

function levelsIn(root: JsonNode | undefined): [Level, JsonNode | undefined][] {
  const each = (key: string, scope: Level['scope']): [Level, JsonNode][] =>
    membersOf(memberOf(root, key)).map(([owner, node]) => [{ scope, owner }, node]);
  return [
    ...each('envConfig', 'environment'),
    [{ scope: 'organization', owner: '' }, memberOf(root, 'orgConfig')],
    ...each('apiConfig', 'apiproxy'),
  ];
}

export function listsOf(environments: Environments | undefined, kind: DeclaredList['kind']): DeclaredList[] {
  return environments?.lists.filter((each) => each.kind === kind) ?? [];
}

export function declaredIn(list: DeclaredList | undefined, name: string): Declared | undefined {
  return list?.items.find((item) => item.name === name);
}

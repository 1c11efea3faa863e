// The members that the deploy plugin binds config.json to, and what happens where one is absent or of another type.
import type { Bundle } from '../../bundle/model';
import type { BuildConfig, BuildConfiguration, BuildEntry } from '../../bundle/project/build-config';
import { itemsOf, memberOf, membersOf, rangeOfJson, scalarOf, type JsonNode } from '../../languages/json/lenient';
import { nameOf } from '../../sources/paths';
import { typoOf } from '../../text/similar';
import { list, quote } from '../../text/words';
import type { Report } from '../rule';

type Problem = Omit<Report, 'file'>;
type Shape = 'text' | [Shape] | { [key: string]: Shape };

const FAILS = 'so the Maven build fails';
const ENTRIES: Shape = [{ name: 'text', tokens: [{ xpath: 'text', value: 'text' }] }];
const SHAPE: Shape = { configurations: [{ name: 'text', policies: ENTRIES, proxies: ENTRIES, targets: ENTRIES }] };

const failure = (range: Problem['range'], message: string): Problem => ({ range, message, category: 'deployment' });

export function shapeProblems(bundle: Bundle, { root, configurations, isLateEdgePlugin }: BuildConfig): Problem[] {
  if (!root) return [];
  const all = itemsOf(memberOf(root, 'configurations'));
  return [
    ...wrongTypes(root, SHAPE),
    ...lacking(root, 'configurations'),
    // The plugin stops at the configuration that it looks for, so it may never reach the last.
    ...all.slice(0, -1).flatMap((node) => lacking(node, 'name')),
    ...configurations.flatMap((each) => [
      ...(isLateEdgePlugin ? [] : absentLists(bundle, each, isLateEdgePlugin === false)),
      ...namelessEntries(bundle, each),
      ...each.entries.flatMap(incompleteTokens),
    ]),
  ];
}

function wrongTypes(node: JsonNode | undefined, shape: Shape): Problem[] {
  if (!node || node.type === 'null') return [];
  const needs = (what: string): Problem[] => [
    failure(rangeOfJson(node), `The deploy plugin needs ${what} here, ${FAILS}.`),
  ];
  if (shape === 'text') return scalarOf(node) === undefined ? needs('a string') : [];
  if (Array.isArray(shape))
    return node.type === 'array' ? itemsOf(node).flatMap((item) => wrongTypes(item, shape[0])) : needs('a list');
  if (node.type !== 'object') return needs('an object');
  return Object.entries(shape).flatMap(([key, inner]) => wrongTypes(memberOf(node, key), inner));
}

function lacks(node: JsonNode, key: string): boolean {
  return node.type === 'object' && (memberOf(node, key)?.type ?? 'null') === 'null';
}

function lacking(node: JsonNode, key: string, consequence = FAILS): Problem[] {
  const range = rangeOfJson(node);
  if (node.type === 'null')
    return [failure(range, `The deploy plugin reads a null here, as it does for a spare comma, ${FAILS}.`)];
  if (!lacks(node, key)) return [];
  const message = `This has no ${quote(key)}, ${consequence}.${nearKey(node, key)}`;
  return [consequence === FAILS ? failure(range, message) : { range, message }];
}

/** A sentence to append, or nothing. */
function nearKey(node: JsonNode, key: string): string {
  const others = membersOf(node).flatMap(([name]) => (name === key ? [] : name));
  const near = typoOf(key, others) ?? others.find((name) => name.replace(/y$/, 'ies') === key);
  return near === undefined ? '' : ` The plugin does not take ${quote(near)} for ${quote(key)}.`;
}

function absentLists(
  { files, sharedFlowNames }: Bundle,
  { name, range, node }: BuildConfiguration,
  isVersionKnown: boolean,
): Problem[] {
  const needed = sharedFlowNames.length > 0 ? ['policies'] : ['policies', 'proxies', 'targets'];
  const absent = needed.filter((folder) => lacks(node, folder) && files.some(({ place }) => place === folder));
  if (absent.length === 0) return [];
  const unless = isVersionKnown ? '' : ', unless the deploy plugin is of version 1.2 to 1.3.4';
  const advice =
    absent.map((folder) => nearKey(node, folder)).join('') ||
    ` Add ${list(absent.map((folder) => `"${folder}": []`))}.`;
  const message = `The configuration ${quote(name)} has no ${list(absent.map(quote), 'or')} list, though the bundle has such files, ${FAILS}${unless}.${advice}`;
  return [failure(range, message)];
}

/** The plugin searches the list once for each file, so it fails on a nameless entry only if some file is still unmatched. */
function namelessEntries({ files }: Bundle, { node, listed }: BuildConfiguration): Problem[] {
  return [...listed].flatMap((folder) => {
    const unnamed = new Set(files.filter(({ place }) => place === folder).map(({ path }) => nameOf(path)));
    return itemsOf(memberOf(node, folder)).flatMap((entry) => {
      unnamed.delete(scalarOf(memberOf(entry, 'name')) ?? '');
      return unnamed.size > 0 ? lacking(entry, 'name') : [];
    });
  });
}

function incompleteTokens({ node, target, isApplied }: BuildEntry): Problem[] {
  if (!target || !isApplied) return [];
  const tokens = itemsOf(memberOf(node, 'tokens')).flatMap((token) => {
    const withoutXPath = lacking(token, 'xpath');
    return withoutXPath.length > 0 ? withoutXPath : lacking(token, 'value', 'so Maven empties what the XPath selects');
  });
  return [...lacking(node, 'tokens'), ...tokens];
}

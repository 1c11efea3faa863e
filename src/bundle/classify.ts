// Tells from a file's place and root element whether it is Apigee's, and of which kind.
import { policyTypes } from '../apigee/faults';
import { rootDeclarations } from '../apigee/vocabulary';
import { isFlowFragmentName, type Place } from '../sources/layout';
import { nameOf, parentOf } from '../sources/paths';
import { closest, normaliseName, sameIgnoringCase } from '../text/similar';
import { firstStartTag } from '../xml/first-tag';
import type { FlowFile, SourceFile } from './model';

export type FileKind = FlowFile['kind'] | 'policy' | 'descriptor';

const KINDS = new Map<string, FileKind>([
  ['ProxyEndpoint', 'proxy'],
  ['TargetEndpoint', 'target'],
  ['IntegrationEndpoint', 'integration'],
  ['SharedFlow', 'shared-flow'],
  ['APIProxy', 'descriptor'],
  ['SharedFlowBundle', 'descriptor'],
  ['FaultRule', 'fragment'],
  ['FaultRules', 'fragment'],
  ['DefaultFaultRule', 'fragment'],
  ['RouteRule', 'fragment'],
  ['PreFlow', 'fragment'],
  ['PostFlow', 'fragment'],
  ['PostClientFlow', 'fragment'],
]);

/** The folders that hold endpoints or shared flows, and what Apigee expects in each. */
export const FLOW_HOMES: ReadonlyMap<Place | undefined, { kind: FlowFile['kind']; root: string }> = new Map([
  ['proxies', { kind: 'proxy', root: 'ProxyEndpoint' }],
  ['targets', { kind: 'target', root: 'TargetEndpoint' }],
  ['integration-endpoints', { kind: 'integration', root: 'IntegrationEndpoint' }],
  ['sharedflows', { kind: 'shared-flow', root: 'SharedFlow' }],
] as const);

/** Roots that other XML dialects use too, and what must follow for the file to be Apigee's. */
const COMMON_ROOTS = new Map<string, { kind: FileKind; evidence: RegExp }>([
  ['Step', { kind: 'fragment', evidence: /<Name>/ }],
  ['Flow', { kind: 'fragment', evidence: /<(?:Request|Response)\s*\/?>/ }],
  ['Flows', { kind: 'fragment', evidence: /<(?:Request|Response)\s*\/?>/ }],
  ['Manifest', { kind: 'descriptor', evidence: /<VersionInfo\s/ }],
  ['Script', { kind: 'policy', evidence: /<ResourceURL>/ }],
]);

const FOREIGN_NAMESPACE = /\sxmlns\s*=\s*["'](?![^"']*apigee)[^"']/;

/** What the file is, by its place in a bundle or by its root element. Undefined when it is not Apigee's. */
export function classify(file: SourceFile, inBundle: boolean, named: boolean): FileKind | undefined {
  if (isFlowFragmentName(file.path)) return 'fragment';
  const root = file.roots[0];
  const tag = root
    ? { name: root.name, rest: file.text.slice(root.start, root.contentStart) }
    : firstStartTag(file.text);
  const place = inBundle ? file.place : undefined;
  // Without a root element nothing says whose the file is, unless the user named it as XML.
  if (!tag && place === 'policies') return 'policy';
  if (!tag) return place !== undefined || named ? 'descriptor' : undefined;

  const common = COMMON_ROOTS.get(tag.name);
  const kind = KINDS.get(tag.name) ?? common?.kind ?? (policyTypes.has(tag.name) ? 'policy' : undefined);
  if (place !== undefined && place !== 'root')
    return kind ?? FLOW_HOMES.get(place)?.kind ?? (place === 'policies' ? 'policy' : 'descriptor');
  if (FOREIGN_NAMESPACE.test(tag.rest) || common?.evidence.test(file.text) === false) return undefined;
  if (place === 'root' && misspeltDescriptor(tag.name) !== undefined) return 'descriptor';
  const misspeltFlow = [...FLOW_HOMES.values()].find(
    ({ root: name }) => sameIgnoringCase(name, tag.name) && /^[A-Z]/.test(tag.name),
  );
  return kind ?? misspeltFlow?.kind ?? (isLoosePolicyOfUnknownType(file, tag) ? 'policy' : undefined);
}

/** The root element of a bundle's descriptor that the name is a typo for. */
export function misspeltDescriptor(name: string): string | undefined {
  return rootDeclarations.has(name) ? undefined : closest(name, ['APIProxy', 'SharedFlowBundle'], 1);
}

function isLoosePolicyOfUnknownType(file: SourceFile, { name, rest }: { name: string; rest: string }): boolean {
  if (normaliseName(name) === 'setoauthv2info') return true;
  return nameOf(parentOf(file.path)) === 'policies' && /\scontinueOnError\s*=/.test(rest);
}

import { policyTypes } from '../faults/catalogue';
import { nameOf, parentOf } from '../sources/paths';
import { squash } from '../text/similar';
import type { Flow, SourceFile } from './model';

export type FileKind = Flow['kind'] | 'policy' | 'descriptor';

const KINDS = new Map<string, FileKind>([
  ['ProxyEndpoint', 'proxy'],
  ['TargetEndpoint', 'target'],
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

/** Roots that other XML dialects use too, and what must follow for the file to be Apigee's. */
const COMMON_ROOTS = new Map<string, { kind: FileKind; evidence: RegExp }>([
  ['Step', { kind: 'fragment', evidence: /<Name>/ }],
  ['Flow', { kind: 'fragment', evidence: /<(?:Request|Response)\s*\/?>/ }],
  ['Flows', { kind: 'fragment', evidence: /<(?:Request|Response)\s*\/?>/ }],
  ['Script', { kind: 'policy', evidence: /<ResourceURL>/ }],
]);

/** The first start tag, found without parsing so that an ill-formed file has one too. */
export function firstStartTag(text: string): { name: string; rest: string } | undefined {
  for (const [, name, rest = ''] of text.matchAll(/<!--[^]*?(?:-->|$)|<([A-Za-z_][\w:.-]*)([^<>]*)/g)) {
    if (name !== undefined) return { name, rest };
  }
  return undefined;
}

/** What the file is, by its place in a bundle or by its root element. Undefined when it is not Apigee's. */
export function classify(file: SourceFile, inBundle: boolean, named: boolean): FileKind | undefined {
  const root = file.roots[0];
  const tag = root
    ? { name: root.name, rest: file.text.slice(root.start, root.contentStart) }
    : firstStartTag(file.text);
  const place = inBundle ? file.place : undefined;
  // Without a root element nothing says whose the file is, unless the user named it as XML.
  if (!tag) return place === 'policies' ? 'policy' : place !== undefined || named ? 'descriptor' : undefined;

  const common = COMMON_ROOTS.get(tag.name);
  const kind = KINDS.get(tag.name) ?? common?.kind ?? (policyTypes.has(tag.name) ? 'policy' : undefined);
  if (place !== undefined && place !== 'root') return kind ?? (place === 'policies' ? 'policy' : 'descriptor');
  if (/\sxmlns\s*=\s*["'](?![^"']*apigee)[^"']/.test(tag.rest) || common?.evidence.test(file.text) === false)
    return undefined;
  return kind ?? (isLoosePolicyOfUnknownType(file, tag) ? 'policy' : undefined);
}

function isLoosePolicyOfUnknownType(file: SourceFile, { name, rest }: { name: string; rest: string }): boolean {
  if (squash(name) === 'setoauthv2info') return true;
  return nameOf(parentOf(file.path)) === 'policies' && /\scontinueOnError\s*=/.test(rest);
}

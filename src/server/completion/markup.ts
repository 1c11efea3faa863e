// Offers what the XSDs declare: elements, attributes and their values.
import * as lsp from 'vscode-languageserver/node';
import { platformOf } from '../../analysis/platform';
import { policyTypes } from '../../apigee/faults';
import { DESCRIPTOR_ROOTS, TOLERATED_ATTRIBUTES } from '../../apigee/inert-markup';
import { isNeeded, isSingle, rootDeclarations, shapeOf, type Declaration } from '../../apigee/vocabulary';
import { FLOW_HOMES } from '../../bundle/classify';
import type { Bundle, SourceFile } from '../../bundle/model';
import { stemOf } from '../../bundle/read-policy';
import { matchAt } from '../../text/match-at';
import type { Profile } from '../../types';
import { attributeIn, wordBefore, type Typing } from '../../xml/loose-scan';
import { declarationAlong, documentationOf, valuesOf } from '../declarations';
import { takesName } from './names';
import { valueCandidates, type Candidate, type CompletionSite, type Completions } from './candidates';

const { Property, Field } = lsp.CompletionItemKind;
const MARKUP_NAME = /[\w:.-]*/y;

export function completeMarkup(site: CompletionSite, typing: Typing): Completions | undefined {
  const { around, typed } = typing;
  const path = around.map(({ name }) => name);
  switch (typing.kind) {
    case 'end-tag':
      return {
        typed,
        rest: /[\w:.-]*>?/y,
        candidates: path.slice(-1).map((label) => ({ label, kind: Property, snippet: `${label}>` })),
      };
    case 'element':
      return completeElements(site, typing);
    case 'attribute': {
      // A list after the closing quote would take the next Enter.
      if (site.trigger !== undefined) return undefined;
      const declaration = declarationAlong([...path, typing.element]);
      const hasValue = /^[\w:.-]*\s*=/.test(site.after);
      const space = /\s/.test(site.before.at(-typed.length - 1) ?? '') ? '' : ' ';
      const attributes = [...(declaration ? shapeOf(declaration).attributes : [])].filter(
        ([name]) =>
          !TOLERATED_ATTRIBUTES.includes(name) &&
          name !== 'async' &&
          (hasValue || attributeIn(typing.tag, name) === undefined),
      );
      return {
        typed,
        rest: MARKUP_NAME,
        candidates: attributes.map(([label, declared]) => ({
          label,
          kind: Field,
          documentation: documentationOf(declared),
          snippet: space + (hasValue ? label : `${label}="$0"`),
          leadsToList: hasList([...path, typing.element, `@${label}`], declared),
        })),
      };
    }
    case 'value': {
      const declaration = declarationAlong([...path, typing.element]);
      return completeValues(declaration && shapeOf(declaration).attributes.get(typing.attribute), typed);
    }
    case 'text':
      return (
        completeValues(declarationAlong(path), typed) ??
        (site.trigger === undefined ? completeElements(site, typing) : undefined)
      );
  }
}

function completeValues(declaration: Declaration | undefined, typed: string): Completions | undefined {
  const candidates = valueCandidates(declaration ? valuesOf(declaration) : []);
  return candidates.length > 0 ? { typed: wordBefore(typed, /[^\s,]/), rest: /[\w:./+-]*/y, candidates } : undefined;
}

function hasList(path: readonly string[], declaration: Declaration): boolean {
  return valuesOf(declaration).length > 0 || takesName(path.join('/'), declaration);
}

function completeElements(
  { bundle, file, after }: CompletionSite,
  { around, kind, typed: written }: Typing,
): Completions {
  const typed = kind === 'text' ? wordBefore(written, /\w/) : written;
  const path = around.map(({ name }) => name);
  const parent = declarationAlong(path);
  const declared = around.length === 0 ? rootsFor(bundle, file) : [...(parent ? shapeOf(parent).children : [])];
  const isInTag = kind === 'element' && /^[\w:.-]*(?:\s[^<>]*)?\/?>/.test(after.slice(0, 2000));
  // An editor that pairs brackets has typed the ">" already.
  const isBareBrackets = isInTag && /^>[ \t]*(?:[\r\n]|$)/.test(after) && !after.includes(`</${typed}>`);
  const own = isInTag ? typed + (matchAt(MARKUP_NAME, after, 0) ?? '') : undefined;
  const otherPlatform = OTHER_PLATFORM.get(platformOf(bundle));
  const candidates = declared
    .filter(
      ([name, each]) =>
        !each.retired &&
        (!each.platform || each.platform !== otherPlatform) &&
        (name === own || !isSingle(each) || !around.at(-1)?.children.includes(name)),
    )
    .sort(([, a], [, b]) => Number(isNeeded(b)) - Number(isNeeded(a)))
    .map(([label, each]): Candidate => {
      const whole =
        (kind === 'text' ? '<' : '') + wholeElement(label, each, around.length === 0 ? stemOf(file) : undefined);
      return {
        label,
        kind: Property,
        documentation: documentationOf(each),
        snippet: isInTag && !isBareBrackets ? undefined : whole,
        leadsToList: !whole.includes('$1') && hasList([...path, label], each),
      };
    });
  return { typed, candidates, rest: isBareBrackets ? />/y : MARKUP_NAME };
}

function rootsFor({ files }: Bundle, file: SourceFile): [string, Declaration][] {
  const all = [...rootDeclarations];
  if (file.place === 'policies') return all.filter(([name]) => policyTypes.has(name));
  const home = FLOW_HOMES.get(file.place)?.root;
  if (home !== undefined) return all.filter(([name]) => name === home);
  // Beside a descriptor, a new file is another tool's.
  const hasDescriptor = files.some((other) => other !== file && other.place === file.place && other.roots.length > 0);
  return hasDescriptor ? [] : all.filter(([name]) => DESCRIPTOR_ROOTS.includes(name));
}

/** What follows the "<". A root is named after its file. */
function wholeElement(name: string, declaration: Declaration, rootName: string | undefined): string {
  const { children, attributes, text } = shapeOf(declaration);
  const isNamed =
    isNeeded(attributes.get('name')) || (attributes.has('name') && /^(?:Flow|FaultRule|RouteRule)$/.test(name));
  const given = rootName?.replace(/[$\\}"<&]/g, '') ?? (isNamed ? '$1' : undefined);
  const opening = given === undefined ? name : `${name} name="${given}"`;
  if (children.size === 0 && !text && attributes.size > 0) return `${opening} $0/>`;
  return children.size > 0 ? `${opening}>\n\t$0\n</${name}>` : `${opening}>$0</${name}>`;
}

const OTHER_PLATFORM = new Map<Profile | undefined, Profile>([
  ['x', 'edge'],
  ['edge', 'x'],
]);

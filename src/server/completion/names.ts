// Offers what the bundle and its workspace hold: policies, targets, resources, shared flows, faults and variables.
import * as lsp from 'vscode-languageserver/node';
import { select, valueAt } from '../../analysis/structure/nodes';
import { accessesOf } from '../../analysis/variables/accesses';
import { variableFactsOf } from '../../apigee/policy-variables';
import { BUILT_IN_FIELDS, RESERVED_ATTRIBUTES, STRICT_TYPE, TOKEN_POLICY_TYPES } from '../../apigee/token-fields';
import { shapeOf, type Declaration } from '../../apigee/vocabulary';
import { attributeIn, wordBefore, type Typing } from '../../xml/loose-scan';
import { declarationAlong, valuesOf } from '../declarations';
import { NOTHING, type Candidate, type CompletionSite, type Completions } from './candidates';
import { completeInCondition } from './condition';
import { completeVariables } from './variables';
import { parentOf } from '../../sources/paths';

const { Function: PolicyIcon, Interface, File: FileIcon, Module, Variable } = lsp.CompletionItemKind;
const VARIABLE_KINDS = new Set<string | undefined>(['VariableName', 'MessageName', 'OutputVariable', 'OutputMessage']);

const resourceCandidates = ({ bundle }: CompletionSite): Candidate[] =>
  bundle.resources.map(({ type, name }) => ({ label: `${type}://${name}`, kind: FileIcon }));

function policyCandidates({ bundle }: CompletionSite): Candidate[] {
  const used = new Set(bundle.steps.map(({ reference }) => reference.policy));
  // A policy that no Step runs yet is the likeliest.
  return bundle.policies
    .toSorted((a, b) => Number(used.has(a)) - Number(used.has(b)))
    .map(({ name, type }) => ({ label: name, kind: PolicyIcon, detail: type }));
}

/** By the end of the path to the element or attribute whose whole text is a name. */
const WHOLE_NAMES: [RegExp, (site: CompletionSite) => Candidate[]][] = [
  [/Step\/Name$|@stepName$/, policyCandidates],
  [/RouteRule\/TargetEndpoint$/, ({ bundle }) => bundle.targets.map(({ name }) => ({ label: name, kind: Interface }))],
  [/.\/SharedFlowBundle$/, ({ session }) => session.sharedFlowNames().map((label) => ({ label, kind: Module }))],
  [/\/(?:ResourceURL|IncludeURL|OASResource)$/, resourceCandidates],
  [new RegExp(`^${STRICT_TYPE}/Attributes/Attribute/@name$`), tokenAttributeCandidates],
];

/** Whether the whole text at the path, such as `Step/Name` or `Quota/Identifier/@ref`, is a name that can be offered. */
export function takesName(path: string, declaration: Declaration): boolean {
  const { kind } = shapeOf(declaration);
  return WHOLE_NAMES.some(([place]) => place.test(path)) || kind === 'VariableName' || kind === 'MessageName';
}

export function completeNames(site: CompletionSite, typing: Typing): Completions | undefined {
  if (typing.kind !== 'text' && typing.kind !== 'value') return undefined;
  const { around, typed } = typing;
  const attribute = typing.kind === 'value' ? typing.attribute : undefined;
  const elements = [...around.map(({ name }) => name), ...(typing.kind === 'value' ? [typing.element] : [])];
  const path = elements.join('/') + (attribute === undefined ? '' : `/@${attribute}`);
  const choose = WHOLE_NAMES.find(([place]) => place.test(path))?.[1];
  if (choose)
    return { typed: wordBefore(typed, /[^\r\n]/).trimStart(), rest: /[^<>"'\r\n]*/y, candidates: choose(site) };
  if (path.endsWith('/Condition')) return completeInCondition(site, typing);
  if (path.endsWith('/Source') && variableFactsOf(elements[0] ?? '').runs) return completeInScript(site, typed);

  const declaration = declarationAlong(elements);
  const declared =
    declaration && attribute !== undefined ? shapeOf(declaration).attributes.get(attribute) : declaration;
  const kind = declared && shapeOf(declared).kind;
  if (attribute === 'ref' || VARIABLE_KINDS.has(kind)) return completeVariables(site, typed);
  const body = around.find((_, depth) => {
    const each = declarationAlong(elements.slice(0, depth + 1));
    return each && shapeOf(each).kind === 'TemplateBody';
  });
  if (!body && !kind?.includes('Template')) return undefined;
  const prefix = (body && attributeIn(body.tag, 'variablePrefix')) || '{';
  // Enter often follows the brace that opens an object.
  if (site.trigger === '{' && body && isOutsideJsonStrings(body.tag, typed)) return NOTHING;
  const isInReference =
    typed.includes(prefix) && /^(?:\w+\([^()]*)?[\w.-]*$/.test(typed.slice(typed.lastIndexOf(prefix) + prefix.length));
  if (isInReference) return completeVariables(site, typed);
  return declared && !body && !typed.includes(prefix) && valuesOf(declared).length > 0 ? undefined : NOTHING;
}

/** Whether the payload is JSON, and the text so far ends outside its strings. */
function isOutsideJsonStrings(startTag: string, typed: string): boolean {
  const contentType = attributeIn(startTag, 'contentType');
  const isJson = contentType ? /json/i.test(contentType) : /^\s*(?:<!\[CDATA\[\s*)?[{[]/.test(typed);
  return isJson && typed.replace(/\\./g, '').split('"').length % 2 === 1;
}

export function completeInScript(site: CompletionSite, before: string): Completions | undefined {
  return /\b(?:get|set|remove)Variable\s*\(\s*["'][\w.-]*$/.test(before.slice(-500))
    ? completeVariables(site, before)
    : undefined;
}

/** The custom attributes that the bundle sets or reads elsewhere. */
function tokenAttributeCandidates({ bundle, file, session }: CompletionSite): Candidate[] {
  const barred = new Set(
    [
      ...RESERVED_ATTRIBUTES,
      ...BUILT_IN_FIELDS,
      ...(session.settingsIn(parentOf(file.path))?.settings.reservedAttributes ?? []),
    ].map((name) => name.toLowerCase()),
  );
  const written = bundle.policies
    .filter(({ type }) => TOKEN_POLICY_TYPES.includes(type))
    .flatMap((policy) =>
      policy.file === file
        ? []
        : select(policy, 'Attributes/Attribute/@name').map((node) => valueAt(policy.file.text, node)),
    );
  const read = accessesOf(bundle).reads.flatMap(({ name }) => /^accesstoken\.(.+)/.exec(name)?.[1] ?? []);
  return [...written, ...read]
    .filter((name) => name !== '' && !barred.has(name.toLowerCase()))
    .map((label) => ({ label, kind: Variable }));
}

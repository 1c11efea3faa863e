// Offers what the bundle and its workspace hold: policies, targets, resources, shared flows, faults and variables.
import * as lsp from 'vscode-languageserver/node';
import { faultsReaching, type Occurrence } from '../../analysis/faults/handling';
import { policyFaultNamesOf } from '../../analysis/faults/policy-fault-names';
import { select, valueAt } from '../../analysis/structure/nodes';
import { accessesOf } from '../../analysis/variables/accesses';
import { familiesOf, variableScopeOf } from '../../analysis/variables/scope';
import { builtInNamed, builtInPatterns } from '../../apigee/built-in-variables';
import { causeOfFault } from '../../apigee/fault-causes';
import { failedVariablesOf, faultNames, raisersOf } from '../../apigee/faults';
import { variableFactsOf } from '../../apigee/policy-variables';
import { BUILT_IN_FIELDS, RESERVED_ATTRIBUTES, STRICT_TYPE, TOKEN_POLICY_TYPES } from '../../apigee/token-fields';
import { shapeOf } from '../../apigee/vocabulary';
import { scopeOf } from '../../bundle/policy-lookup';
import { attributeIn, wordBefore, type Typing } from '../../xml/loose-scan';
import { declarationAlong } from '../declarations';
import type { Candidate, CompletionSite, Completions } from './candidates';
import { parentOf } from '../../sources/paths';

const { Function: PolicyIcon, Interface, File: FileIcon, Module, Event: FaultIcon, Variable } = lsp.CompletionItemKind;
const VARIABLE_CHARACTER = /[\w.-]/;
const VARIABLE_REST = /[\w.-]*/y;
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

export function completeNames(site: CompletionSite, typing: Typing): Completions | undefined {
  if (typing.kind !== 'text' && typing.kind !== 'value') return undefined;
  const { around, typed } = typing;
  const attribute = typing.kind === 'value' ? typing.attribute : undefined;
  const elements = [...around.map(({ name }) => name), ...(typing.kind === 'value' ? [typing.element] : [])];
  const path = elements.join('/') + (attribute === undefined ? '' : `/@${attribute}`);
  const choose = WHOLE_NAMES.find(([place]) => place.test(path))?.[1];
  if (choose)
    return { typed: wordBefore(typed, /[^\r\n]/).trimStart(), rest: /[^<>"'\r\n]*/y, candidates: choose(site) };
  if (path.endsWith('/Condition')) return completeInCondition(site, typed);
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
  const isInReference =
    typed.includes(prefix) && /^(?:\w+\([^()]*)?[\w.-]*$/.test(typed.slice(typed.lastIndexOf(prefix) + prefix.length));
  return isInReference ? completeVariables(site, typed) : { typed: '', candidates: [] };
}

export function completeInScript(site: CompletionSite, before: string): Completions | undefined {
  return /\b(?:get|set|remove)Variable\s*\(\s*["'][\w.-]*$/.test(before.slice(-500))
    ? completeVariables(site, before)
    : undefined;
}

function completeInCondition(site: CompletionSite, before: string): Completions {
  const [test, variable = '', quoted, typed = ''] =
    /((?:\w+\.[\w.-]+\.)?\bfault\.name)\s*(?:[!:=]?=|~~?|[a-z]+\s)\s*("?)([\w-]*)$/i.exec(before.slice(-500)) ?? [];
  if (test === undefined)
    return before.split('"').length % 2 === 0 || /[")'>]$/.test(before)
      ? { typed: '', candidates: [] }
      : completeVariables(site, before);
  const closing = quoted && /^[\w-]*"/.test(site.after) ? '' : '"';
  const candidates = faultCandidates(site, variable).map((candidate) => ({
    ...candidate,
    snippet: (quoted ? '' : '"') + candidate.label + closing,
  }));
  return { typed, rest: /[\w-]*/y, candidates };
}

function faultCandidates({ bundle, file }: CompletionSite, variable: string): Candidate[] {
  const own = policyFaultNamesOf(bundle, variable);
  if (own)
    return own.names.map((label) => ({
      label,
      kind: FaultIcon,
      detail: own.policy?.name,
      documentation: causeOfFault(label),
    }));
  const endpoint = bundle.endpoints.find((each) => each.file === file);
  // A shared flow may be called from any rule.
  const faults: Occurrence[] = endpoint
    ? faultsReaching(bundle, endpoint)
    : faultNames.flatMap((name) => raisersOf(name).map(({ fault }) => ({ fault })));
  return faults.map(({ fault: { name, status }, policy }) => ({
    label: name,
    kind: FaultIcon,
    detail: [status, policy?.name].filter(Boolean).join(' '),
    documentation: causeOfFault(name),
  }));
}

function completeVariables({ bundle }: CompletionSite, before: string): Completions {
  const candidate = (pattern: string, detail: string | undefined): Candidate => ({
    label: pattern.replace(/<.*/, ''),
    kind: Variable,
    detail,
  });
  const own = variableScopeOf(bundle)
    .writes.filter(({ name }) => !builtInNamed(name))
    .map(({ name, policy }) => candidate(name, policy && `set by ${policy.name}`));
  const ofPolicies = scopeOf(bundle).policies.flatMap((policy) => {
    const names = familiesOf(policy).flatMap(({ prefix, members }) =>
      (members.length > 0 ? members : ['']).map((member) => prefix.replace('<policy>', () => policy.name) + member),
    );
    return [...names, ...failedVariablesOf(policy.type, policy.name)].map((name) =>
      candidate(name, `set by ${policy.name}`),
    );
  });
  const builtIn = builtInPatterns().map((pattern) => candidate(pattern, builtInNamed(pattern)?.holds));
  const candidates = [...own, ...builtIn, ...ofPolicies].filter(({ label }) => label !== '');
  return { typed: wordBefore(before, VARIABLE_CHARACTER), rest: VARIABLE_REST, candidates };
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

// Finds where a bundle defines and names its policies, targets, resources, shared flows and variables.
import { DESCRIPTOR_ROOTS } from '../../apigee/inert-markup';
import { declaredElementsOf, documentsOf } from '../../bundle/documents';
import type { Bundle, SourceFile } from '../../bundle/model';
import { firstOfEach, memoizeByObject } from '../../collections';
import { matchesOf } from '../../text/match-at';
import { span, type Range } from '../../text/range';
import { nameRange } from '../../xml/tree';
import { resourceUsesOf } from '../resources';
import { select, valueAt, valueRangeOf, type XmlNode } from '../structure/nodes';
import { embeddedPolicyNames } from './embedded-names';
import type { Mention, SymbolKind } from './mention';
import { variableMentions } from './variable-mentions';

export const mentionsIn = memoizeByObject((bundle: Bundle): Mention[] => {
  const all = [
    ...policyMentions(bundle),
    ...endpointMentions(bundle),
    ...resourceMentions(bundle),
    ...targetsInPolicies(bundle),
    ...descriptorMentions(bundle),
    ...embeddedPolicyNames(bundle),
    ...variableMentions(bundle),
  ];
  // A script that several policies run is read once for each.
  return firstOfEach(all, ({ kind, file, range }) => `${kind} ${range.start} ${file.path}`);
});

/** The narrowest first. */
export function mentionsAt(bundle: Bundle, path: string, offset: number): Mention[] {
  return mentionsIn(bundle)
    .filter(({ file, range: { start, end } }) => file.path === path && start < end && start <= offset && offset <= end)
    .sort((a, b) => a.range.end - a.range.start - (b.range.end - b.range.start));
}

export function mentionsOfName(bundle: Bundle, { kind, name }: Pick<Mention, 'kind' | 'name'>): Mention[] {
  return mentionsIn(bundle).filter((each) => each.kind === kind && each.name === name);
}

function written(kind: SymbolKind, role: Mention['role'], file: SourceFile, node: XmlNode): Mention[] {
  const name = valueAt(file.text, node);
  return name === '' ? [] : [{ kind, role, name, file, range: valueRangeOf(file.text, node) }];
}

function writtenAt(kind: SymbolKind, role: Mention['role'], file: SourceFile, path: string): Mention[] {
  return file.roots.flatMap((element) => select({ element }, path)).flatMap((node) => written(kind, role, file, node));
}

/** The name attribute, or the file itself where that is missing, and a DisplayName that repeats it. */
function definitionOf(kind: SymbolKind, name: string, file: SourceFile): Mention[] {
  const [named = { kind, role: 'definition' as const, name, file, range: span(0, 0) }] = writtenAt(
    kind,
    'definition',
    file,
    '@name',
  );
  return [named, ...writtenAt(kind, 'label', file, 'DisplayName').filter((label) => label.name === named.name)];
}

function policyMentions(bundle: Bundle): Mention[] {
  const inSteps = bundle.steps.flatMap(({ name, reference, owner }): Mention | [] =>
    name?.value
      ? {
          kind: 'policy',
          role: 'reference',
          name: reference.policy?.name.trim() ?? name.value,
          file: owner.file,
          range: name.sourceRange(),
        }
      : [],
  );
  const inPolicies = documentsOf(bundle).flatMap((document) =>
    declaredElementsOf(document).flatMap(({ element, shape }) =>
      (shape.constraints ?? [])
        .flatMap(({ namesPolicy: types, at = '.' }) => (types ? select({ element }, at) : []))
        .flatMap((node) => written('policy', 'reference', document.file, node)),
    ),
  );
  return [
    ...bundle.policies.flatMap(({ name, file }) => definitionOf('policy', name, file)),
    ...inSteps,
    ...inPolicies,
  ];
}

function targetsInPolicies(bundle: Bundle): Mention[] {
  return documentsOf(bundle).flatMap((document) =>
    declaredElementsOf(document).flatMap(({ element, shape }) =>
      element.attributes
        .filter(({ name }) => shape.attributes.get(name)?.namesTarget)
        .flatMap((attribute) => written('target', 'reference', document.file, { element, attribute })),
    ),
  );
}

const TARGET_TEST = /\b(?:route\.target|target\.name)\s*(?:[!:=]?=|(?:not ?)?equals|is(?:not)?)\s*"([^"]+)(?=")/gi;

function endpointMentions(bundle: Bundle): Mention[] {
  const { targets, endpoints, conditions, policies, flowFiles, sharedFlowNames } = bundle;
  const toTarget = (file: SourceFile, name: string, range: Range): Mention => ({
    kind: 'target',
    role: 'reference',
    name,
    file,
    range,
  });
  const flow = flowFiles.find(({ kind }) => kind === 'shared-flow');
  return [
    ...targets.flatMap(({ name, file }) => definitionOf('target', name, file)),
    ...endpoints.flatMap(({ file, routeRules }) =>
      routeRules.flatMap(({ target }) => (target?.value ? toTarget(file, target.value, target.sourceRange()) : [])),
    ),
    ...conditions.flatMap(({ owner, text }) =>
      matchesOf(TARGET_TEST, text.value).map(({ 0: test, 1: name = '', index }) =>
        toTarget(owner.file, name, text.sourceRange(span(index + test.length - name.length, name.length))),
      ),
    ),
    ...policies.flatMap(({ file }) => writtenAt('shared-flow', 'reference', file, 'SharedFlowBundle')),
    ...sharedFlowNames.slice(0, 1).flatMap((name): Mention | [] => {
      const [root] = flow?.file.roots ?? [];
      return flow && root
        ? { kind: 'shared-flow', role: 'definition', name, file: flow.file, range: nameRange(root) }
        : [];
    }),
  ];
}

function resourceMentions(bundle: Bundle): Mention[] {
  return [
    ...bundle.resources.map(({ type, name, blank }): Mention => ({
      kind: 'resource',
      role: 'definition',
      name: `${type}://${name}`,
      file: blank,
      range: span(0, 0),
    })),
    ...resourceUsesOf(bundle).flatMap(({ file, element }) => written('resource', 'reference', file, { element })),
  ];
}

/** Where a descriptor, and the manifest of an export, list each kind. */
const LISTS: [SymbolKind, string][] = [
  ['policy', 'Policies/Policy'],
  ['policy', 'Policies/VersionInfo/@resourceName'],
  ['target', 'TargetEndpoints/TargetEndpoint'],
  ['target', 'TargetEndpoints/VersionInfo/@resourceName'],
  ['resource', 'Resources/Resource'],
];

function descriptorMentions({ files, sharedFlowNames }: Bundle): Mention[] {
  return files
    .filter(({ roots: [root] }) => root && DESCRIPTOR_ROOTS.includes(root.name))
    .flatMap((file) => [
      ...LISTS.flatMap(([kind, path]) => writtenAt(kind, 'label', file, path)),
      ...writtenAt('shared-flow', 'label', file, '@name').filter(({ name }) => sharedFlowNames.includes(name)),
    ]);
}

// Merges what the XSDs and the constraints find into one defect for each mistake, and gives each to its rule.
import { policyTypes } from '../../apigee/faults';
import { CONTROL_ELEMENTS } from '../../apigee/flows';
import { DEFAULT_SETTINGS } from '../../apigee/inert-markup';
import { STRICT_TYPE } from '../../apigee/token-fields';
import { documentsOf, isStub, type DeclaredDocument } from '../../bundle/documents';
import type { Bundle, SourceFile } from '../../bundle/model';
import { groupBy, memoizeByObject } from '../../collections';
import type { Range } from '../../text/range';
import { sameIgnoringCase } from '../../text/similar';
import { plainTextOf } from '../../xml/text';
import { childOf, type XmlAttribute, type XmlElement } from '../../xml/tree';
import { breachesOf, dependsOnBundle, type Breach } from './constraints';
import type { Defect, Mismatch } from './defect';
import { describeBreach } from './describe-breach';
import { exemptionFor, repeatsDefault } from './inertness';
import { mismatchesOf, standsFor } from './mismatches';
import { stepNamesIn } from './moves';
import { select, type XmlNode } from './nodes';

export const defectsOf = memoizeByObject((bundle: Bundle): Map<string, Defect[]> => {
  const documents = documentsOf(bundle).filter(({ file }) => file.selected);
  return groupBy(
    documents.flatMap((document) => defectsIn(bundle, document)),
    ({ rule }) => rule,
  );
});

/** Documents that are sound whatever else the bundle holds, which an editor's next run need not check again. */
const flawless = new WeakSet<DeclaredDocument>();

function defectsIn(bundle: Bundle, document: DeclaredDocument): Defect[] {
  const { file, root } = document;
  const strict = root.name === STRICT_TYPE;
  if (flawless.has(document)) return [];
  const allMismatches = mismatchesOf(document, strict);
  const breaches = breachesOf(bundle, document);
  if (allMismatches.length + breaches.length === 0) {
    if (!dependsOnBundle(document)) flawless.add(document);
    return [];
  }
  const mismatches = new UnclaimedMismatches(allMismatches);
  const defects: Defect[] = [];
  const reported = new Set<string>();

  for (const breach of breaches) {
    const { constraint, node, lacks } = breach;
    if (constraint.platform === 'edge' && bundle.external.profile !== 'edge') continue;
    if (isLeftToBuild(bundle, breach.empty ?? node)) continue;
    if (constraint.schemaValue && !mismatches.valueAt(node)) continue;
    // A node gets one finding, or one for each part that it lacks.
    const nodeKey = `${(node.attribute ?? node.element).start} `;
    const key = nodeKey + (lacks?.join() ?? '');
    if (reported.has(key) || reported.has(nodeKey)) continue;
    reported.add(key);
    const defect = describeBreach(bundle, document, breach, mismatches.claimFor(breach));
    if (defect) defects.push(defect);
  }
  for (const mismatch of mismatches.left()) {
    const rule = strict ? strictRuleFor(mismatch) : ruleFor(document, mismatch);
    if (rule === undefined) continue;
    const harmless = strict ? undefined : (mismatch.harmless ?? exemptionFor(document, mismatch));
    // The strict type is held to its XSD however a value is spelt.
    const value =
      strict && mismatch.value !== undefined && !bundle.build.replaces(mismatch.value) ? undefined : mismatch.value;
    defects.push({
      ...mismatch,
      file,
      rule,
      harmless,
      value,
      fix: isSafeToFix(mismatch, strict) ? mismatch.fix : undefined,
      ...(!strict && hidesLivePart(document, mismatch) ? asStructureError(document, mismatch) : {}),
    });
  }
  return defects;
}

/** A fix would make an ignored setting take effect, so only the strict type and attributes at their default are fixed. */
function isSafeToFix({ node: { attribute } }: Mismatch, strict: boolean): boolean {
  return attribute && DEFAULT_SETTINGS.has(attribute.name.toLowerCase()) ? repeatsDefault(attribute) : strict;
}

function isLeftToBuild(bundle: Bundle, { element }: XmlNode): boolean {
  return element.children.length === 0 && bundle.project?.replaces(element) === true;
}

/** The mismatches of a document, from which each breach takes those that are the same mistake. */
class UnclaimedMismatches {
  private readonly unclaimed: Set<Mismatch>;
  private readonly byNode: Map<XmlElement | XmlAttribute, Mismatch[]>;
  private readonly byIntended: Map<string | undefined, Mismatch[]>;

  constructor(all: readonly Mismatch[]) {
    this.unclaimed = new Set(all);
    this.byNode = groupBy(all, ({ node }) => node.attribute ?? node.element);
    this.byIntended = groupBy(
      all.filter(({ kind }) => kind !== 'missing'),
      ({ intended }) => intended,
    );
  }

  left(): Iterable<Mismatch> {
    return this.unclaimed;
  }

  valueAt(node: XmlNode): Mismatch | undefined {
    return this.at(node).find(({ kind }) => kind === 'value');
  }

  /** Returns the one that best explains the breach. */
  claimFor({ node, lacks, constraint }: Breach): Mismatch | undefined {
    // What is forbidden often stands in the place of something that is then missing.
    const replaced = constraint.forbid ? [node, ...select(node, '..')].flatMap((each) => this.at(each)) : [];
    const same = lacks
      ? this.explaining(node, lacks)
      : [
          ...this.at(node).filter(({ kind }) => kind !== 'missing'),
          ...replaced.filter(({ kind }) => kind === 'missing'),
        ];
    for (const mismatch of same) this.unclaimed.delete(mismatch);
    return same.find(({ kind }) => kind !== 'missing');
  }

  private at({ element, attribute }: XmlNode): Mismatch[] {
    return this.byNode.get(attribute ?? element) ?? [];
  }

  /** What is lacking may be misspelt, misplaced or written as bare text, at any step of its path. */
  private explaining(node: XmlNode, lacks: string[]): Mismatch[] {
    return lacks.flatMap((path) => {
      const steps = path === '.' ? ['@ref'] : path.split('/');
      return steps.flatMap((name, depth) =>
        select(node, ['.', ...steps.slice(0, depth)].join('/')).flatMap((owner) => [
          ...(this.byIntended.get(name) ?? [])
            .slice(0, MAX_CANDIDATES)
            .filter((stray) => standsFor(stray, owner.element)),
          ...this.at(owner).filter(
            ({ kind, intended }) => kind === 'stray-text' || (kind === 'missing' && intended === name),
          ),
        ]),
      );
    });
  }
}

const MAX_CANDIDATES = 100;

/** policy-name reports what is wrong with a policy's name. */
function strictRuleFor({ node, kind, intended }: Mismatch): string | undefined {
  const isAboutName = kind === 'missing' ? intended === '@name' : node.attribute?.name === 'name';
  return !node.element.parent && isAboutName ? undefined : 'policy-schema';
}

function ruleFor({ source, root }: DeclaredDocument, { kind, node, intended }: Mismatch): string | undefined {
  const { element, attribute } = node;
  const isPolicy = policyTypes.has(root.name);
  if (isPolicy && element === root && (intended === '@name' || attribute?.name === 'name')) return undefined;
  if (kind === 'missing' || kind === 'value') return 'doubtful-value';
  if (attribute || kind === 'stray-text') return 'ignored-element';
  // misplaced-fault-rules reports this one.
  if (element.name === 'DefaultFaultRule' && element.parent?.name === 'FaultRules') return undefined;
  const isControl = !isPolicy && kind !== 'repeated' && kind !== 'misspelt' && CONTROL_ELEMENTS.has(element.name);
  return isControl && decidesSomething(source, element) ? 'endpoint-structure' : 'ignored-element';
}

/** A misspelt tag, a stray wrapper or a lost <Step> tag keeps Apigee from seeing a Step, a Condition or a route. */
function hidesLivePart({ source, root }: DeclaredDocument, { kind, node, intended = '', home }: Mismatch): boolean {
  const { element, attribute } = node;
  if (attribute || policyTypes.has(root.name) || CONTROL_ELEMENTS.has(element.name) || isStub(source, element))
    return false;
  if (kind === 'misspelt') return CONTROL_ELEMENTS.has(intended) && decidesSomething(source, element, intended);
  return kind === 'misplaced' && ((intended === 'Name' && home === 'Step') || decidesSomething(source, element));
}

/** Only a warning if the endpoint also runs the same Steps from the right place. */
function asStructureError({ source, root }: DeclaredDocument, { node, intended }: Mismatch): Partial<Defect> {
  const twin = childOf(node.element.parent ?? root, intended ?? '');
  const hidden = stepNamesIn(source, node.element);
  const isUnsure =
    twin !== undefined && hidden.length > 0 && hidden.every((name) => stepNamesIn(source, twin).includes(name));
  return { rule: 'endpoint-structure', formerly: [{ rule: 'ignored-element' }], isUnsure };
}

function decidesSomething(source: string, element: XmlElement, name = element.name): boolean {
  if (sameIgnoringCase(name, 'Step') || sameIgnoringCase(name, 'RouteRule')) return true;
  if (sameIgnoringCase(name, 'Condition')) return plainTextOf(source, element) !== '';
  return element.children.some((child) => decidesSomething(source, child));
}

const refusalsByFile = memoizeByObject((bundle: Bundle) =>
  groupBy(defectsOf(bundle).get('deployment-error') ?? [], ({ file }) => file),
);

/** Whether the element has a deployment error already, beside which a lesser finding would be noise. */
export function isRefused(bundle: Bundle, file: SourceFile, { start, end }: Range): boolean {
  return (
    refusalsByFile(bundle)
      .get(file)
      ?.some(({ range }) => range.start >= start && range.start < end) ?? false
  );
}

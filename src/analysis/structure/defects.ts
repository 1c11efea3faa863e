// Merges what the XSDs and the constraints find into one defect for each mistake.
import { DEFAULT_SETTINGS } from '../../apigee/inert-markup';
import { STRICT_TYPE } from '../../apigee/token-fields';
import { documentsOf, type DeclaredDocument } from '../../bundle/documents';
import type { Bundle, SourceFile } from '../../bundle/model';
import { groupBy, memoizeByObject } from '../../collections';
import type { Range } from '../../text/range';
import type { XmlAttribute, XmlElement } from '../../xml/tree';
import { breachesOf, dependsOnBundle, type Breach } from './constraints';
import type { Defect, Mismatch } from './defect';
import { describeBreach } from './describe-breach';
import { exemptionFor, repeatsDefault } from './inertness';
import { asStructureError, categoryFor, hidesLivePart, ruleFor, strictRuleFor } from './mismatch-rules';
import { mismatchesOf, standsFor } from './mismatches';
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
      category: categoryFor(document, rule, mismatch),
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

/** The mismatches of a document. Each breach claims those that are the same mistake, so that it is reported once. */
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

  /** Claims the mismatches that are the same mistake as the breach, and returns the one that best explains it. */
  claimFor({ node, lacks, constraint }: Breach): Mismatch | undefined {
    // A forbidden element often stands in place of a required one, which is then missing too.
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

const refusalsByFile = memoizeByObject((bundle: Bundle) =>
  groupBy(defectsOf(bundle).get('deployment-error') ?? [], ({ file }) => file),
);

/** Whether the element already has a deployment error, which makes a lesser finding on it noise. */
export function isRefused(bundle: Bundle, file: SourceFile, { start, end }: Range): boolean {
  return (
    refusalsByFile(bundle)
      .get(file)
      ?.some(({ range }) => range.start >= start && range.start < end) ?? false
  );
}

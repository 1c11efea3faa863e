// Checks the constraints in schemas/constraints/ against a document.
import type { Constraint } from '../../apigee/constraint';
import { declaredElementsOf, type DeclaredDocument } from '../../bundle/documents';
import type { Bundle } from '../../bundle/model';
import { scopeOf } from '../../bundle/policy-lookup';
import { groupBy, memoizeByObject } from '../../collections';
import { limits } from '../../limits';
import { hasPlaceholder } from '../../text/placeholders';
import type { Range } from '../../text/range';
import { closest } from '../../text/similar';
import { didYouMean, list, quote } from '../../text/words';
import { FORMATS } from './formats';
import {
  applies,
  isFilled,
  isTemplated,
  matchesWhole,
  nameRangeOf,
  rootOf,
  select,
  subjectOf,
  tag,
  valueAt,
  valueRangeOf,
  type XmlNode,
} from './nodes';

/** A constraint that does not hold at a node. */
export interface Breach {
  constraint: Constraint;
  node: XmlNode;
  /** For a constraint that needs something: the paths, any of which would do. */
  lacks?: string[];
  range: Range;
  /** What is wrong, without its full stop, and how to fix it. With `schemaValue` the XSD's own words are used. */
  claim: string;
  advice: string;
  isCaseOnly?: boolean;
  /** The value that is wrong. */
  value?: string;
  /** What is needed and present, but has no value. */
  empty?: XmlNode;
}

type Wording = Pick<Breach, 'range' | 'claim' | 'advice' | 'isCaseOnly'> &
  Partial<Pick<Breach, 'node' | 'lacks' | 'empty' | 'value'>>;

export function breachesOf(bundle: Bundle, document: DeclaredDocument): Breach[] {
  const { source } = document;
  const breaches: Breach[] = [];
  declaredElementsOf(document).forEach(({ element, shape }) => {
    if (!shape.constraints) return;
    for (const { at, constraints } of groupedByPath(shape.constraints)) {
      const nodes = select({ element }, at);
      if (nodes.length === 0) continue;
      for (const constraint of constraints) {
        for (const node of constraint.unique ? repeatedValues(source, nodes) : nodes) {
          const wording = applies(source, node, constraint) ? check(bundle, source, node, constraint) : undefined;
          if (wording && !dependsOnBuild(source, node, constraint)) breaches.push({ constraint, node, ...wording });
        }
      }
    }
  });
  return breaches;
}

export function dependsOnBundle(document: DeclaredDocument): boolean {
  return declaredElementsOf(document).some(
    ({ shape }) => shape.constraints !== undefined && looksBeyondFile(shape.constraints),
  );
}

const looksBeyondFile = memoizeByObject((all: readonly Constraint[]) => all.some((each) => each.namesPolicy));

/** Consecutive constraints with the same `at` share one search. Their order stays, since the first breach is reported. */
const groupedByPath = memoizeByObject((all: readonly Constraint[]) => {
  const places: { at: string; constraints: Constraint[] }[] = [];
  for (const constraint of all) {
    const { at = '.' } = constraint;
    if (places.at(-1)?.at !== at) places.push({ at, constraints: [] });
    places.at(-1)?.constraints.push(constraint);
  }
  return places;
});

function repeatedValues(source: string, nodes: XmlNode[]): XmlNode[] {
  if (nodes.length < 2) return [];
  return [...groupBy(nodes, (node) => valueAt(source, node))].flatMap(([value, same]) =>
    value === '' ? [] : same.slice(1),
  );
}

/** Whether a template may add or drop the elements that the constraint is about. */
function dependsOnBuild(
  source: string,
  { element }: XmlNode,
  { when, unless, needs, needsValue, exclusive, unique }: Constraint,
): boolean {
  const isAboutOthers = [when, unless, needs, needsValue, exclusive, unique].some((part) => part !== undefined);
  const children = needs === undefined && needsValue === undefined ? [] : element.children;
  const containers = [element.parent, rootOf(element), ...children].filter((each) => each?.children.length);
  return isAboutOthers && [element, ...containers].some((each) => isTemplated(source, each));
}

function check(bundle: Bundle, source: string, node: XmlNode, constraint: Constraint): Wording | undefined {
  const { needs, needsValue, exclusive, forbid, accept, schemaValue, unique } = constraint;
  const needed = needs ?? needsValue;
  if (needed !== undefined)
    return checkNeed(source, node, Array.isArray(needed) ? needed : [needed], needsValue !== undefined);
  if (exclusive) return checkExclusive(source, node, exclusive);
  if (forbid || accept || schemaValue) return { range: nameRangeOf(node), claim: '', advice: '' };

  const value = valueAt(source, node);
  if (value === '' || hasPlaceholder(value)) return undefined;
  const claims = unique
    ? { claim: `${subjectOf(node)} repeats ${quote(value)}`, advice: 'Change one of the two.' }
    : checkValue(bundle, node, value, constraint);
  return claims && { range: valueRangeOf(source, node), value, ...claims };
}

function describePath(path: string): string {
  return path
    .split('/')
    .map((step) => (step.startsWith('@') ? `${step.slice(1)} attribute` : tag(step)))
    .reverse()
    .join(' in ');
}

function checkNeed(source: string, node: XmlNode, lacks: string[], mustBeFilled: boolean): Wording | undefined {
  if (lacks.some((path) => select(node, path).some((each) => !mustBeFilled || isFilled(source, each))))
    return undefined;
  const [empty] = lacks.flatMap((path) => select(node, path));
  if (empty)
    return {
      range: nameRangeOf(empty),
      lacks,
      empty,
      claim: `${subjectOf(empty)} is empty`,
      advice: 'Fill it in.',
    };
  const claim = `${subjectOf(node)} has no ${list(lacks.map(describePath), 'or')}`;
  return { range: nameRangeOf(node), lacks, claim, advice: lacks.length > 1 ? 'Add one.' : 'Add it.' };
}

function checkExclusive(source: string, node: XmlNode, paths: string[]): Wording | undefined {
  const filled: { path: string; each: XmlNode }[] = [];
  for (const path of paths) {
    const each = select(node, path).find((candidate) => isFilled(source, candidate));
    if (each) filled.push({ path, each });
  }
  const [first, second] = filled;
  if (!first || !second) return undefined;
  const claim = `${subjectOf(node)} takes either ${describePath(first.path)} or ${describePath(second.path)}, not both`;
  return { node: second.each, range: nameRangeOf(second.each), claim, advice: 'Delete one.' };
}

function checkValue(
  bundle: Bundle,
  node: XmlNode,
  value: string,
  constraint: Constraint,
): Omit<Wording, 'range'> | undefined {
  const { matches, expects = '', format, namesPolicy } = constraint;
  if (namesPolicy) return checkPolicyName(bundle, value, namesPolicy);
  if (format) {
    const problem = value.length > limits.conditionLength ? undefined : FORMATS[format](value, node.element);
    if (problem === undefined) return undefined;
    const [reason = '', ...advice] = problem.split(/(?<=[^.])\. (?=[A-Z])/);
    return {
      claim: `${subjectOf(node)} cannot be ${quote(value)}: ${reason.replace(/\.$/, '')}`,
      advice: advice.join('. '),
    };
  }
  if (value.length > limits.checkedValueLength) return undefined;
  if (isAllowed(value, constraint)) return undefined;
  return {
    claim: `${subjectOf(node)} is ${quote(value)}, but must be ${expects}`,
    advice: /^\{[\w.-]+\}$/.test(value) ? 'Braces read no variable here.' : '',
    isCaseOnly: matches !== undefined && matchesWhole(matches, value, true),
  };
}

function isAllowed(value: string, { atMost, rejects, matches = '', ignoreCase }: Constraint): boolean {
  if (atMost !== undefined) return Number.isNaN(Number(value)) || Number(value) <= atMost;
  return rejects === undefined ? matchesWhole(matches, value, ignoreCase) : !matchesWhole(rejects, value, ignoreCase);
}

function checkPolicyName(bundle: Bundle, name: string, types: string[]): Omit<Wording, 'range'> | undefined {
  const { policies, complete } = scopeOf(bundle);
  const names = policies.filter(({ type }) => types.includes(type)).map((policy) => policy.name);
  // A shared flow may name a policy of whichever proxy calls it.
  if (!complete || bundle.endpoints.length === 0 || names.includes(name) || bundle.external.hasPolicy(name))
    return undefined;
  const advice = didYouMean(
    closest(name, names),
    'Name one, or list it under "external.policies" if a flow hook runs it.',
  ).trim();
  return { claim: `No ${list(types, 'or')} policy of this bundle is named ${quote(name)}`, advice };
}

// Finds elements and attributes by the paths that constraints are written in, and tests them.
import type { Constraint, Tests } from '../../apigee/constraint';
import { memoizeByText } from '../../collections';
import { limits } from '../../limits';
import { hasPlaceholder } from '../../text/placeholders';
import { span, type Range } from '../../text/range';
import { shorten } from '../../text/words';
import { plainTextOf, textOf } from '../../xml/text';
import { attributeOf, nameRange, valueRange, type XmlAttribute, type XmlElement } from '../../xml/tree';

/** An element, or one of its attributes. */
export interface XmlNode {
  element: XmlElement;
  attribute?: XmlAttribute;
}

/** Adds the nodes that a path leads to from the start. */
type Selector = (start: XmlNode, found: XmlNode[]) => void;

const selectorFor = memoizeByText((path) =>
  path.split('/').reduceRight<Selector>(
    (rest, step) => stepInto(step, rest),
    (node, found) => found.push(node),
  ),
);

function stepInto(step: string, rest: Selector): Selector {
  if (step === '.') return rest;
  if (step === '') return ({ element }, found) => rest({ element: rootOf(element) }, found);
  if (step === '..')
    return ({ element, attribute }, found) =>
      rest({ element: attribute ? element : (element.parent ?? element) }, found);
  const names = step.replaceAll('@', '').split('|');
  return step.startsWith('@')
    ? ({ element }, found) =>
        element.attributes.forEach((attribute) => names.includes(attribute.name) && rest({ element, attribute }, found))
    : ({ element }, found) =>
        element.children.forEach(
          (child) => names.includes(child.name) && !child.isOverridden && rest({ element: child }, found),
        );
}

export function select(start: XmlNode, path: string): XmlNode[] {
  const found: XmlNode[] = [];
  selectorFor(path)(start, found);
  return found;
}

export function rootOf(element: XmlElement): XmlElement {
  return element.parent ? rootOf(element.parent) : element;
}

export function valueAt(source: string, { element, attribute }: XmlNode): string {
  return attribute ? attribute.value.trim() : plainTextOf(source, element);
}

/** Editors write empty elements and `ref=""`, which mean the same as none. */
export function isFilled(source: string, node: XmlNode): boolean {
  if (valueAt(source, node) !== '') return true;
  const { element, attribute } = node;
  const saysSomething = (child: XmlElement): boolean =>
    child.attributes.some(({ value }) => value.trim() !== '') || isFilled(source, { element: child });
  return !attribute && (element.children.some(saysSomething) || Boolean(attributeOf(element, 'ref')?.value.trim()));
}

export function nameRangeOf({ element, attribute }: XmlNode): Range {
  return attribute ? span(attribute.start, attribute.name.length) : nameRange(element);
}

export function valueRangeOf(source: string, { element, attribute }: XmlNode): Range {
  if (attribute) return valueRange(attribute);
  const text = textOf(source, element);
  return text.value === '' ? nameRange(element) : text.sourceRange();
}

export function tag(name: string): string {
  return `<${shorten(name)}>`;
}

/** How a sentence that opens with the node names it. */
export function subjectOf({ element, attribute }: XmlNode): string {
  return attribute ? `The ${shorten(attribute.name)} attribute of ${tag(element.name)}` : tag(element.name);
}

const patternOf = memoizeByText((source) => new RegExp(`^(?:${source})$`, 's'));
const caselessPatternOf = memoizeByText((source) => new RegExp(`^(?:${source})$`, 'is'));

export function matchesWhole(pattern: string, text: string, ignoreCase = false): boolean {
  return (ignoreCase ? caselessPatternOf : patternOf)(pattern).test(text);
}

/** Whether all of `when` hold and none of `unless`. False if a build placeholder leaves one of them undecided. */
export function applies(source: string, node: XmlNode, { when, unless }: Pick<Constraint, 'when' | 'unless'>): boolean {
  for (const path in when) if (passes(source, node, path, when[path]) !== true) return false;
  for (const path in unless) if (passes(source, node, path, unless[path]) !== false) return false;
  return true;
}

function passes(source: string, start: XmlNode, path: string, test: Tests[string] | undefined): boolean | undefined {
  const nodes = select(start, path);
  if (typeof test !== 'string') return nodes.length > 0 === test;
  if (nodes.length === 0) return false;
  if (test === 'filled') return nodes.some((node) => isFilled(source, node));
  const values = nodes.map((node) => valueAt(source, node).slice(0, limits.checkedValueLength));
  return values.some(hasPlaceholder) ? undefined : values.some((value) => matchesWhole(test, value));
}

/** The build may add or drop the children of such an element. */
export function isTemplated(source: string, element: XmlElement | undefined): boolean {
  return element !== undefined && hasPlaceholder(plainTextOf(source, element));
}

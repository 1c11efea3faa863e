import { lastIndexUpTo } from '../collections';
import { span, type Range } from '../text/range';

/** The range runs from the name to the closing quote. */
export interface XmlAttribute extends Range {
  name: string;
  value: string;
  valueStart: number;
}

export interface XmlElement extends Range {
  name: string;
  attributes: XmlAttribute[];
  children: XmlElement[];
  parent: XmlElement | undefined;
  /** False when its own text is sure to be blank. */
  mayHoldText: boolean;
  /** Between the start tag and the end tag; both equal `end` for `<a/>`. */
  contentStart: number;
  contentEnd: number;
  /** A later sibling has the same name, and only one may. Apigee takes the last, so look-ups pass over this one. */
  isOverridden?: true;
}

/** An element, or a whole file. */
export type Container = Pick<XmlElement, 'children' | 'contentStart' | 'contentEnd'>;

export interface XmlComment extends Range {
  text: string;
}

/** Why a file has no tree. */
export interface ReadProblem {
  kind: 'syntax' | 'limit';
  range: Range;
  message: string;
  suggestion?: string;
  /** Where the parser stopped, when the cause lies before that. */
  noticedAt?: Range;
}

export type SyntaxCause = Omit<ReadProblem, 'kind'>;

export function attributeOf(element: XmlElement, name: string): XmlAttribute | undefined {
  return element.attributes.find((attribute) => attribute.name === name);
}

export function childOf(element: XmlElement, name: string): XmlElement | undefined {
  return element.children.find((child) => child.name === name && !child.isOverridden);
}

export function childrenOf(element: XmlElement, name: string): XmlElement[] {
  return element.children.filter((child) => child.name === name && !child.isOverridden);
}

/** The first child of that name, though a later one may override it. */
export function firstChildOf(element: XmlElement, name: string): XmlElement | undefined {
  return element.children.find((child) => child.name === name);
}

export function isInside({ parent }: XmlElement, name: string): boolean {
  return parent !== undefined && (parent.name === name || isInside(parent, name));
}

export function visitElements(element: XmlElement, visit: (element: XmlElement) => void): void {
  visit(element);
  for (const child of element.children) visitElements(child, visit);
}

export function nameRange(element: XmlElement): Range {
  return span(element.start + 1, element.name.length);
}

export function startTagRange(element: XmlElement): Range {
  return { start: element.start, end: element.contentStart };
}

/** The value between its quotes, or the whole attribute when the value is empty. */
export function valueRange(attribute: XmlAttribute): Range {
  const end = attribute.end - 1;
  return end > attribute.valueStart ? { start: attribute.valueStart, end } : attribute;
}

/** The elements that contain the offset, outermost first. */
export function elementsAt(siblings: readonly XmlElement[], offset: number): XmlElement[] {
  const element = siblings[lastIndexUpTo(siblings, offset, ({ start }) => start)];
  return element && offset < element.end ? [element, ...elementsAt(element.children, offset)] : [];
}

/** An element whose start tag has just been read. It counts as empty until its end tag is. */
export function newElement(
  name: string,
  attributes: XmlAttribute[],
  parent: XmlElement | undefined,
  { start, end }: Range,
): XmlElement {
  return { name, attributes, children: [], parent, mayHoldText: false, start, contentStart: end, contentEnd: end, end };
}

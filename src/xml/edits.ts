// Edits to a document that leave it well-formed.
import { span, type Edit, type Range } from '../text/range';
import { sameIgnoringCase } from '../text/similar';
import { escapeXml } from './text';
import { nameRange, type XmlElement } from './tree';

export function renaming(element: XmlElement, text: string): Edit[] {
  const endTag = element.contentEnd < element.end ? [span(element.contentEnd + '</'.length, element.name.length)] : [];
  return [nameRange(element), ...endTag].map((range) => ({ ...range, text }));
}

/** The renaming, if the new name differs from the element's in letter case alone. */
export function fixNameCase(element: XmlElement, text: string | undefined): Edit[] | undefined {
  return text !== undefined && sameIgnoringCase(element.name, text) ? renaming(element, text) : undefined;
}

/** With the line, where the range has one to itself. */
export function removal(source: string, { start, end }: Range): Edit {
  const indent = lineStartAt(source, start).length;
  const endsLine = /^[ \t]*[\r\n]/.test(source.slice(end, end + MAX_INDENT_LENGTH));
  return { start: endsLine ? start - indent : start, end, text: '' };
}

const MAX_INDENT_LENGTH = 200;

/** Takes the tags away and keeps their content. */
export function unwrapping(source: string, { start, contentStart, contentEnd, end }: XmlElement): Edit[] {
  return [removal(source, { start, end: contentStart }), removal(source, { start: contentEnd, end })];
}

export function addingAttribute({ start, name }: XmlElement, attribute: string, value: string): Edit {
  return { ...span(start + '<'.length + name.length, 0), text: ` ${attribute}="${escapeXml(value)}"` };
}

/** Puts the markup into `parent`, as near to the offset as its children allow, and on a line of its own where they have one. */
export function insertion(source: string, parent: XmlElement, near: number, markup: (layout: Layout) => string): Edit {
  const { outer, ...layout } = layoutInside(source, parent);
  const text = layout.lineStart + markup(layout);
  if (parent.contentStart === parent.end)
    return { ...span(parent.end - '/>'.length, 2), text: `>${text}${outer}</${parent.name}>` };
  const before = parent.children.findLast(({ start }) => start < near);
  const isBlank = parent.contentStart === parent.contentEnd;
  return { ...span(before?.end ?? parent.contentStart, 0), text: isBlank ? text + outer : text };
}

export interface Layout {
  /** The line break and indent before a child; empty where the children share a line. */
  lineStart: string;
  /** What one more level adds to that. */
  step: string;
}

/** The line break and indent before the offset; empty unless it is the first on its line. */
export function lineStartAt(source: string, offset: number): string {
  return /\r?\n[ \t]*$/.exec(source.slice(Math.max(0, offset - MAX_INDENT_LENGTH), offset))?.[0] ?? '';
}

function layoutInside(source: string, element: XmlElement): Layout & { outer: string } {
  const [child] = element.children;
  const outer = lineStartAt(source, element.start);
  const step = /\n([ \t]+)</.exec(source)?.[1] ?? '  ';
  const lineStart = child ? lineStartAt(source, child.start) : outer && outer + step;
  return { outer, lineStart, step: lineStart && step };
}

export function inOrder(...edits: Edit[]): Edit[] {
  return edits.sort((a, b) => a.start - b.start || a.end - b.end);
}

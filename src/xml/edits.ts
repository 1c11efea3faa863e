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
export function mendNameCase(element: XmlElement, text: string | undefined): Edit[] | undefined {
  return text !== undefined && sameIgnoringCase(element.name, text) ? renaming(element, text) : undefined;
}

/** With the line, where the range has one to itself. */
export function removal(source: string, { start, end }: Range): Edit {
  const indent = /\r?\n[ \t]*$/.exec(source.slice(Math.max(0, start - LONGEST_INDENT), start))?.[0].length ?? 0;
  const endsLine = /^[ \t]*[\r\n]/.test(source.slice(end, end + LONGEST_INDENT));
  return { start: endsLine ? start - indent : start, end, text: '' };
}

const LONGEST_INDENT = 200;

/** Takes the tags away and keeps their content. */
export function unwrapping(source: string, { start, contentStart, contentEnd, end }: XmlElement): Edit[] {
  return [removal(source, { start, end: contentStart }), removal(source, { start: contentEnd, end })];
}

export function addingAttribute({ start, name }: XmlElement, attribute: string, value: string): Edit {
  return { ...span(start + '<'.length + name.length, 0), text: ` ${attribute}="${escapeXml(value)}"` };
}

/** Puts the markup into `parent`, as near to the offset as its children allow. */
export function insertion(parent: XmlElement, near: number, markup: string): Edit {
  if (parent.contentStart === parent.end)
    return { ...span(parent.end - '/>'.length, 2), text: `>${markup}</${parent.name}>` };
  const before = parent.children.findLast(({ start }) => start < near);
  return { ...span(before?.end ?? parent.contentStart, 0), text: markup };
}

export function inOrder(...edits: Edit[]): Edit[] {
  return edits.sort((a, b) => a.start - b.start || a.end - b.end);
}

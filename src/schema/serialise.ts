// Writes a tree for libxml2: one start tag a line, since a line number is all that libxml2 says of a place.
import { shapeOf, type Shape } from '../apigee/vocabulary';
import { memoizeByText } from '../collections';
import { blankPlaceholders } from '../text/placeholders';
import { escapeXml, plainTextOf } from '../xml/text';
import type { XmlElement } from '../xml/tree';
import type { SchemaDocument } from './document';

export interface Serialised {
  /** Each start tag follows a line end. */
  xml: string;
  elementsByLine: XmlElement[];
}

/** libxml2 would want a prefix declared; the XSD rejects the name either way. */
export function plainName(name: string): string {
  return name.replaceAll(':', '_');
}

const tagsOf = memoizeByText((name) => ({ start: `\n<${name}>`, end: `</${name}>` }));

const NAMESPACE_ATTRIBUTE = /^(?:xmlns(?:$|:)|xsi:|xml:)|:(?:noNamespaceS|s)chemaLocation$/;

/** What the XSD cannot reject is left out: free text, and the inside of a payload. */
export function serialise({ source, root, declaration }: SchemaDocument, omitted: ReadonlySet<XmlElement>): Serialised {
  const elementsByLine: XmlElement[] = [];
  let xml = '';
  const write = (element: XmlElement, shape: Shape | undefined): void => {
    // A declared name has no prefix.
    const name = shape ? element.name : plainName(element.name);
    elementsByLine.push(element);
    const tags = tagsOf(name);
    xml += shape && element.attributes.length > 0 ? `\n<${name}${attributesOf(element, shape)}>` : tags.start;
    if (shape && !shape.open) {
      if (shape.restricted || !shape.text) xml += judgedText(plainTextOf(source, element));
      element.children.forEach((child) => {
        const declared = shape.children.get(child.name);
        if (!omitted.has(child) && !child.isOverridden) write(child, declared && shapeOf(declared));
      });
    }
    xml += tags.end;
  };
  write(root, shapeOf(declaration));
  return { xml, elementsByLine };
}

function attributesOf({ attributes }: XmlElement, shape: Shape): string {
  let written = '';
  for (const { name, value } of attributes) {
    const declared = shape.attributes.get(name);
    if (declared)
      written += ` ${name}="${shapeOf(declared).restricted ? escapeXml(value.slice(0, MAX_VALUE_LENGTH)) : ''}"`;
    else if (!NAMESPACE_ATTRIBUTE.test(name) && !written.includes(` ${plainName(name)}="`))
      written += ` ${plainName(name)}=""`;
  }
  return written;
}

/** No XSD tells longer values apart, and libxml2's patterns take time on them. */
const MAX_VALUE_LENGTH = 1000;

function judgedText(text: string): string {
  return text === '' ? '' : escapeXml(blankPlaceholders(text).trim().slice(0, MAX_VALUE_LENGTH));
}

import { blankPlaceholders, hasPlaceholder } from '../text/placeholders';
import { escapeXml, textOf } from '../xml/text';
import type { XmlElement } from '../xml/tree';

export interface Serialised {
  xml: string;
  /** The element whose start tag is on each line, from line 1. */
  elementsByLine: XmlElement[];
}

/** libxml2 would want a prefix declared; the XSD rejects the name either way. */
export function plainName(name: string): string {
  return name.replaceAll(':', '_');
}

/** Writes the tree with one start tag a line, since a line number is all that libxml2 says of a place. */
export function serialise(source: string, root: XmlElement, omitted: ReadonlySet<XmlElement>): Serialised {
  const elementsByLine: XmlElement[] = [];
  const write = (element: XmlElement): string => {
    const name = plainName(element.name);
    const attributes = new Map(
      element.attributes
        .filter((attribute) => !/^(?:xmlns(?:$|:)|xsi:)|:(?:noNamespaceS|s)chemaLocation$/.test(attribute.name))
        .map((attribute) => [plainName(attribute.name), attribute.value]),
    );
    const { value } = textOf(source, element);
    const text = hasPlaceholder(value) ? blankPlaceholders(value).trim() : value;
    elementsByLine.push(element);
    const children = element.children.filter((child) => !omitted.has(child)).map((child) => `\n${write(child)}`);
    const written = [...attributes].map(([key, content]) => ` ${key}="${escapeXml(content)}"`).join('');
    return `<${name}${written}>${escapeXml(text)}${children.join('')}</${name}>`;
  };
  return { xml: write(root), elementsByLine };
}

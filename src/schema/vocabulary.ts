import { perText } from '../collections';
import { parseXml } from '../xml/parse';
import { attributeOf, visitElements, type XmlElement } from '../xml/tree';

export interface Declaration {
  children: string[];
  requiredChildren: string[];
  attributes: string[];
}

function localName(name = ''): string {
  return name.slice(name.indexOf(':') + 1);
}

/** The names that an XSD declares within each element, for "did you mean". libxml2 alone judges validity. */
export const vocabularyOf = perText((xsd): ReadonlyMap<string, Declaration> => {
  const vocabulary = new Map<string, Declaration>();
  const [schema] = parseXml(xsd).roots;
  if (!schema) return vocabulary;
  const value = (node: XmlElement, name: string): string | undefined => attributeOf(node, name)?.value;
  const definitions = schema.children.filter((node) => localName(node.name) !== 'element');

  const collect = (node: XmlElement, declaration: Declaration, required: boolean): void => {
    const reference = localName(value(node, 'type') ?? value(node, 'base') ?? value(node, 'ref'));
    for (const inner of [
      ...definitions.filter((definition) => value(definition, 'name') === reference),
      ...node.children,
    ]) {
      const [kind, name] = [localName(inner.name), value(inner, 'name') ?? value(inner, 'ref') ?? ''];
      const innerRequired = required && value(inner, 'minOccurs') !== '0' && kind !== 'choice';
      if (kind === 'attribute') declaration.attributes.push(name);
      else if (kind !== 'element') collect(inner, declaration, innerRequired);
      else {
        declaration.children.push(name);
        if (innerRequired) declaration.requiredChildren.push(name);
      }
    }
  };

  visitElements(schema, (node) => {
    const name = value(node, 'name');
    if (localName(node.name) !== 'element' || name === undefined) return;
    const declaration: Declaration = { children: [], requiredChildren: [], attributes: [] };
    collect(node, declaration, true);
    vocabulary.set(name, declaration);
  });
  return vocabulary;
});

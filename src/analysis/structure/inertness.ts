// Tells the mismatches that change nothing for a caller from those that do.
import { DEFAULT_SETTINGS, DESCRIPTOR_ROOTS, LABELS } from '../../apigee/inert-markup';
import { isNeeded } from '../../apigee/vocabulary';
import { isStub, type DeclaredDocument } from '../../bundle/documents';
import { declarationOf } from '../../schema/document';
import { oneLine } from '../../text/words';
import { firstChildOf, type XmlAttribute, type XmlElement } from '../../xml/tree';
import type { Mismatch } from './defect';

export function isCopyOf(source: string, element: XmlElement, other: XmlElement): boolean {
  const contentOf = ({ start, end }: XmlElement): string => oneLine(source.slice(start, end)).replaceAll('> <', '><');
  return contentOf(element) === contentOf(other);
}

export function repeatsDefault({ name, value }: XmlAttribute): boolean {
  return DEFAULT_SETTINGS.get(name.toLowerCase()) === value.trim().toLowerCase();
}

/** Why the mismatch does no harm, as a clause; undefined when it may. */
export function exemptionFor(document: DeclaredDocument, { kind, node, intended }: Mismatch): string | undefined {
  const { source, root } = document;
  const { element, attribute } = node;
  if (kind === 'value') return undefined;
  if (kind === 'missing') {
    return element.parent && !isNeeded(declarationOf(document, element)) && isStub(source, element)
      ? 'the element is empty'
      : undefined;
  }
  if (DESCRIPTOR_ROOTS.includes(root.name) && intended !== '@name') return 'Apigee writes this file afresh on import';
  if (kind === 'stray-text') return undefined;
  const name = (intended?.replace('@', '') ?? (attribute ?? element).name).toLowerCase();
  if (LABELS.has(name) || (attribute?.name === 'name' && kind === 'unknown' && element.children.length > 0))
    return 'it is only a label';
  if (attribute)
    return repeatsDefault(attribute) || attribute.value.trim() === '' ? 'it asks for what happens anyway' : undefined;
  // Only an unknown one is harmless, since a misspelt empty element may be meant as a switch.
  if (kind === 'unknown' && isStub(source, element)) return 'the element is empty';
  const first = kind === 'repeated' && element.parent ? firstChildOf(element.parent, element.name) : undefined;
  return first && isCopyOf(source, element, first) ? 'the two are the same' : undefined;
}

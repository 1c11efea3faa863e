// Puts the violations of a document's XSD into plain sentences, one for each mistake.
import { TOLERATED_ATTRIBUTES } from '../../apigee/inert-markup';
import { isNeeded, shapeOf, type Shape } from '../../apigee/vocabulary';
import type { DeclaredDocument } from '../../bundle/documents';
import { firstOfEach, groupBy } from '../../collections';
import { declarationOf } from '../../schema/document';
import type { Violation } from '../../schema/validate';
import { hasPlaceholder } from '../../text/placeholders';
import { closest, nearestFirst, sameIgnoringCase } from '../../text/similar';
import { didYouMean, list, quote } from '../../text/words';
import { childOf, nameRange, type XmlElement } from '../../xml/tree';
import type { Mismatch } from './defect';
import { isTemplated, subjectOf, tag, valueAt, valueRangeOf, type XmlNode } from './nodes';
import { describeStrayAttribute, describeStrayElement } from './stray-names';
import { describeStrayText } from './stray-text';
import { violationsOf } from './violations';

export function mismatchesOf(document: DeclaredDocument, strict: boolean): Mismatch[] {
  const violations = violationsOf(document);
  if (violations.length === 0) return [];
  const distinct = firstOfEach(violations, (each) => `${each.kind} ${each.element.start} ${each.attributeName ?? ''}`);
  const all = distinct.flatMap((violation) => describeViolation(document, violation, strict));
  // A part that is present in a misspelt or misplaced form is not also missing.
  const strays = groupBy(
    all.filter(({ kind }) => kind !== 'missing'),
    ({ intended }) => intended,
  );
  const wasMeantFor = ({ node, intended }: Mismatch): boolean =>
    strays.get(intended)?.some((stray) => standsFor(stray, node.element)) === true ||
    all.some((stray) => stray.home === intended && stray.node.element.parent === node.element);
  return all.filter((mismatch, index) => mismatch.kind !== 'missing' || index > MAX_COMPARED || !wasMeantFor(mismatch));
}

const MAX_COMPARED = 200;

/** Whether the stray node was meant to be a child or attribute of `owner`. */
export function standsFor({ node: { element, attribute }, home }: Mismatch, owner: XmlElement): boolean {
  return home === undefined ? (attribute ? element : element.parent) === owner : home === owner.name;
}

function describeViolation(document: DeclaredDocument, violation: Violation, strict: boolean): Mismatch[] {
  const { kind, element, attribute, attributeName = '' } = violation;
  if (kind === 'unexpected-element') return describeStrayElement(document, element, strict);
  const declaration = declarationOf(document, element);
  if (!declaration) return [];
  const shape = shapeOf(declaration);
  const { source } = document;
  switch (kind) {
    case 'element-in-text':
      return element.children.flatMap((child) =>
        strict ? innerTags(element, child) : describeStrayElement(document, child, strict),
      );
    case 'missing-element':
      return isTemplated(source, element) ? [] : missingChildren(shape, element, strict);
    case 'unexpected-attribute':
      if (!attribute || (!strict && TOLERATED_ATTRIBUTES.includes(attribute.name))) return [];
      return [describeStrayAttribute(shape, element, attribute, strict)];
    case 'missing-attribute':
      return [
        missing(
          element,
          `@${attributeName}`,
          `${tag(element.name)} lacks its required ${attributeName} attribute. Add ${attributeName}="...".`,
        ),
      ];
    case 'unexpected-text':
      return describeStrayText(source, element, shape);
    default: {
      const ofAttribute = attribute && shape.attributes.get(attribute.name);
      return badValue(source, { element, attribute }, ofAttribute ? shapeOf(ofAttribute) : shape);
    }
  }
}

function innerTags(element: XmlElement, child: XmlElement): Mismatch {
  const message = `${tag(element.name)} holds only text, so ${tag(child.name)} cannot stand in it. Remove the inner tags.`;
  return { kind: 'unknown', node: { element: child }, range: nameRange(child), message };
}

function missing(element: XmlElement, intended: string, message: string): Mismatch {
  return { kind: 'missing', node: { element }, range: nameRange(element), intended, message };
}

function missingChildren({ children }: Shape, element: XmlElement, strict: boolean): Mismatch[] {
  return [...children].flatMap(([name, declaration]) => {
    if (!isNeeded(declaration) || childOf(element, name)) return [];
    const message = strict
      ? `${tag(element.name)} lacks its required ${tag(name)} element. Add it.`
      : `${tag(element.name)} has no ${tag(name)}, which Google calls required. Add it.`;
    return missing(element, name, message);
  });
}

function badValue(source: string, node: XmlNode, { kind, values, expects }: Shape): Mismatch[] {
  const value = valueAt(source, node);
  const range = valueRangeOf(source, node);
  const choices = values ?? (kind?.startsWith('Flag') ? ['true', 'false'] : []);
  const suggestion = closest(value, choices, values ? undefined : 1);
  if (hasPlaceholder(value)) return [];
  if (value === '')
    return [
      { kind: 'value', node, range, message: `${subjectOf(node)} is empty, which Apigee rejects. Give it a value.` },
    ];

  const listed = values && values.length > MAX_VALUES_LISTED ? nearestFirst(value, values) : values;
  const expected = listed ? list(listed, 'or', MAX_VALUES_LISTED) : (expects ?? 'a value that the schema allows');
  const readsVariable = /^\{[\w.-]+\}$/.test(value) ? 'Braces read no variable here.' : '';
  const message = `${subjectOf(node)} must be ${expected}, not ${quote(value)}.${didYouMean(suggestion, readsVariable)}`;
  const isCaseOnly =
    suggestion !== undefined &&
    sameIgnoringCase(value, suggestion) &&
    !source.slice(range.start, range.end).includes('<');
  const fix = isCaseOnly ? [{ ...range, text: suggestion }] : undefined;
  return [{ kind: 'value', node, range, message, value, suggestion, fix }];
}

const MAX_VALUES_LISTED = 12;

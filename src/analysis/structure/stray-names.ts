// Works out what an element or attribute that the XSD does not expect was meant to be.
import { TOLERATED_ATTRIBUTES } from '../../apigee/inert-markup';
import { isSingle, shapeOf, type Declaration, type Shape } from '../../apigee/vocabulary';
import type { DeclaredDocument } from '../../bundle/documents';
import { declarationOf } from '../../schema/document';
import { closest, nearestFirst, sameIgnoringCase } from '../../text/similar';
import { didYouMean, list, quote } from '../../text/words';
import { addingAttribute, fixNameCase, removal, renaming, unwrapping } from '../../xml/edits';
import { plainTextOf } from '../../xml/text';
import {
  attributeOf,
  childOf,
  childrenOf,
  firstChildOf,
  nameRange,
  type XmlAttribute,
  type XmlElement,
} from '../../xml/tree';
import type { Mismatch } from './defect';
import { adviseMove, adviseOnBareStep, homeOf } from './moves';
import { isFilled, isTemplated, nameRangeOf, tag } from './nodes';

type Finding = Omit<Mismatch, 'node' | 'range'>;

/** With `strict` the element is refused. Otherwise Apigee passes over what it does not know. */
export function describeStrayElement(document: DeclaredDocument, element: XmlElement, strict: boolean): Mismatch[] {
  const { parent, name } = element;
  const declaration = parent && declarationOf(document, parent);
  if (!parent || !declaration) return [];
  const finding = shapeOf(declaration).children.has(name)
    ? repeated(document, element, parent, strict)
    : undeclared(document, element, parent, declaration, strict);
  return finding ? [{ node: { element }, range: nameRange(element), ...finding }] : [];
}

function repeated(
  { source }: DeclaredDocument,
  element: XmlElement,
  parent: XmlElement,
  strict: boolean,
): Finding | undefined {
  const { name } = element;
  const isBlank = (each: XmlElement | undefined): boolean =>
    each?.attributes.length === 0 && !isFilled(source, { element: each });
  if (isTemplated(source, parent) || (!strict && isBlank(element) && isBlank(firstChildOf(parent, name))))
    return undefined;
  const effect = strict ? '' : ', so Apigee uses only one of them, probably the last';
  return {
    kind: 'repeated',
    message: `${tag(name)} may appear only once in ${tag(parent.name)}${effect}. Merge the two or delete one.`,
  };
}

function undeclared(
  document: DeclaredDocument,
  element: XmlElement,
  parent: XmlElement,
  declaration: Declaration,
  strict: boolean,
): Finding {
  const { source } = document;
  const { name } = element;
  const { children, attributes, text: takesText } = shapeOf(declaration);
  const opening = (meant?: Declaration): string =>
    `${tag(name)} ${strict ? 'is not allowed' : 'has no effect'} in ${tag(parent.name)}${consequenceOf(meant)}.`;

  const wrapping = adviseOnBareStep(source, element, parent, shapeOf(declaration));
  if (wrapping)
    return {
      ...wrapping,
      kind: 'misplaced',
      message: `${opening()} ${wrapping.message}`,
      intended: name,
      home: 'Step',
    };
  const isNamed = (each: string): boolean => sameIgnoringCase(each, name);
  const attribute = [...children.keys()].some(isNamed) ? undefined : [...attributes.keys()].find(isNamed);
  if (attribute !== undefined && element.children.length === 0)
    return asAttribute(source, element, parent, attribute, opening());
  const home = homeOf(document, element);
  if (takesText && children.size === 0 && (!home || plainTextOf(source, parent) === '')) {
    const edits = parent.children.length + element.attributes.length === 1 ? unwrapping(source, element) : undefined;
    return {
      kind: 'unknown',
      message: `${opening()} ${tag(parent.name)} takes only text, so remove the inner tags.`,
      edits,
    };
  }

  const guess = guessName(name, children);
  const meant = children.get(guess ?? '');
  const takesContent = ({ children: inner, open }: Shape): boolean =>
    open === true || element.children.every((child) => inner.has(child.name));
  // An <Attribute> around other <Attribute>s is a misspelt list, not a stray item.
  const isMisspelt = guess !== undefined && (childOf(element, name) !== undefined || sameIgnoringCase(guess, name));
  if (home && !isMisspelt) {
    const advice = adviseMove(document, element, home);
    const message = `${opening(advice.harmless === undefined && name !== 'Condition' ? home.declaration : undefined)} ${advice.message}`;
    return {
      ...advice,
      kind: 'misplaced',
      category: home.declaration.category,
      message,
      intended: name,
      home: home.path.at(-1) ?? home.start.name,
    };
  }
  const [inner] = element.children;
  if (inner && takesContent(shapeOf(declaration)) && !(meant && takesContent(shapeOf(meant)))) {
    const repeat = element.children.find((each) => {
      const declared = children.get(each.name);
      return (
        declared && isSingle(declared) && (childOf(parent, each.name) || childrenOf(element, each.name).length > 1)
      );
    });
    const rest = repeat ? `merge every ${tag(repeat.name)} into one` : 'keep what is between them';
    const message = `${opening(children.get(inner.name))} Remove its two tags, and ${rest}.`;
    const edits = repeat ? undefined : unwrapping(source, element);
    return { kind: 'misplaced', message, intended: inner.name, home: parent.name, edits };
  }
  if (guess === undefined || !meant) {
    const others = nearestFirst(name, children.keys()).map(tag);
    return {
      kind: 'unknown',
      // With children it may wrap settings that were meant to count.
      category: inner ? undefined : 'tidy-up',
      message: `${opening()} ${others.length > 0 ? `${tag(parent.name)} takes ${list(others)}.` : 'Delete it.'}`,
    };
  }
  if (isSingle(meant) && childOf(parent, guess))
    return {
      kind: 'misspelt',
      message: `${opening()} Merge it into the ${tag(guess)} beside it, or delete it.`,
      intended: guess,
    };
  return {
    kind: 'misspelt',
    category: meant.category,
    message: `${opening(childOf(parent, guess) ? undefined : meant)} Did you mean ${tag(guess)}?`,
    intended: guess,
    suggestion: guess,
    edits: renaming(element, guess),
    fix: fixNameCase(element, guess),
  };
}

function asAttribute(source: string, element: XmlElement, parent: XmlElement, name: string, opening: string): Finding {
  const value = plainTextOf(source, element);
  const finding = { kind: 'misplaced', intended: `@${name}`, home: parent.name } as const;
  return attributeOf(parent, name)
    ? {
        ...finding,
        message: `${opening} Only the ${name} attribute of ${tag(parent.name)} counts. Put the value that you mean there, and delete this element.`,
      }
    : {
        ...finding,
        message: `${opening} It is an attribute: write ${name}=${quote(value)} in the start tag.`,
        edits: [addingAttribute(parent, name, value), removal(source, element)],
      };
}

export function describeStrayAttribute(
  shape: Shape,
  element: XmlElement,
  attribute: XmlAttribute,
  strict: boolean,
): Mismatch {
  const { name } = attribute;
  const node = { element, attribute };
  const range = nameRangeOf(node);
  const absent = new Map([...shape.attributes].filter(([declared]) => !attributeOf(element, declared)));
  const suggestion = guessName(name, absent);

  const otherForm = adviseOnForm(shape, element, name);
  const otherwise = otherForm ?? listAttributes(shape, name, strict);
  const effect = strict ? '' : consequenceOf(absent.get(suggestion ?? '')) || ', so Apigee ignores it';
  const isCaseOnly = suggestion !== undefined && sameIgnoringCase(name, suggestion);
  const hasTwin = element.attributes.some((other) => other !== attribute && sameIgnoringCase(other.name, name));
  return {
    kind: suggestion === undefined ? 'unknown' : 'misspelt',
    category: (suggestion ?? otherForm) === undefined ? 'tidy-up' : undefined,
    node,
    range,
    message: `${tag(element.name)} has no attribute ${quote(name)}${effect}.${didYouMean(suggestion, otherwise)}`,
    intended: suggestion && `@${suggestion}`,
    suggestion,
    fix: isCaseOnly && !hasTwin ? [{ ...range, text: suggestion }] : undefined,
  };
}

/** For an attribute whose value belongs in an element or in the text. */
function adviseOnForm({ kind, children }: Shape, element: XmlElement, name: string): string | undefined {
  const child = guessName(name, children);
  if (child && (sameIgnoringCase(child, name) || children.get(child)?.mistakenAs))
    return `Write it as the element ${tag(child)}.`;
  if (kind === 'Template' && attributeOf(element, 'name') && (name === 'ref' || name === 'value'))
    return `Write ${name === 'ref' ? 'the variable, in braces,' : 'the value'} as the element's text.`;
  return undefined;
}

function listAttributes({ attributes }: Shape, name: string, strict: boolean): string {
  const offered = nearestFirst(name, attributes.keys()).filter(
    (each) => strict || !TOLERATED_ATTRIBUTES.includes(each),
  );
  return offered.length > 0 ? `It takes ${list(offered)}.` : 'Delete it.';
}

function guessName(name: string, declarations: Shape['children']): string | undefined {
  const known = [...declarations].find(([, { mistakenAs }]) =>
    mistakenAs?.split(' ').some((each) => sameIgnoringCase(each, name)),
  );
  return known?.[0] ?? closest(name, declarations.keys(), name.length < 4 ? 1 : undefined);
}

function consequenceOf(meant: Declaration | undefined): string {
  return meant?.without === undefined ? '' : `, so ${meant.without}`;
}

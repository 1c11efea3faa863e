// Works out what an element or attribute that the XSD does not expect was meant to be.
import { findBelow, shapeOf, type Declaration, type FoundDeclaration, type Shape } from '../../apigee/vocabulary';
import type { DeclaredDocument } from '../../bundle/documents';
import { declarationOf } from '../../schema/document';
import { closest, sameIgnoringCase } from '../../text/similar';
import { didYouMean, list, quote } from '../../text/words';
import { plainTextOf } from '../../xml/text';
import { attributeOf, childOf, mendNameCase, nameRange, type XmlAttribute, type XmlElement } from '../../xml/tree';
import type { Mismatch } from './defect';
import { isFilled, isTemplated, nameRangeOf, tag } from './nodes';

type Finding = Omit<Mismatch, 'node' | 'range'>;

/** `strict` is for a type whose XSD is the law. Elsewhere Apigee passes over what it does not know. */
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
  if (isTemplated(source, parent) || (!strict && isBlank(element) && isBlank(childOf(parent, name)))) return undefined;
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
  const { name } = element;
  const { children } = shapeOf(declaration);
  const opening = (meant?: Declaration): string =>
    `${tag(name)} ${strict ? 'is not allowed' : 'has no effect'} in ${tag(parent.name)}${consequenceOf(meant)}.`;

  const guess = guessName(name, children);
  const home = homeOf(document, element);
  // An <Attribute> around other <Attribute>s is a misspelt list, not a stray item.
  const isMisspelt = guess !== undefined && (childOf(element, name) !== undefined || sameIgnoringCase(guess, name));
  if (home && !isMisspelt) {
    const message = `${opening(home.declaration)} Move it into ${home.path.map(tag).join('')}.`;
    return { kind: 'misplaced', message, intended: name, home: home.path.at(-1) };
  }
  if (guess === undefined) {
    const mend =
      children.size > 0
        ? `Delete it, or use ${list([...children.keys()].map(tag), 'or')}.`
        : 'That holds only text; remove the inner tags.';
    return { kind: 'unknown', message: `${opening()} ${mend}` };
  }
  const isAbsent = !childOf(parent, guess);
  return {
    kind: 'misspelt',
    message: `${opening(isAbsent ? children.get(guess) : undefined)} Did you mean ${tag(guess)}?`,
    intended: guess,
    suggestion: guess,
    fix: isAbsent ? mendNameCase(element, guess) : undefined,
  };
}

/** The likeliest place for the element among those that the XSD has. The path starts at the element that holds both. */
function homeOf(document: DeclaredDocument, element: XmlElement): FoundDeclaration | undefined {
  const outward = (start: XmlElement | undefined): XmlElement[] => (start ? [start, ...outward(start.parent)] : []);
  const holdsFlag = /^(?:true|false)$/i.test(plainTextOf(document.source, element));
  const candidates = outward(element.parent).flatMap((ancestor, distance) => {
    const around = declarationOf(document, ancestor);
    return (around ? findBelow(around, element.name) : []).map(({ declaration, path }) => {
      // <Verb>POST</Verb> belongs in <Set>, though <Copy> has a Verb too. The well-known places are those with a consequence.
      const isUnfit = holdsFlag !== (shapeOf(declaration).kind?.startsWith('Flag') === true);
      const cost = distance + path.length + (isUnfit ? 10 : 0) - (declaration.without === undefined ? 0 : 1.5);
      return { declaration, path: distance === 0 ? path : [ancestor.name, ...path], cost };
    });
  });
  return candidates.sort((a, b) => a.cost - b.cost)[0];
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
  const isChild = suggestion === undefined && [...shape.children.keys()].find((child) => sameIgnoringCase(child, name));
  const offered = [...shape.attributes.keys()].filter((each) => strict || !TOLERATED_ATTRIBUTES.includes(each));
  const otherwise = isChild
    ? `Write it as the element ${tag(isChild)}.`
    : offered.length > 0
      ? `It takes ${list(offered)}.`
      : 'Delete it.';
  const effect = strict ? '' : consequenceOf(absent.get(suggestion ?? '')) || ', so Apigee ignores it';
  const hasTwin = element.attributes.some((other) => other !== attribute && sameIgnoringCase(other.name, name));
  return {
    kind: suggestion === undefined ? 'unknown' : 'misspelt',
    node,
    range,
    message: `${tag(element.name)} has no attribute ${quote(name)}${effect}.${didYouMean(suggestion, otherwise)}`,
    intended: suggestion && `@${suggestion}`,
    suggestion,
    fix:
      suggestion !== undefined && sameIgnoringCase(name, suggestion) && !hasTwin
        ? [{ ...range, text: suggestion }]
        : undefined,
  };
}

/** Google's old schemas allow these on many elements. */
export const TOLERATED_ATTRIBUTES: readonly string[] = ['isHybrid', 'version'];

function guessName(name: string, declarations: Shape['children']): string | undefined {
  const known = [...declarations].find(([, { mistakenAs }]) =>
    mistakenAs?.split(' ').some((each) => sameIgnoringCase(each, name)),
  );
  return known?.[0] ?? closest(name, declarations.keys(), name.length < 4 ? 1 : undefined);
}

function consequenceOf(meant: Declaration | undefined): string {
  return meant?.without === undefined ? '' : `, so ${meant.without}`;
}

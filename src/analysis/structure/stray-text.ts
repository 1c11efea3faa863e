// Works out what text in an element that takes none was meant to be.
import { LABELS } from '../../apigee/inert-markup';
import { isNeeded, shapeOf, type Shape } from '../../apigee/vocabulary';
import { hasPlaceholder } from '../../text/placeholders';
import { list } from '../../text/words';
import { addingAttribute, removal } from '../../xml/edits';
import { gapsOf, MappedText } from '../../xml/text';
import { attributeOf, type XmlElement } from '../../xml/tree';
import type { Mismatch } from './defect';
import type { Advice } from './moves';
import { tag } from './nodes';

/** The attributes that hold an element's main value, the likeliest first. */
const VALUE_ATTRIBUTES = ['value', 'count', 'name', 'ref'];

// The text is not quoted: it may be a secret that slipped out of its element.
export function describeStrayText(source: string, element: XmlElement, shape: Shape): Mismatch[] {
  return gapsOf(element)
    .map((gap) => new MappedText(source, [gap]))
    .filter(({ value }) => value !== '' && !hasPlaceholder(value))
    .map((text) => {
      const advice = adviseOnText(source, element, shape, text);
      const takesElements = shape.children.size > 0 && !advice.intended?.startsWith('@');
      const message = `${tag(element.name)} ${takesElements ? 'holds only elements, not text' : 'takes no text'}. ${advice.message}`;
      return {
        ...advice,
        kind: 'stray-text',
        node: { element },
        range: text.sourceRange(),
        value: text.value,
        message,
      };
    });
}

function adviseOnText(
  source: string,
  element: XmlElement,
  { attributes, children }: Shape,
  text: MappedText,
): Advice & Pick<Mismatch, 'intended' | 'home' | 'category'> {
  const range = text.sourceRange();
  const deletion = { message: 'Delete the text or put it in a comment.', edits: [removal(source, range)] };
  const hasLetterOrDigit = /[\p{L}\p{N}]/u.test(text.value);
  if (!hasLetterOrDigit || (text.value.length === 1 && element.children.length > 0))
    return { ...deletion, harmless: 'it is only a stray character' };
  if (element.children.length > 0 || !element.parent) return { ...deletion, category: 'tidy-up' };

  const flag = /^(?:true|false)$/i.test(text.value) ? text.value.toLowerCase() : undefined;
  // Where the element takes children, the text may belong in one of them, so only a needed attribute claims it.
  const mayTakeText = (name: string): boolean =>
    attributes.has(name) && (children.size === 0 || isNeeded(attributes.get(name)));
  const attribute =
    flag === undefined ? VALUE_ATTRIBUTES.find(mayTakeText) : ['enabled'].find((name) => attributes.has(name));
  if (attribute !== undefined) {
    if (attributeOf(element, attribute))
      return { message: `Only its ${attribute} attribute counts. Set that, and delete the text.` };
    const edits = [addingAttribute(element, attribute, flag ?? text.value), ...deletion.edits];
    const message =
      flag === undefined ? `Write it as the attribute ${attribute}.` : `Write ${attribute}="${flag}" instead.`;
    return { message, edits, intended: `@${attribute}`, home: element.name };
  }
  if (flag === 'true')
    return {
      ...deletion,
      message: 'Delete the text; the element counts by being there.',
      harmless: 'the text says no more than the element',
    };
  if (flag === 'false')
    return {
      message: 'It counts by being there, so delete the whole element to switch it off.',
      edits: [removal(source, element)],
    };
  const textChildren = [...children]
    .filter(([name, each]) => shapeOf(each).text && !shapeOf(each).open && !LABELS.has(name.toLowerCase()))
    .map(([name]) => name);
  return textChildren.length === 0 ? deletion : { message: `Put the text into ${list(textChildren.map(tag), 'or')}.` };
}

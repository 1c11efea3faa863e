// Reads JSON payloads as they will be once their references are filled in.
import { type DeclaredDocument, declaredElementsOf } from '../../bundle/documents';
import type { Bundle, SourceFile } from '../../bundle/model';
import { memoizeByObject } from '../../collections';
import { firstJsonMistake, type JsonMistake } from '../../languages/json/first-mistake';
import { isExpanded, type TemplatePart } from '../../languages/template/parse';
import { findPlaceholders, isStatement } from '../../text/placeholders';
import { applyEdits, isWithin, type Edit, type Range } from '../../text/range';
import { plainTextOf } from '../../xml/text';
import { attributeOf, type XmlElement } from '../../xml/tree';
import { select, valueAt } from '../structure/nodes';
import { isTooLongForTemplates, templatePartsOf, typedTextsOf, type TypedText } from './typed-texts';

export interface JsonPayload {
  text: TypedText;
  mistake: JsonMistake | undefined;
  /** The references that stand between the quotes of a string. */
  quoted: TemplatePart[];
  /** Those that stand for a whole value. */
  bare: TemplatePart[];
}

export const jsonPayloadsOf = memoizeByObject((bundle: Bundle): JsonPayload[] =>
  typedTextsOf(bundle)
    .filter(isJsonPayload)
    .flatMap((text) => readPayload(text) ?? []),
);

function isJsonPayload({ file, kind, element, attribute, value }: TypedText): boolean {
  if (isTooLongForTemplates(file) || kind !== 'TemplateBody' || attribute || element.children.length > 0) return false;
  const type = contentTypeOf(file, element);
  // With no type given, a body that opens like a JSON object is meant as one.
  return type === undefined ? element.name === 'Payload' && /^\{\s*"[^"]*"\s*:/.test(value) : JSON_TYPE.test(type);
}

const JSON_TYPE = /^application\/(?:[\w.-]+\+)?json\s*(?:;|$)/i;

function contentTypeOf(file: SourceFile, element: XmlElement): string | undefined {
  const header = select({ element }, '../Headers/Header').find((node) =>
    /^content-type$/i.test(attributeOf(node.element, 'name')?.value ?? ''),
  );
  return attributeOf(element, 'contentType')?.value ?? (header && valueAt(file.text, header));
}

/** The payloads that hold only XML elements, and say that they are JSON. */
export function xmlPayloadsLabelledJson(document: DeclaredDocument): XmlElement[] {
  const { file, source } = document;
  return declaredElementsOf(document)
    .filter(({ element, shape }) => shape.kind === 'TemplateBody' && element.children.length > 0)
    .map(({ element }) => element)
    .filter((element) => plainTextOf(source, element) === '' && JSON_TYPE.test(contentTypeOf(file, element) ?? ''));
}

function readPayload(text: TypedText): JsonPayload | undefined {
  const zero = ({ start, end }: Range): Edit => ({ start, end, text: '0'.padEnd(end - start) });
  const references = templatePartsOf(text).filter(isExpanded);
  const filled = applyEdits(text.value, references.map(zero));
  // `{{"a": 1}}` is a mistake in the JSON, and no placeholder.
  const placeholders = findPlaceholders(filled).filter(
    ({ start, end }) => !/^\{\{\s*"[^"]*"\s*:/.test(filled.slice(start, end)),
  );
  if (placeholders.some(({ start, end }) => isStatement(filled.slice(start, end)))) return undefined;
  const strings: Range[] = [];
  // Old bundles escape the opening brace.
  const mistake = firstJsonMistake(applyEdits(filled, placeholders.map(zero)).replaceAll('\\{', ' {'), (range) =>
    strings.push(range),
  );
  const quoted = references.filter(({ start }) => isWithin(strings, start));
  // A reference may expand to any piece of JSON, so a mistake right beside it may vanish.
  const touches = ({ start, end }: Range): boolean =>
    mistake !== undefined && mistake.start >= start && mistake.start <= end;
  const opensWithReference = references[0]?.start === 0;
  const isExempt = opensWithReference || [...references, ...placeholders].some(touches);
  const bare = mistake || opensWithReference ? [] : references.filter((each) => !quoted.includes(each));
  return { text, mistake: isExempt ? undefined : mistake, quoted, bare };
}

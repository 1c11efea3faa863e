// Has libxml2 judge documents. Compiling a schema costs more than using it, so many go in one call, under one root.
import { definitionsFor, shapeOf } from '../apigee/vocabulary';
import { groupBy, lastIndexUpTo, memoizeByObject, type NonEmpty } from '../collections';
import { limits } from '../limits';
import type { XmlAttribute, XmlElement } from '../xml/tree';
import { declarationOf, type SchemaDocument } from './document';
import { loadEngine } from './engine';
import { plainName, serialise, type Serialised } from './serialise';
import type { EngineError, XsdEngine } from './xsd-engine';

export type ViolationKind =
  | 'unexpected-element'
  | 'missing-element'
  | 'unexpected-attribute'
  | 'missing-attribute'
  | 'unexpected-text'
  | 'element-in-text'
  | 'bad-value';

export interface Violation {
  kind: ViolationKind;
  element: XmlElement;
  attributeName?: string;
  attribute?: XmlAttribute;
}

const KINDS: [RegExp, ViolationKind][] = [
  [/^This element is not expected/, 'unexpected-element'],
  [/^Missing child element/, 'missing-element'],
  [/^The attribute '[^']*' is not allowed/, 'unexpected-attribute'],
  [/^The attribute '[^']*' is required/, 'missing-attribute'],
  [/^Character content/, 'unexpected-text'],
  [/^Element content is not allowed/, 'element-in-text'],
];

interface Judged {
  document: SchemaDocument;
  violations: Map<string, Violation>;
  /** Children that were rejected, and are left out when libxml2 is asked again. */
  omitted: Set<XmlElement>;
}

/** Every violation of each document. libxml2 skips what follows an unexpected child, so it is asked again without that child. */
export async function validateAll(documents: readonly SchemaDocument[]): Promise<Violation[][]> {
  if (documents.length === 0) return [];
  const engine = await loadEngine();
  const all = documents.map((document): Judged => ({ document, violations: new Map(), omitted: new Set() }));
  for (let pending = all; pending.length > 0;) pending = batchesOf(pending).flatMap((batch) => judge(engine, batch));
  return all.map(({ violations }) => [...violations.values()]);
}

/** Documents that differ only in free text are written identical, and are judged once. */
interface IdenticalDocuments {
  xml: string;
  firstLine: number;
  members: NonEmpty<{ judged: Judged } & Serialised>;
}

function batchesOf(pending: readonly Judged[]): IdenticalDocuments[][] {
  const written = pending.map((judged) => ({ judged, ...serialise(judged.document, judged.omitted) }));
  const batches: IdenticalDocuments[][] = [];
  let lines = Infinity;
  for (const [xml, members] of groupBy(written, (each) => each.xml)) {
    const { length } = members[0].elementsByLine;
    // libxml2 stops counting lines not far beyond this limit.
    if (lines + length > limits.xmlNodes) {
      batches.push([]);
      lines = 1;
    }
    batches.at(-1)?.push({ xml, firstLine: lines + 1, members });
    lines += length;
  }
  return batches;
}

/** Returns the documents that must be judged again. */
function judge(engine: XsdEngine, batch: readonly IdenticalDocuments[]): Judged[] {
  const again = new Set<Judged>();
  const documents = batch.map(({ members }) => members[0].judged.document);
  for (const error of engine(schemaFor(documents), `<batch>${batch.map(({ xml }) => xml).join('')}</batch>`)) {
    const identical = batch[lastIndexUpTo(batch, error.line, ({ firstLine }) => firstLine)];
    if (!identical) throw new Error(`libxml2 rejects the schema or the batch: ${error.message}`);
    for (const { judged, elementsByLine } of identical.members) {
      const violation = interpret(error, elementsByLine[error.line - identical.firstLine] ?? judged.document.root);
      record(judged, violation);
      if (violation.kind !== 'unexpected-element' || judged.omitted.has(violation.element)) continue;
      again.add(judged);
      for (const element of rejectedWith(violation.element, judged.document)) {
        judged.omitted.add(element);
        record(judged, { kind: violation.kind, element });
      }
    }
  }
  return [...again];
}

/** Holds only the types that occur, since each takes time to compile. */
function schemaFor(documents: readonly SchemaDocument[]): string {
  const types = new Map(documents.map(({ root, declaration }) => [root.name, declaration.shape]));
  const roots = [...types].map(([name, type]) => `<xs:element name="${name}" type="${type}"/>`).join('');
  const batch = `<xs:element name="batch"><xs:complexType><xs:choice maxOccurs="unbounded">${roots}</xs:choice></xs:complexType></xs:element>`;
  return `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">${batch}${definitionsFor(types.values())}</xs:schema>`;
}

/** Older libxml2 reports a bad value twice, and each round repeats the last one's errors. */
function record({ violations }: Judged, violation: Violation): void {
  const { element, attributeName, kind } = violation;
  const key = `${element.start} ${attributeName === undefined ? kind : `@${attributeName}`}`;
  if (!violations.has(key)) violations.set(key, violation);
}

/** The element, and later siblings bound to fail the same way: asking about each in turn would take quadratic time. */
function rejectedWith(element: XmlElement, document: SchemaDocument): XmlElement[] {
  const siblings = element.parent?.children ?? [];
  const parent = element.parent && declarationOf(document, element.parent);
  const seen = new Set<string>();
  return siblings.filter((sibling) => {
    const declared = parent && shapeOf(parent).children.get(sibling.name);
    const isRepeat = declared?.single === true && seen.has(sibling.name);
    seen.add(sibling.name);
    return sibling === element || (sibling.start > element.start && (!declared || isRepeat));
  });
}

function interpret({ message }: EngineError, onLine: XmlElement): Violation {
  const [, elementName, named, detail = message] =
    /^Element '([^']*)'(?:, attribute '([^']*)')?: ([^]*)/.exec(message.trim()) ?? [];
  const kind = KINDS.find(([pattern]) => pattern.test(detail))?.[1] ?? 'bad-value';
  const element = elementName !== plainName(onLine.name) && onLine.parent ? onLine.parent : onLine;
  const attributeName = named ?? /^The attribute '([^']*)'/.exec(detail)?.[1];
  const attribute = attributeName === undefined ? undefined : attributesByPlainName(element).get(attributeName);
  return { kind, element, attributeName, attribute };
}

const attributesByPlainName = memoizeByObject(
  (element: XmlElement) => new Map(element.attributes.map((attribute) => [plainName(attribute.name), attribute])),
);

import { lastIndexUpTo } from '../collections';
import { span, type Range } from '../text/range';
import type { Container, XmlAttribute, XmlElement } from './tree';

const SPACE = 0x20;
/** Markup, and the characters among which `trim` knows more white space than XML does. */
const NOT_PLAIN = /[&<\x7f-\uffff]/;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const MARKUP = /<!\[CDATA\[([^]*?)\]\]>|<!--[^]*?-->|<\?[^]*?\?>|&(#x[\da-fA-F]+|#\d+|amp|lt|gt|quot|apos);/g;

/** A stretch of the value that starts at `index` and was written at `start`. */
interface Piece {
  index: number;
  start: number;
  /** How long the entity or character reference is; 0 for plain text. */
  referenceLength: number;
}

/** Decoded text that still knows where each character was written. */
export class MappedText {
  /** Without surrounding white space. */
  readonly value: string;
  private readonly trimmed: number;
  private readonly pieces: Piece[];

  /** `parts` are ranges of well-formed character data in `source`. */
  constructor(source: string, parts: readonly Range[]) {
    this.pieces = [];
    const decoded = decodeInto(this.pieces, source, parts);
    let first = 0;
    let last = decoded.length;
    // XML allows no character below a space that is not white space itself.
    while (first < last && decoded.charCodeAt(first) <= SPACE) first++;
    while (last > first && decoded.charCodeAt(last - 1) <= SPACE) last--;
    this.trimmed = first;
    this.value = decoded.slice(first, last);
  }

  /** Where a non-empty part of `value`, by default all of it, was written. */
  sourceRange({ start, end }: Range = { start: 0, end: this.value.length }): Range {
    return { start: this.sourceOf(start).start, end: this.sourceOf(Math.max(start, end - 1)).end };
  }

  private sourceOf(valueIndex: number): Range {
    const index = valueIndex + this.trimmed;
    const piece = this.pieces[lastIndexUpTo(this.pieces, index, (candidate) => candidate.index)];
    if (!piece) return span(0, 0);
    return piece.referenceLength > 0
      ? span(piece.start, piece.referenceLength)
      : span(piece.start + index - piece.index, 1);
  }
}

function decodeInto(pieces: Piece[], source: string, parts: readonly Range[]): string {
  let decoded = '';
  const append = (text: string, start: number, referenceLength = 0): void => {
    if (text !== '') pieces.push({ index: decoded.length, start, referenceLength });
    decoded += text;
  };
  for (const { start, end } of parts) {
    const raw = source.slice(start, end);
    let copied = 0;
    for (let match = MARKUP.exec(raw); match; match = MARKUP.exec(raw)) {
      const [markup, cdata, reference] = match;
      append(raw.slice(copied, match.index), start + copied);
      if (cdata !== undefined) append(cdata, start + match.index + '<![CDATA['.length);
      if (reference !== undefined) append(decodeReference(reference), start + match.index, markup.length);
      copied = match.index + markup.length;
    }
    append(raw.slice(copied), start + copied);
  }
  return decoded;
}

function decodeReference(reference: string): string {
  if (!reference.startsWith('#')) return ENTITIES[reference] ?? '';
  return String.fromCodePoint(Math.min(Number(`0${reference.slice(1)}`), 0x10ffff));
}

/** The stretches before, between and after the children. */
export function gapsOf({ children, contentStart, contentEnd }: Container): Range[] {
  const gaps = children.map((child, index) => ({ start: children[index - 1]?.end ?? contentStart, end: child.start }));
  gaps.push({ start: children.at(-1)?.end ?? contentStart, end: contentEnd });
  return gaps;
}

/** An element's own text, without that of its children. */
export function textOf(source: string, element: XmlElement): MappedText {
  return new MappedText(source, gapsOf(element));
}

/** The value of `textOf`, without the cost of a map where the text is plain. */
export function plainTextOf(source: string, element: XmlElement): string {
  if (!element.mayHoldText) return '';
  if (element.children.length > 0) return textOf(source, element).value;
  const raw = source.slice(element.contentStart, element.contentEnd);
  return NOT_PLAIN.test(raw) ? textOf(source, element).value : raw.trim();
}

export function attributeText(source: string, attribute: XmlAttribute): MappedText {
  return new MappedText(source, [{ start: attribute.valueStart, end: attribute.end - 1 }]);
}

export function escapeXml(text: string): string {
  return text.replace(/[&<>"\t\n\r]/g, (character) => {
    const name = Object.keys(ENTITIES).find((entity) => ENTITIES[entity] === character);
    return `&${name ?? `#${character.charCodeAt(0)}`};`;
  });
}

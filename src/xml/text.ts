import { lastIndexUpTo } from '../collections';
import type { Range } from '../text/range';
import type { XmlAttribute, XmlElement } from './tree';

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const MARKUP = /<!\[CDATA\[([^]*?)\]\]>|<!--[^]*?-->|<\?[^]*?\?>|&(#x[\da-fA-F]+|#\d+|amp|lt|gt|quot|apos);/g;

/** A stretch of the value that starts at `index` and was written at `source`. */
interface Piece {
  index: number;
  source: Range;
  isReference: boolean;
}

/** Decoded text that still knows where each character was written. */
export class MappedText {
  /** Without surrounding white space. */
  readonly value: string;
  private readonly trimmed: number;
  private readonly pieces: Piece[] = [];
  private decoded = '';

  /** `parts` are ranges of well-formed character data in `source`. */
  constructor(source: string, parts: readonly Range[]) {
    for (const { start, end } of parts) {
      const raw = source.slice(start, end);
      let copied = 0;
      for (const match of /[<&]/.test(raw) ? raw.matchAll(MARKUP) : []) {
        const [markup, cdata, reference] = match;
        this.append(raw.slice(copied, match.index), start + copied);
        if (cdata !== undefined) this.append(cdata, start + match.index + '<![CDATA['.length);
        if (reference !== undefined) this.append(decodeReference(reference), start + match.index, markup.length);
        copied = match.index + markup.length;
      }
      this.append(raw.slice(copied), start + copied);
    }
    const isSpace = (index: number): boolean => ' \t\r\n'.includes(this.decoded.charAt(index));
    let first = 0;
    let last = this.decoded.length;
    while (first < last && isSpace(first)) first++;
    while (last > first && isSpace(last - 1)) last--;
    this.trimmed = first;
    this.value = this.decoded.slice(first, last);
  }

  /** Where a non-empty part of `value`, by default all of it, was written. */
  sourceRange({ start, end }: Range = { start: 0, end: this.value.length }): Range {
    return { start: this.sourceOf(start).start, end: this.sourceOf(Math.max(start, end - 1)).end };
  }

  private append(text: string, start: number, referenceLength?: number): void {
    if (text === '') return;
    const source = { start, end: start + (referenceLength ?? text.length) };
    this.pieces.push({ index: this.decoded.length, source, isReference: referenceLength !== undefined });
    this.decoded += text;
  }

  private sourceOf(valueIndex: number): Range {
    const index = valueIndex + this.trimmed;
    const piece = this.pieces[lastIndexUpTo(this.pieces, index, (candidate) => candidate.index)];
    if (!piece) return { start: 0, end: 0 };
    const start = piece.source.start + index - piece.index;
    return piece.isReference ? piece.source : { start, end: start + 1 };
  }
}

function decodeReference(reference: string): string {
  if (!reference.startsWith('#')) return ENTITIES[reference] ?? '';
  return String.fromCodePoint(Math.min(Number(`0${reference.slice(1)}`), 0x10ffff));
}

/** The stretches of `within` that none of `elements` covers. */
export function gapsAround(elements: readonly XmlElement[], within: Range): Range[] {
  const gaps: Range[] = [];
  let start = within.start;
  for (const element of elements) {
    gaps.push({ start, end: element.start });
    start = element.end;
  }
  gaps.push({ start, end: within.end });
  return gaps;
}

export function gapsOf(element: XmlElement): Range[] {
  return gapsAround(element.children, { start: element.contentStart, end: element.contentEnd });
}

/** An element's own text, without that of its children. */
export function textOf(source: string, element: XmlElement): MappedText {
  return new MappedText(source, gapsOf(element));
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

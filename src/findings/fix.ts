import { groupBy } from '../collections';
import { decode, decodeLeniently, type DecodedText } from '../sources/decode';
import type { Origin } from '../sources/file-tree';
import { applyEdits, type Edit } from '../text/range';
import type { Diagnostic } from './diagnostic';

export interface FileFix {
  path: string;
  source: DecodedText;
  origin: Origin;
  /** In order, and free of overlaps. */
  edits: Edit[];
  /** The findings that the edits fix. */
  corrected: Diagnostic[];
}

/** The fixes of each file. Of two that overlap, the later waits for the next pass. */
export function planFixes(diagnostics: readonly Diagnostic[]): FileFix[] {
  const fixes = diagnostics.flatMap((diagnostic) =>
    diagnostic.fix ? [{ path: diagnostic.path, diagnostic, ...diagnostic.fix }] : [],
  );
  return [...groupBy(fixes, ({ path }) => path).values()].map((inFile) => {
    const taken = new Uint8Array(inFile[0].source.text.length);
    const accepted = inFile.filter(({ edits }) => {
      if (edits.some(({ start, end }) => taken.subarray(start, end).includes(1))) return false;
      for (const { start, end } of edits) taken.fill(1, start, end);
      return true;
    });
    const edits = accepted.flatMap((fix) => fix.edits).sort((a, b) => a.start - b.start);
    return { ...inFile[0], edits, corrected: accepted.map(({ diagnostic }) => diagnostic) };
  });
}

/**
 * Splices the edits into the file's own bytes, so that everything else stays as it was.
 * Undefined when the bytes are no longer those that were linted, or the encoding cannot take an edit.
 */
export function fixBytes(bytes: Buffer, { source, edits }: Pick<FileFix, 'source' | 'edits'>): Buffer | undefined {
  if (decode(bytes).text !== source.text) return undefined;
  const byteOffset = byteOffsets(bytes, source);
  const pieces: Buffer[] = [];
  let copied = 0;
  for (const { start, end, text } of edits) {
    pieces.push(bytes.subarray(copied, byteOffset(start)), encode(text, source.encoding));
    copied = byteOffset(end);
  }
  const fixed = Buffer.concat([...pieces, bytes.subarray(copied)]);
  return decode(fixed).text === applyEdits(source.text, edits) ? fixed : undefined;
}

function encode(text: string, encoding: string): Buffer {
  if (encoding === 'utf-16be') return Buffer.from(text, 'utf16le').swap16();
  return Buffer.from(text, encoding === 'utf-8' || encoding === 'utf-16le' ? encoding : 'latin1');
}

/** Maps offsets in the text, asked for in rising order, to offsets in the bytes. */
function byteOffsets(bytes: Buffer, { text, encoding, bomLength }: DecodedText): (offset: number) => number {
  let [lastOffset, lastByte] = [0, bomLength];
  return (offset) => {
    const stretch = text.slice(lastOffset, offset);
    lastOffset = offset;
    if (encoding.startsWith('utf-')) return (lastByte += encode(stretch, encoding).length);
    // Node cannot encode legacy code pages, so search for the fewest bytes that decode to this much text.
    let [low, high] = [stretch.length, stretch.length * 4];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (decodeLeniently(bytes.subarray(lastByte, lastByte + middle), encoding, true).length >= stretch.length)
        high = middle;
      else low = middle + 1;
    }
    return (lastByte += low);
  };
}

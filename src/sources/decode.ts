import { isAscii, isUtf8 } from 'node:buffer';
import { span } from '../text/range';
import { quote } from '../text/words';
import type { ReadProblem } from '../xml/tree';

export interface DecodedText {
  /** Without its byte-order mark. */
  text: string;
  /** A TextDecoder name. */
  encoding: string;
  bomLength: number;
  problem?: ReadProblem;
}

const SAVE_AS_UTF8 = 'Save the file as UTF-8';

// Node 20 decodes Windows-1252 as Latin-1, which lacks these characters at 0x80 to 0x9F.
const WINDOWS_1252_EXTRAS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Decodes by the byte-order mark, else by the XML declaration, else as UTF-8. */
export function decode(bytes: Buffer): DecodedText {
  // The usual file: UTF-8 that says so.
  if (bytes[0] === 0x3c && bytes[1] === 0x3f && isUtf8(bytes)) {
    const text = bytes.toString('utf8');
    if (/^<\?xml version="1.0" encoding="UTF-8"/i.test(text)) return { text, encoding: 'utf-8', bomLength: 0 };
  }
  const [marked, bomLength] = markedEncoding(bytes);
  if (marked === 'utf-32') return failed('', 0, 0, `The file is UTF-32, which is not supported. ${SAVE_AS_UTF8}.`);
  if (marked) return decodeAs(bytes.subarray(bomLength), marked, bomLength);

  const head = bytes.toString('latin1', 0, 200);
  const [declaration, label] = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)/.exec(head) ?? [];
  if (declaration === undefined || label === undefined || /^utf-?8$/i.test(label)) return decodeAs(bytes, 'utf-8', 0);

  const encoding = encodingNamed(label);
  if (encoding === undefined || encoding.startsWith('utf-16')) {
    const cause = encoding ? 'but its bytes are not in that encoding' : 'which is not a known encoding';
    const message = `The file declares ${quote(label)}, ${cause}. ${SAVE_AS_UTF8} and declare "UTF-8".`;
    return failed(bytes.toString('utf8'), declaration.length - label.length, label.length, message);
  }
  if (/^(?:us-)?ascii$/i.test(label) && !isAscii(bytes)) {
    const text = bytes.toString('utf8');
    const message = `The file declares ${quote(label)}, which cannot hold this character. ${SAVE_AS_UTF8} and declare "UTF-8".`;
    return failed(text, text.search(/[\x80-\uffff]/), 1, message);
  }
  return decodeAs(bytes, encoding, 0);
}

function failed(text: string, start: number, length: number, message: string): DecodedText {
  return { text, encoding: 'utf-8', bomLength: 0, problem: { kind: 'syntax', range: span(start, length), message } };
}

function markedEncoding(bytes: Buffer): [encoding: string | undefined, bomLength: number] {
  if (bytes[0] === 0x3c && bytes[1] !== 0) return [undefined, 0];
  const start = bytes.toString('hex', 0, 4);
  if (start === 'fffe0000' || start === '0000feff') return ['utf-32', 4];
  if (start.startsWith('efbbbf')) return ['utf-8', 3];
  if (start.startsWith('fffe')) return ['utf-16le', 2];
  if (start.startsWith('feff')) return ['utf-16be', 2];
  if (/^(?:(?!00)..00){2}/.test(start)) return ['utf-16le', 0];
  if (/^(?:00(?!00)..){2}/.test(start)) return ['utf-16be', 0];
  return [undefined, 0];
}

function encodingNamed(label: string): string | undefined {
  // Apigee reads XML with Java, which also takes spellings such as ISO8859_1 and Latin-1.
  for (const spelling of [label, label.replaceAll('_', '-'), label.replaceAll('-', '')]) {
    try {
      return new TextDecoder(spelling).encoding;
    } catch {
      continue;
    }
  }
  // Java knows the DOS and Mac code pages too. They share ASCII and use one byte a character, so positions hold.
  return /^(?:(?:ibm|cp)-?\d{3}|mac\w+|iso-8859-16)$/i.test(label) ? 'windows-1252' : undefined;
}

/** With `stream`, a character that the end of `bytes` cuts short is left out. */
export function decodeLeniently(bytes: Buffer, encoding: string, stream = false): string {
  if (encoding !== 'windows-1252') return new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes, { stream });
  return bytes
    .toString('latin1')
    .replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252_EXTRAS.charAt(character.charCodeAt(0) - 0x80));
}

function decodeAs(bytes: Buffer, encoding: string, bomLength: number): DecodedText {
  if (encoding === 'utf-8' && isUtf8(bytes)) return { text: bytes.toString('utf8'), encoding, bomLength };
  const text = decodeLeniently(bytes, encoding);
  if (!text.includes('\ufffd') || fits(bytes, encoding)) return { text, encoding, bomLength };
  if (encoding !== 'utf-8') {
    return failed(
      text,
      text.indexOf('\ufffd'),
      1,
      `These bytes are not valid ${encoding.toUpperCase()}. ${SAVE_AS_UTF8}.`,
    );
  }
  const reencoded = Buffer.from(text);
  let offset = bytes.findIndex((byte, index) => byte !== reencoded[index]);
  if (offset === -1) offset = bytes.length - 1;
  const index = decodeLeniently(bytes.subarray(0, offset), encoding, true).length;
  const bad = bytes.subarray(Buffer.byteLength(text.slice(0, index))).subarray(0, 1);
  const message =
    `The byte 0x${bad.toString('hex').toUpperCase()} is not valid UTF-8; in Windows-1252 it is ` +
    `${quote(decodeLeniently(bad, 'windows-1252'))}. ${SAVE_AS_UTF8}, or declare its encoding: ` +
    '<?xml version="1.0" encoding="windows-1252"?>.';
  return failed(text, index, 1, message);
}

function fits(bytes: Buffer, encoding: string): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

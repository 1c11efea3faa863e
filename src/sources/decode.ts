// Turns a file's bytes into text, as Java's XML parser would.
import { isAscii, isUtf8 } from 'node:buffer';
import { span } from '../text/range';
import { quote } from '../text/words';
import type { ReadProblem } from '../xml/tree';
import javaEncodings from './java-encodings.json' with { type: 'json' };

export interface DecodedText {
  /** Without its byte-order mark. */
  text: string;
  /** A TextDecoder name. */
  encoding: string;
  bomLength: number;
  problem?: ReadProblem;
}

const LESS_THAN = 0x3c;
const SAVE_AS_UTF8 = 'Save the file as UTF-8';

// Node 20 decodes Windows-1252 as Latin-1, which lacks these characters at 0x80 to 0x9F.
const WINDOWS_1252_EXTRAS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Decodes by the byte-order mark, else by the XML declaration, else as UTF-8. */
export function decode(bytes: Buffer): DecodedText {
  // The usual file: UTF-8 that says so, or says nothing.
  if (bytes[0] === LESS_THAN && bytes[1] !== 0 && isUtf8(bytes)) {
    const text = bytes.toString('utf8');
    if (/^<(?:\?xml version="1.0" encoding="UTF-8"|[^?])/i.test(text)) return { text, encoding: 'utf-8', bomLength: 0 };
  }
  const [marked, bomLength] = markedEncoding(bytes);
  if (marked === 'utf-32') return failed('', 0, 0, `The file is UTF-32, which is not supported. ${SAVE_AS_UTF8}.`);
  if (marked) return checkDeclaration(decodeAs(bytes.subarray(bomLength), marked, bomLength));

  const label = declaredEncoding(bytes.toString('latin1', 0, DECLARATION_LENGTH))?.label;
  const encoding = label === undefined ? 'utf-8' : encodingNamed(label);
  if (encoding === undefined || encoding.startsWith('utf-16'))
    return checkDeclaration({ text: bytes.toString('utf8'), encoding: 'utf-8', bomLength: 0 });
  if (encoding !== 'ascii') return decodeAs(bytes, encoding, 0);
  if (isAscii(bytes)) return decodeAs(bytes, 'windows-1252', 0);
  const text = bytes.toString('utf8');
  const message = `The file declares ${quote(label ?? '')}, which cannot hold this character. ${SAVE_AS_UTF8} and declare "UTF-8".`;
  return failed(text, text.search(/[\x80-\uffff]/), 1, message);
}

const DECLARATION_LENGTH = 200;

function declaredEncoding(text: string): { label: string; start: number } | undefined {
  const [opening, label] =
    /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)/.exec(text.slice(0, DECLARATION_LENGTH)) ?? [];
  return opening === undefined || label === undefined ? undefined : { label, start: opening.length - label.length };
}

/** Java's parser switches to the declared encoding, so it must be one that Java knows, and as wide as the real one. */
function checkDeclaration(decoded: DecodedText): DecodedText {
  const declared = declaredEncoding(decoded.text);
  if (!declared || decoded.problem) return decoded;
  const named = encodingNamed(declared.label);
  const isWide = decoded.encoding.startsWith('utf-16');
  const fitsBytes = isWide ? named === 'utf-16' || named === decoded.encoding : named?.startsWith('utf-16') === false;
  if (fitsBytes) return decoded;
  const cause =
    named === undefined
      ? 'which is not a known encoding'
      : `but its bytes are not in that encoding${isWide ? `: they are ${decoded.encoding.toUpperCase()}` : ''}`;
  const message = `The file declares ${quote(declared.label)}, ${cause}. ${SAVE_AS_UTF8} and declare "UTF-8".`;
  return { ...decoded, problem: { kind: 'syntax', range: span(declared.start, declared.label.length), message } };
}

function failed(text: string, start: number, length: number, message: string): DecodedText {
  return { text, encoding: 'utf-8', bomLength: 0, problem: { kind: 'syntax', range: span(start, length), message } };
}

function markedEncoding(bytes: Buffer): [encoding: string | undefined, bomLength: number] {
  if (bytes[0] === LESS_THAN && bytes[1] !== 0) return [undefined, 0];
  const start = bytes.toString('hex', 0, 4);
  if (start === 'fffe0000' || start === '0000feff') return ['utf-32', 4];
  if (start.startsWith('efbbbf')) return ['utf-8', 3];
  if (start.startsWith('fffe')) return ['utf-16le', 2];
  if (start.startsWith('feff')) return ['utf-16be', 2];
  if (/^(?:(?!00)..00){2}/.test(start)) return ['utf-16le', 0];
  if (/^(?:00(?!00)..){2}/.test(start)) return ['utf-16be', 0];
  return [undefined, 0];
}

/**
 * Apigee reads XML with Java. The table holds the names that Java 17's parser takes, under the nearest decoder that
 * Node has; a code page that Node lacks is read as Windows-1252, which keeps ASCII and its positions.
 */
function encodingNamed(label: string): string | undefined {
  const name = label.toLowerCase();
  if (/^utf-16(?:le|be)?$/.test(name)) return name;
  if (name === 'iso-10646-ucs-2') return 'utf-16';
  return Object.entries(javaEncodings).find(([, names]) => ` ${names} `.includes(` ${name} `))?.[0];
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
    const message = `These bytes are not valid ${encoding.toUpperCase()}. ${SAVE_AS_UTF8}.`;
    return failed(text, text.indexOf('\ufffd'), 1, message);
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

/** Bytes that decode to this text. A byte-order mark keeps a declared encoding from being applied again. */
export function bytesOfText(text: string): Buffer {
  const marked = text.replace(/^\ufeff?/, '\ufeff');
  const label = declaredEncoding(marked)?.label ?? '';
  const bytes = Buffer.from(marked, /^utf-16/i.test(label) ? 'utf16le' : 'utf8');
  return /^utf-16be$/i.test(label) ? bytes.swap16() : bytes;
}

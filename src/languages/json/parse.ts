// Reads JSON as one tool's parser does, and keeps the place of each value.
import { limits } from '../../limits';
import { endOfMatch, matchAt } from '../../text/match-at';
import { findPlaceholders } from '../../text/placeholders';
import { span, type Range } from '../../text/range';
import { EXTENSIONS, UNAMBIGUOUS, type Dialect, type Extension } from './dialects';
import type { JsonNode } from './lenient';

export interface ParsedJson {
  root?: JsonNode;
  /** The first thing that the parser refuses. */
  mistake?: { range: Range; reason: string };
  /** Why it could not be judged. */
  unchecked?: string;
}

const SPACE = /[ \t\r\n]*/y;
const COMMENT = /(?:\/\/|#)[^\r\n]*|\/\*[^]*?\*\//y;
const WORD = /[^/\\;#={}[\]:, \t\f\r\n]+/y;
const LITERAL = /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const COLON = /:|=>?/y;

class Stop extends Error {}

export function parseJsonAs(dialect: Dialect, text: string, hasByteOrderMark = false): ParsedJson {
  const parser = new Parser(dialect, text);
  try {
    parser.readDocument(hasByteOrderMark);
  } catch (error) {
    if (!(error instanceof Stop)) throw error;
  }
  return parser.result;
}

class Parser {
  result: ParsedJson = {};
  private at = 0;
  private readonly placeholders: Set<number>;

  constructor(
    private readonly dialect: Dialect,
    private readonly text: string,
  ) {
    this.placeholders = new Set(findPlaceholders(text).map(({ start }) => start));
  }

  readDocument(hasByteOrderMark: boolean): void {
    if (hasByteOrderMark) this.use('byteOrderMark');
    if (this.peek() === '') return;
    const root = this.readValue(0);
    if (this.peek('finalComment') !== '') this.fail('this follows the end of the document');
    this.result.root = root;
  }

  /** The next character that is no space or comment. */
  private peek(comment: Extension = 'comment'): string {
    for (;;) {
      this.at = endOfMatch(SPACE, this.text, this.at);
      this.stopAtPlaceholder(this.at);
      const character = this.text.charAt(this.at);
      const end = endOfMatch(COMMENT, this.text, this.at);
      if (end === this.at) return character;
      if (character === '#') this.use('hashComment');
      this.use(comment);
      this.at = end;
    }
  }

  private readValue(depth: number): JsonNode {
    if (depth > limits.jsonDepth) this.giveUp('it is nested too deeply');
    const character = this.peek();
    if (character === '{') return this.readContainer('object', '}', () => this.readProperty(depth + 1));
    if (character === '[') return this.readContainer('array', ']', () => this.readValue(depth + 1));
    return this.readScalar('value');
  }

  private readContainer(type: 'object' | 'array', closer: string, readChild: () => JsonNode): JsonNode {
    const children: JsonNode[] = [];
    const offset = this.at++;
    let comma: number | undefined;
    let followsChild = false;
    const spareComma = (at: number): void => {
      this.use(type === 'array' ? 'spareCommaInArray' : 'spareCommaInObject', at);
      if (type === 'array' && this.dialect.fillsGaps) children.push({ type: 'null', offset: at, length: 1 });
    };
    for (let next = this.peek(); next !== closer; next = this.peek()) {
      if (next === '') this.fail(`this is never closed by "${closer}"`, offset);
      if (next === '}' || next === ']') this.fail(`"${closer}" should stand here`);
      const isComma = next === ',' || next === ';';
      if (next === ';') this.use('otherSeparator');
      if (isComma && !followsChild) {
        spareComma(this.at);
        this.use('commaAfterNothing');
      }
      if (!isComma && followsChild) this.use('missingComma');
      if (isComma) comma = this.at++;
      else children.push(readChild());
      followsChild = !isComma;
    }
    if (comma !== undefined && !followsChild) spareComma(comma);
    return { type, offset, length: ++this.at - offset, children };
  }

  private readProperty(depth: number): JsonNode {
    const key = this.readScalar('key');
    let colonOffset: number | undefined;
    while (/[:=]/.test(this.peek())) {
      if (this.text[this.at] === '=') this.use('otherSeparator');
      if (colonOffset !== undefined) this.use('colonCount');
      colonOffset = this.at;
      this.at = endOfMatch(COLON, this.text, this.at);
    }
    if (colonOffset === undefined) this.use('colonCount');
    const value = this.readValue(depth);
    value.key = String(key.value);
    return { type: 'property', offset: key.offset, length: this.at - key.offset, colonOffset, children: [key, value] };
  }

  private readScalar(role: 'key' | 'value'): JsonNode {
    const offset = this.at;
    if (/["']/.test(this.text.charAt(offset))) return this.readString();
    // Where commas are optional, the next value may follow a literal at once.
    const literal = this.dialect.accepts.includes('missingComma') ? matchAt(LITERAL, this.text, offset) : undefined;
    const word = literal ?? matchAt(WORD, this.text, offset) ?? this.fail(`a ${role} should stand here`);
    for (; this.at < offset + word.length; this.at++) this.stopAtPlaceholder(this.at);
    const type = role === 'key' ? 'string' : typeOfWord(word);
    if (type === 'string') this.use('bareWord', offset);
    return { type, offset, length: word.length, value: word, isBare: true };
  }

  private readString(): JsonNode {
    const { text, at: offset } = this;
    const quote = text[offset];
    if (quote === "'") this.use('singleQuotes');
    let value = '';
    for (this.at++; text[this.at] !== quote;) {
      const character = text[this.at] ?? this.fail('this string is never closed', offset);
      if (character < ' ') this.use('controlCharacter');
      if (character === '\\') value += this.readEscape();
      else value += text.charAt(this.at++);
    }
    return { type: 'string', offset, length: ++this.at - offset, value };
  }

  private readEscape(): string {
    const escape = matchAt(ESCAPE, this.text, this.at);
    if (escape === undefined) this.use('unknownEscape');
    this.at += escape?.length ?? 2;
    return escape === undefined ? this.text.charAt(this.at - 1) : (JSON.parse(`"${escape}"`) as string);
  }

  private use(extension: Extension, at = this.at): void {
    if (this.dialect.accepts.includes(extension)) return;
    if (!UNAMBIGUOUS.includes(extension)) this.fail(EXTENSIONS[extension], at);
    this.result.mistake ??= { range: span(at, 1), reason: EXTENSIONS[extension] };
  }

  private fail(reason: string, at = this.at): never {
    this.result = { mistake: { range: span(Math.min(at, this.text.length - 1), 1), reason } };
    throw new Stop();
  }

  private stopAtPlaceholder(at: number): void {
    if (this.placeholders.has(at)) this.giveUp('it is a template that is JSON only once built');
  }

  private giveUp(unchecked: string): never {
    this.result = { unchecked };
    throw new Stop();
  }
}

function typeOfWord(word: string): JsonNode['type'] {
  if (word === 'null') return 'null';
  if (word === 'true' || word === 'false') return 'boolean';
  return matchAt(LITERAL, word, 0) === word ? 'number' : 'string';
}

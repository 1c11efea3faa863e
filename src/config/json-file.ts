import { readFileSync } from 'node:fs';
import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { reasonOf, UsageError } from '../errors';
import { decode } from '../sources/decode';
import { LineIndex } from '../text/lines';

export function readTextFile(path: string, shownPath: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw new UsageError(`cannot read ${shownPath}: ${reasonOf(error)}`);
  }
  const { text, problem } = decode(bytes);
  if (problem)
    throw new UsageError(
      `${place(shownPath, text, problem.range.start)}: these bytes are not valid UTF-8. Save the file as UTF-8.`,
    );
  return text;
}

/** Takes JSON as editors let people write it: with comments and trailing commas. */
export function parseJson(text: string, shownPath: string): unknown {
  if (text.trim() === '') throw new UsageError(`${shownPath}: the file is empty. It must hold a JSON object.`);
  const errors: ParseError[] = [];
  let value: unknown;
  try {
    value = parse(text, errors, { allowTrailingComma: true });
  } catch {
    throw new UsageError(`${shownPath}: not valid JSON: it is nested too deeply.`);
  }
  const [error] = errors;
  if (error) throw new UsageError(`${place(shownPath, text, error.offset)}: not valid JSON: ${causeOf(text, error)}.`);
  return value;
}

function place(shownPath: string, text: string, offset: number): string {
  const { line, column } = new LineIndex(text).positionOf(offset);
  return `${shownPath}:${line}:${column}`;
}

function causeOf(text: string, { error, offset }: ParseError): string {
  const ahead = text.slice(offset, offset + 7);
  if (ahead === '<<<<<<<') return 'it holds a merge conflict marker. Resolve the conflict';
  if (/^[“”‘’„']/.test(ahead)) return 'a string needs straight double quotes, not curly or single ones';
  if (ahead.startsWith('```')) return 'this is a Markdown code fence. Delete it';
  if (ahead.startsWith('\xa0')) return 'this is a non-breaking space. Type a plain one';
  const code = printParseErrorCode(error);
  if (code === 'InvalidEscapeCharacter') return 'a backslash must be doubled. In a path, write /';
  return code.replace(/(?<=[a-z])(?=[A-Z])/g, ' ').toLowerCase();
}

/** False for a file that cannot be read, does not mention the key, or is plain JSON without it at the top. */
export function mayHoldKey(path: string, key: string): boolean {
  const text = textOrNothing(path);
  try {
    return text.includes(`"${key}"`) && Object.hasOwn(JSON.parse(text) as object, key);
  } catch {
    return true;
  }
}

/** False too for a file that cannot be read. */
export function fileMentions(path: string, text: string): boolean {
  return textOrNothing(path).includes(text);
}

function textOrNothing(path: string): string {
  try {
    return decode(readFileSync(path)).text;
  } catch {
    return '';
  }
}

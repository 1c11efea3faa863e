// Finds the place in a configuration or baseline file that an error is about.
import { readFileSync } from 'node:fs';
import * as lsp from 'vscode-languageserver/node';
import { decode } from '../sources/decode';
import { nameOf } from '../sources/paths';
import { LineIndex } from '../text/lines';
import { span, type Range } from '../text/range';

/** `files` are in the order read. Undefined when none is at fault, as with a wrong flag. */
export function locateConfigError(
  message: string,
  files: readonly string[],
): { path: string; range: lsp.Range } | undefined {
  const failed = files.at(-1);
  if (failed === undefined || !message.includes(nameOf(failed))) return undefined;
  const text = textOf(failed);
  if (text !== undefined) {
    const detail = message.slice(message.indexOf(nameOf(failed)) + nameOf(failed).length);
    return { path: failed, range: toRange(text, rangeOfDetail(text, detail)) };
  }
  // A baseline that is missing is the mistake of the configuration that names it.
  for (const path of files.toReversed()) {
    const naming = textOf(path) ?? '';
    const start = naming.indexOf(`${nameOf(failed)}"`);
    if (start !== -1) return { path, range: toRange(naming, span(start, nameOf(failed).length)) };
  }
  return undefined;
}

/** The message gives a line and column, or quotes the path of a key, such as "rules.unused-policy". */
function rangeOfDetail(text: string, detail: string): Range {
  const [, line, column] = /^:(\d+):(\d+):/.exec(detail) ?? [];
  if (line !== undefined) return span(new LineIndex(text).rangeOfLine(Number(line)).start + Number(column) - 1, 1);
  const [, packageKey, keys = ''] = /^(?:, key "([^"]+)")?[^"]*(?:"([^"]+)")?/.exec(detail) ?? [];
  let range = span(0, 1);
  for (const key of [packageKey, ...keys.split('.')].filter((each) => each !== undefined)) {
    const start = text.indexOf(`"${key}"`, range.end);
    if (start !== -1) range = span(start + 1, key.length);
  }
  return range;
}

function toRange(text: string, { start, end }: Range): lsp.Range {
  const lines = new LineIndex(text);
  const at = (offset: number): lsp.Position => {
    const { line, column } = lines.positionOf(Math.min(offset, text.length));
    return { line: line - 1, character: column - 1 };
  };
  return lsp.Range.create(at(start), at(end));
}

function textOf(path: string): string | undefined {
  try {
    return decode(readFileSync(path)).text;
  } catch {
    return undefined;
  }
}

// A build or environment file. These hold secrets, so the text that findings can show has no values in it.
import { getOrCreate, memoizeByObject } from '../../collections';
import { reasonOf } from '../../errors';
import type { Dialect } from '../../languages/json/dialects';
import { maskValues, memberOf, rangeOfJson, scalarOf, type JsonNode } from '../../languages/json/lenient';
import { parseJsonAs, type ParsedJson } from '../../languages/json/parse';
import { limits, mebibytes } from '../../limits';
import type { FileTree } from '../../sources/file-tree';
import { span, type Range } from '../../text/range';
import { blankFileAt, readPlainFile } from '../read-file';
import type { SourceFile } from '../source-file';

export interface JsonFile extends ParsedJson {
  file: SourceFile;
  reader: string;
}

/** A name that stands in such a file. */
export interface JsonName {
  name: string;
  file: SourceFile;
  range: Range;
}

const KEYS_OF_NAMES = new Set(['name', 'xpath', 'proxies', 'sharedflows', 'sharedFlow', 'apiSource']);

/** Undefined when `isOurs` rejects the text. A file that cannot be read may be ours, so it is never rejected. */
export function readJsonFile(
  tree: FileTree,
  path: string,
  selected: boolean,
  dialect: Dialect,
  isOurs: (text: string) => boolean = () => true,
): JsonFile | undefined {
  const blank = blankFileAt(tree, path, selected);
  const unread = (unchecked: string): JsonFile => ({ file: blank, reader: dialect.reader, unchecked });
  let read: SourceFile;
  try {
    read = readPlainFile(tree, blank);
  } catch (error) {
    return unread(`it cannot be read: ${reasonOf(error)}`);
  }
  if (read.problem) return unread(`it is larger than ${mebibytes(limits.fileBytes)}`);
  return isOurs(read.text) ? getOrCreate(parsedAs(read), dialect, () => parseFile(read, dialect)) : undefined;
}

const parsedAs = memoizeByObject<SourceFile, Map<Dialect, JsonFile>>(() => new Map());

function parseFile(read: SourceFile, dialect: Dialect): JsonFile {
  const parsed = parseJsonAs(dialect, read.text, read.bomLength > 0);
  const json = {
    ...parsed,
    reader: dialect.reader,
    file: { ...read, text: maskValues(read.text, parsed.root, KEYS_OF_NAMES) },
  };
  if (parsed.root || parsed.mistake || parsed.unchecked !== undefined) return json;
  return dialect.refusesEmpty
    ? { ...json, mistake: { range: span(0, 0), reason: 'it is empty' } }
    : { ...json, unchecked: 'it is empty' };
}

/** The string itself, or the object's member. */
export function jsonNameOf(
  { file }: Pick<JsonFile, 'file'>,
  node: JsonNode | undefined,
  key = 'name',
): JsonName | undefined {
  const named = node?.type === 'string' ? node : memberOf(node, key);
  const name = scalarOf(named);
  return named && name !== undefined ? { name, file, range: rangeOfJson(named) } : undefined;
}

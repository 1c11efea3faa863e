// A build or environment file. These hold secrets, so the text that findings can show has no values in it.
import { perObject } from '../../collections';
import { reasonOf } from '../../errors';
import {
  maskValues,
  memberOf,
  parseLeniently,
  rangeOfJson,
  scalarOf,
  type JsonNode,
} from '../../languages/json/lenient';
import { limits, mebibytes } from '../../limits';
import type { FileTree } from '../../sources/file-tree';
import { findPlaceholders } from '../../text/placeholders';
import type { Range } from '../../text/range';
import type { SourceFile } from '../source-file';
import { blankFile, readPlainFile } from '../read-file';

export interface JsonFile {
  file: SourceFile;
  root?: JsonNode;
  mistake?: { range: Range; reason: string };
  /** Why it could not be judged. */
  unchecked?: string;
}

/** A name that stands in such a file. */
export interface JsonName {
  name: string;
  file: SourceFile;
  range: Range;
}

const KEYS_OF_NAMES = new Set(['name', 'xpath', 'proxies', 'sharedflows', 'sharedFlow', 'apiSource']);

/** Undefined when `isOurs` rejects the text. */
export function readJsonFile(
  tree: FileTree,
  path: string,
  selected: boolean,
  isOurs: (text: string) => boolean = () => true,
): JsonFile | undefined {
  const blank = { ...blankFile(tree, { path, place: undefined, selection: undefined }), selected };
  let read: SourceFile;
  try {
    read = readPlainFile(tree, blank);
  } catch (error) {
    return isOurs('') ? { file: blank, unchecked: `it cannot be read: ${reasonOf(error)}` } : undefined;
  }
  if (!isOurs(read.text)) return undefined;
  return read.problem
    ? { file: blank, unchecked: `it is larger than ${mebibytes(limits.fileBytes)}` }
    : parsedOnce(read);
}

const parsedOnce = perObject((read: SourceFile): JsonFile => {
  const { root, mistake } = parseLeniently(read.text);
  const file = { ...read, text: maskValues(read.text, root, KEYS_OF_NAMES) };
  const near = mistake
    ? read.text
        .slice(Math.max(0, mistake.range.start - 2), mistake.range.start + 200)
        .split('\n', 1)
        .join('')
    : '';
  return findPlaceholders(near).some(({ start }) => start <= 2)
    ? { file, unchecked: 'it is a template that is JSON only once built' }
    : { file, root, mistake };
});

/** The string itself, or the object's member. */
export function jsonNameOf({ file }: JsonFile, node: JsonNode | undefined, key = 'name'): JsonName | undefined {
  const named = node?.type === 'string' ? node : memberOf(node, key);
  const name = scalarOf(named);
  return named && name !== undefined ? { name, file, range: rangeOfJson(named) } : undefined;
}

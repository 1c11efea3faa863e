import { limits, mebibytes } from '../limits';
import { decode } from '../sources/decode';
import type { GroupFile } from '../sources/file-groups';
import type { FileTree } from '../sources/file-tree';
import { span } from '../text/range';
import { parseXml } from '../xml/parse';
import type { ReadProblem } from '../xml/tree';
import { markOverridden } from './overridden';
import type { SourceFile } from './source-file';

/** A file that has no tree, and no problem of its own to report. */
export function blankFile(tree: FileTree, { path, place, selection }: GroupFile): SourceFile {
  return {
    path,
    place,
    selected: selection !== undefined,
    origin: tree.originOf(path),
    text: '',
    encoding: 'utf-8',
    bomLength: 0,
    roots: [],
    comments: [],
    problem: undefined,
  };
}

/** The same for a file that lies outside the bundle. */
export function blankFileAt(tree: FileTree, path: string, selected: boolean): SourceFile {
  return { ...blankFile(tree, { path, place: undefined, selection: undefined }), selected };
}

/** Throws when the file cannot be read. */
export function readFile(tree: FileTree, groupFile: GroupFile): SourceFile {
  const { path, place, selection } = groupFile;
  return (
    tree.remember?.(path, `${place} ${selection !== undefined}`, () => parseFile(tree, groupFile)) ??
    parseFile(tree, groupFile)
  );
}

function parseFile(tree: FileTree, groupFile: GroupFile): SourceFile {
  const file = blankFile(tree, groupFile);
  const exceeded = groupFile.selection?.exceeded;
  const bytes = exceeded === undefined ? tree.read(file.path, limits.fileBytes) : undefined;
  if (!bytes) {
    // The start of an oversized file still tells whose it is.
    if (exceeded === undefined) file.text = decode(tree.head(file.path)).text;
    file.problem = limitProblem(exceeded);
    return file;
  }
  const decoded = decode(bytes);
  const { text, encoding, bomLength } = decoded;
  const { roots, comments, problem } = decoded.problem ? { ...file, problem: decoded.problem } : parseXml(text);
  for (const root of roots) markOverridden(text, root);
  const { path, place, selected, origin } = file;
  return { path, place, selected, origin, text, encoding, bomLength, roots, comments, problem };
}

/** Reads a file that is not XML. Bytes that fit no encoding are let pass, since they harm no check. Throws when it cannot be read. */
export function readPlainFile(tree: FileTree, blank: SourceFile): SourceFile {
  return (
    tree.remember?.(blank.path, `text ${blank.selected}`, () => decodeFile(tree, blank)) ?? decodeFile(tree, blank)
  );
}

function decodeFile(tree: FileTree, blank: SourceFile): SourceFile {
  const bytes = tree.read(blank.path, limits.fileBytes);
  if (!bytes) return { ...blank, problem: limitProblem() };
  const { text, encoding, bomLength } = decode(bytes);
  return { ...blank, text, encoding, bomLength };
}

function limitProblem(message = `The file is larger than ${mebibytes(limits.fileBytes)}`): ReadProblem {
  return { kind: 'limit', range: span(0, 0), message };
}

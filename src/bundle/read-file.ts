import { limits, mebibytes } from '../limits';
import { decode } from '../sources/decode';
import type { FileTree } from '../sources/file-tree';
import type { UnitFile } from '../sources/units';
import { span } from '../text/range';
import { parseXml } from '../xml/parse';
import type { SourceFile } from './model';

/** A file that has no tree, and no problem of its own to report. */
export function blankFile({ path, place, selection }: UnitFile): SourceFile {
  return {
    path,
    place,
    selected: selection !== undefined,
    onDisk: false,
    text: '',
    encoding: 'utf-8',
    bomLength: 0,
    roots: [],
    comments: [],
    problem: undefined,
  };
}

/** Throws when the file cannot be read. */
export function readFile(tree: FileTree, unitFile: UnitFile): SourceFile {
  const file = blankFile(unitFile);
  const exceeded = unitFile.selection?.exceeded;
  const bytes = exceeded === undefined ? tree.read(file.path, limits.fileBytes) : undefined;
  if (!bytes) {
    // The start of an oversized file still tells whose it is.
    if (exceeded === undefined) file.text = decode(tree.head(file.path)).text;
    file.problem = {
      kind: 'limit',
      range: span(0, 0),
      message: exceeded ?? `The file is larger than ${mebibytes(limits.fileBytes)}`,
    };
    return file;
  }
  const decoded = decode(bytes);
  const { text, encoding, bomLength } = decoded;
  const { roots, comments, problem } = decoded.problem ? { ...file, problem: decoded.problem } : parseXml(text);
  const { path, place, selected } = file;
  return { path, place, selected, onDisk: tree.isOnDisk(path), text, encoding, bomLength, roots, comments, problem };
}

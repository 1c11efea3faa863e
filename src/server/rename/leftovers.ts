// Checks a rename by text search, which shares nothing with the analysis that planned it and so cannot share its gaps.
import { nameRangeOf } from '../../analysis/structure/nodes';
import type { FileEdit } from '../../analysis/symbols/mention';
import type { Bundle, SourceFile } from '../../bundle/model';
import { blankFile, readPlainFile } from '../../bundle/read-file';
import { groupBy, unique } from '../../collections';
import type { FileRange } from '../../rules/rule';
import { isToolFolder, listOrNothing } from '../../sources/layout';
import { childPath, isXmlName, nameOf } from '../../sources/paths';
import { concernsBundle, repositoryAround } from '../../sources/repository';
import { findWord } from '../../text/find-word';
import type { Range } from '../../text/range';
import { renaming } from '../../xml/edits';
import { parseXml } from '../../xml/parse';
import { elementsAt, type XmlElement } from '../../xml/tree';
import { EditorDisk } from '../editor-disk';
import type { EditorSession } from '../session';

interface Leftovers {
  places: FileRange[];
  /** What was too large or could not be read. */
  unread: string[];
}

/** The places in the bundles and their build files that hold the name as a whole word, and that no edit touches. */
export function findLeftovers(
  session: EditorSession,
  bundles: readonly Bundle[],
  name: string,
  edits: readonly FileEdit[],
): Leftovers {
  const disk = new EditorDisk(session.buffers);
  const editsByPath = groupBy(edits, ({ file }) => file.path);
  const found: Leftovers = { places: [], unread: [] };
  if (bundles.some(({ root }) => root !== undefined && !repositoryAround(disk, root, session.cwdOf(root)).isComplete))
    found.unread.push('the deepest folders of the repository');
  for (const path of unique(bundles.flatMap((bundle) => filesToSearch(session, disk, bundle)))) {
    const file = readText(disk, path);
    if (!file) found.unread.push(nameOf(path));
    const ranges = findWord(file?.text ?? '', name).filter(
      (range) => !editsByPath.get(path)?.some(({ edit }) => edit.start < range.end && range.start < edit.end),
    );
    if (!file || ranges.length === 0) continue;
    const { roots } = parseXml(isXmlName(path) ? file.text : '');
    for (const range of ranges) if (!isMarkup(roots, range)) found.places.push({ file, range });
  }
  return found;
}

function filesToSearch(session: EditorSession, disk: EditorDisk, { root, files, project }: Bundle): string[] {
  if (root === undefined) return files.map(({ path }) => path);
  const repository = repositoryAround(disk, root, session.cwdOf(root));
  return [
    ...filesBelow(disk, root, MAX_DEPTH),
    ...repository.buildFiles.filter((path) => concernsBundle(repository, path, root)),
    ...(project?.files ?? []).map(({ file }) => file.path),
    ...(session.settingsIn(root)?.files ?? []),
  ];
}

/** Links may loop, so the depth is bounded. */
const MAX_DEPTH = 12;

function filesBelow(disk: EditorDisk, folder: string, depth: number): string[] {
  return [...listOrNothing(disk, folder)].flatMap(([name, kind]) => {
    if (kind === 'file') return /\.(?:jar|zip)$/i.test(name) ? [] : childPath(folder, name);
    const next = kind === 'folder' ? depth - 1 : depth / 2;
    return isToolFolder(name) || next < 1 ? [] : filesBelow(disk, childPath(folder, name), next);
  });
}

/** A binary file counts as empty. */
function readText(disk: EditorDisk, path: string): SourceFile | undefined {
  const blank = blankFile(disk, { path, place: undefined, selection: undefined });
  try {
    const file = readPlainFile(disk, blank);
    if (file.problem) return undefined;
    return file.text.includes('\0') ? blank : file;
  } catch {
    return undefined;
  }
}

/** The name of an element or attribute, as in `<Quota name="Quota">`, is never a use. */
function isMarkup(roots: readonly XmlElement[], { start }: Range): boolean {
  const element = elementsAt(roots, start).at(-1);
  if (!element) return false;
  const names = [
    ...renaming(element, ''),
    ...element.attributes.map((attribute) => nameRangeOf({ element, attribute })),
  ];
  return names.some((range) => range.start <= start && start < range.end);
}

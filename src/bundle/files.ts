import { memoizeByObject } from '../collections';
import { relativePath } from '../sources/paths';
import { LineIndex } from '../text/lines';
import { attributeOf, type XmlElement } from '../xml/tree';
import type { Bundle, SourceFile } from './model';

export const linesOf = memoizeByObject((file: SourceFile) => new LineIndex(file.text));

/** The line on which the element starts, or with none the file's root. */
export function lineOfElement(file: SourceFile, element: XmlElement | undefined): number {
  return linesOf(file).positionOf((element ?? file.roots[0])?.start ?? 0).line;
}

/** The bundle's XML files, and an empty stand-in for each of its other files. */
export function allFilesOf({ files, resources, strays }: Bundle): SourceFile[] {
  return [...files, ...[...resources, ...strays].map(({ blank }) => blank)];
}

/** The files whose findings are shown, those of its build and environments among them. */
export function reportedFilesOf(bundle: Bundle): SourceFile[] {
  return [...allFilesOf(bundle), ...(bundle.project?.files ?? []).map(({ file }) => file)].filter(
    ({ selected }) => selected,
  );
}

/** How output names the bundle, or the loose file that it stands for. */
export function shownPathOf({ root, files }: Bundle, cwd: string): string {
  return relativePath(cwd, root ?? files[0]?.path ?? cwd);
}

/** The names that the bundle's descriptors with this root element give it. */
export function descriptorNames(files: readonly SourceFile[], rootName: string): string[] {
  return files.flatMap(({ roots: [root] }) =>
    root?.name === rootName ? (attributeOf(root, 'name')?.value ?? []) : [],
  );
}

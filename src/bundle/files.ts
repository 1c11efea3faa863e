import { memoizeByObject } from '../collections';
import { LineIndex } from '../text/lines';
import type { Bundle, SourceFile } from './model';

export const linesOf = memoizeByObject((file: SourceFile) => new LineIndex(file.text));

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

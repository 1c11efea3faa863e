import { readFileSync } from 'node:fs';
import { reasonOf } from '../errors';
import type { FileChange, Fixed } from '../run/fixes';
import { relativePath } from '../sources/paths';
import { replaceFile } from './write-file';

/** Returns the changes that were written. A file that cannot be is added to the problems, and the rest go on. */
export function writeFixes(cwd: string, { changes, problems }: Fixed): FileChange[] {
  const written: FileChange[] = [];
  for (const [path, change] of changes) {
    const { before, after } = change;
    const shownPath = relativePath(cwd, path);
    try {
      const current = readFileSync(path);
      // Two links may lead to one file, which is then fixed already.
      if (current.equals(after)) continue;
      if (!current.equals(before)) throw new Error(`cannot fix ${shownPath}: it changed meanwhile`);
      replaceFile(path, after, shownPath);
      written.push(change);
    } catch (error) {
      problems.push(reasonOf(error));
    }
  }
  return written;
}

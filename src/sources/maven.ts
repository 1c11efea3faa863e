// Tells Maven's output from its input, and reads build files that may be absent.
import { limits } from '../limits';
import { decode } from './decode';
import type { FileTree } from './file-tree';
import { hasBundleName, listOrNothing } from './layout';
import { nameOf, parentOf } from './paths';

export function readOrNothing(tree: FileTree, path: string, maxBytes: number = limits.fileBytes): string {
  try {
    return decode(tree.read(path, maxBytes) ?? Buffer.alloc(0)).text;
  } catch {
    return '';
  }
}

/** Maven builds into `target/`, where a copy of the bundle beside it then lies. */
export function isMavenCopy(tree: FileTree, folder: string): boolean {
  const output = parentOf(folder);
  return (
    hasBundleName(folder) && nameOf(output) === 'target' && listOrNothing(tree, parentOf(output)).has(nameOf(folder))
  );
}

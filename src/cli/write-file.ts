import {
  type Stats,
  accessSync,
  chmodSync,
  chownSync,
  constants,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { reasonOf, UsageError } from '../errors';
import { childPath, parentOf } from '../sources/paths';

/** Replaces a file in one step, keeping its mode, its owner and any link to it. Creates missing folders. */
export function writeAtomically(path: string, content: string | Buffer, shownPath: string): void {
  let temporary: string | undefined;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) {
      // A device or a pipe, such as /dev/stdout, must not be replaced.
      writeFileSync(path, content);
      return;
    }
    const target = existing ? realpathSync(path) : path;
    // Renaming would get around a file's being read-only.
    if (existing) accessSync(target, constants.W_OK);
    else mkdirSync(parentOf(target), { recursive: true });
    temporary = childPath(parentOf(target), `.policy-lint-${process.pid}.tmp`);
    writeFileSync(temporary, content, { flag: 'wx', mode: existing ? 0o600 : 0o666, flush: true });
    if (existing) copyOwnership(existing, temporary);
    renameSync(temporary, target);
  } catch (error) {
    if (temporary !== undefined) rmSync(temporary, { force: true });
    throw new UsageError(`cannot write ${shownPath}: ${reasonOf(error)}`);
  }
}

function copyOwnership({ uid, gid, mode }: Stats, path: string): void {
  try {
    chownSync(path, uid, gid);
  } catch {
    // Only root may give a file away.
  }
  chmodSync(path, mode);
}

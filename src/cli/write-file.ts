import fs from 'node:fs';
import { reasonOf, UsageError } from '../errors';
import { childPath, parentOf } from '../sources/paths';

/** Replaces a file in one step, keeping its mode, its owner and any link to it. Creates missing folders. */
export function writeAtomically(path: string, content: string | Buffer, shownPath: string): void {
  let temporary: string | undefined;
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) {
      // A device or a pipe, such as /dev/stdout, must not be replaced.
      fs.writeFileSync(path, content);
      return;
    }
    const target = existing ? fs.realpathSync(path) : path;
    // Renaming would get around a file's being read-only.
    if (existing) fs.accessSync(target, fs.constants.W_OK);
    else fs.mkdirSync(parentOf(target), { recursive: true });
    temporary = childPath(parentOf(target), `.policy-lint-${process.pid}.tmp`);
    fs.writeFileSync(temporary, content, { flag: 'wx', mode: existing ? 0o600 : 0o666, flush: true });
    if (existing) copyOwnership(existing, temporary);
    fs.renameSync(temporary, target);
  } catch (error) {
    if (temporary !== undefined) fs.rmSync(temporary, { force: true });
    throw new UsageError(`cannot write ${shownPath}: ${reasonOf(error)}`);
  }
}

function copyOwnership({ uid, gid, mode }: fs.Stats, path: string): void {
  try {
    fs.chownSync(path, uid, gid);
  } catch {
    // Only root may give a file away.
  }
  fs.chmodSync(path, mode);
}

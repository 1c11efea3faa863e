// Writes files so that nothing is lost: neither content on a failure, nor a file's links, owner and mode.
import {
  type Stats,
  accessSync,
  appendFileSync,
  chmodSync,
  chownSync,
  constants,
  fstatSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { reasonOf, UsageError } from '../errors';
import { childPath, parentOf } from '../sources/paths';
import { print, STDOUT, STDERR } from './terminal';

function isOpenAs(descriptor: number, path: string): boolean {
  try {
    const [file, stream] = [statSync(path, { bigint: true }), fstatSync(descriptor, { bigint: true })];
    return file.ino !== 0n && file.ino === stream.ino && file.dev === stream.dev;
  } catch {
    return false;
  }
}

export function isStandardOutput(path: string): boolean {
  return isOpenAs(STDOUT, path);
}

/** Whether the path leads to a stream that the shell opened, which may be a log with earlier content. */
export function isOpenStream(path: string): boolean {
  return /^\/(?:dev|proc\/\w+)\/fd\/\d+$/.test(path) || isOpenAs(STDOUT, path) || isOpenAs(STDERR, path);
}

/** Writes a report or a baseline: after what an open stream holds, and otherwise in place of the file. */
export function writeOutput(path: string, content: string, shownPath: string): void {
  if (isStandardOutput(path)) print(content);
  else if (isOpenAs(STDERR, path)) process.stderr.write(content);
  else if (isOpenStream(path)) explainingFailure(shownPath, () => appendFileSync(path, content));
  else replaceFile(path, content, shownPath);
}

/** Creates missing folders. */
export function replaceFile(path: string, content: string | Buffer, shownPath: string): void {
  explainingFailure(shownPath, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe must not be replaced.
    if (existing && !existing.isFile()) writeFileSync(path, content);
    else replaceRegularFile(existing ? realpathSync(path) : path, content, existing);
  });
}

function explainingFailure(shownPath: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    throw new UsageError(`cannot write ${shownPath}: ${reasonOf(error)}`);
  }
}

/** In one step, by renaming a copy, unless that would cut a hard link or change the file's owner or group. */
function replaceRegularFile(path: string, content: string | Buffer, existing: Stats | undefined): void {
  // Renaming would get around a file's being read-only.
  if (existing) accessSync(path, constants.W_OK);
  else mkdirSync(parentOf(path), { recursive: true });
  const copy = childPath(parentOf(path), `.policy-lint-${process.pid}.tmp`);
  try {
    writeFileSync(copy, content, { flag: 'wx', mode: existing ? 0o600 : 0o666, flush: true });
    if (!existing || (existing.nlink === 1 && copyOwnership(existing, copy))) {
      renameSync(copy, path);
      return;
    }
  } catch (error) {
    rmSync(copy, { force: true });
    throw error;
  }
  overwrite(path, content, copy);
}

function overwrite(path: string, content: string | Buffer, copy: string): void {
  try {
    writeFileSync(path, content, { flag: 'r+', flush: true });
    truncateSync(path, Buffer.byteLength(content));
  } catch (error) {
    throw new Error(`${reasonOf(error)}. Its new content is in ${copy}`, { cause: error });
  }
  rmSync(copy);
}

/** False where the system refuses: only root may give a file away. */
function copyOwnership({ uid, gid, mode }: Stats, path: string): boolean {
  try {
    chownSync(path, uid, gid);
  } catch {
    return false;
  }
  chmodSync(path, mode);
  return true;
}

import { fstatSync, writeSync } from 'node:fs';
import { errorCode, reasonOf, UsageError } from '../errors';
import { limits } from '../limits';
import { logSafe } from '../text/words';

export const EXIT = { clean: 0, findings: 1, failure: 2 } as const;

export const STDOUT = 1;
export const STDERR = 2;

/** Once any output has gone through process.stdout, the rest must too, to stay in order. */
let streaming = false;
let readerLeft = false;

/** Setting process.stdout up costs a tenth of a short run, so it is left alone for files and pipes. */
export function mayBeTerminal(descriptor: number = STDOUT): boolean {
  return fstatSync(descriptor).isCharacterDevice();
}

function onWriteError(error: unknown): void {
  // The reader has left, as `head` does. The run still goes on to its exit code.
  if (errorCode(error) === 'EPIPE') readerLeft = true;
  else {
    note(`cannot write the output: ${reasonOf(error)}`);
    process.exit(EXIT.failure);
  }
}

export function hasReader(): boolean {
  return !readerLeft;
}

/** Never ends the process while output is pending, so that a slow reader still gets everything. */
export function print(text: string): void {
  let pending = Buffer.from(text);
  try {
    while (pending.length > 0 && !streaming && !mayBeTerminal()) pending = pending.subarray(writeSync(STDOUT, pending));
  } catch (error) {
    // A full pipe that does not block is left to the stream.
    if (errorCode(error) !== 'EAGAIN') onWriteError(error);
  }
  if (pending.length === 0 || readerLeft) return;
  if (!streaming) process.stdout.on('error', onWriteError);
  streaming = true;
  process.stdout.write(pending);
}

/** A line for the user that is no part of the report. */
export function note(message: string): void {
  if (process.stderr.listenerCount('error') === 0) process.stderr.on('error', () => undefined);
  process.stderr.write(`policy-lint: ${logSafe(message)}\n`);
}

export function reportFailure(error: unknown): void {
  note(
    error instanceof UsageError
      ? error.message
      : `crashed: ${reasonOf(error)}. This is a bug in policy-lint; please report it.`,
  );
}

/** `flag` is what --color or --no-color asked for. */
export function wantsColor(flag: boolean | undefined): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (flag !== undefined) return flag;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return isTerminal() && TERM !== 'dumb';
}

export function isTerminal(): boolean {
  return mayBeTerminal() && process.stdout.isTTY;
}

/** Undefined for a pipe or file, unless COLUMNS is set. */
export function outputWidth(): number | undefined {
  const asked = Number(process.env.COLUMNS);
  if (Number.isInteger(asked) && asked > 0) return asked;
  return isTerminal() && process.stdout.columns > 0 ? process.stdout.columns : undefined;
}

/** Stops just past the size limit, so that an endless stream is refused like a large file. */
export async function readStdin(): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > limits.fileBytes) break;
  }
  return Buffer.concat(chunks);
}

/** The width of a table that goes to a pipe or a file. */
export const PIPED_WIDTH = 120;

import { errorCode, UsageError, reasonOf } from '../errors';
import { limits } from '../limits';
import { logSafe } from '../text/words';

export const EXIT = { clean: 0, findings: 1, failure: 2 } as const;

let watchingStdout = false;

/** Never ends the process itself, so that a slow reader still gets everything. */
export function print(text: string): void {
  if (!watchingStdout) {
    watchingStdout = true;
    process.stdout.on('error', (error) => {
      // The reader has left, as `head` does.
      if (errorCode(error) === 'EPIPE') process.exit();
      note(`cannot write the output: ${reasonOf(error)}`);
      process.exit(EXIT.failure);
    });
  }
  process.stdout.write(text);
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
  return process.stdout.isTTY && TERM !== 'dumb';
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

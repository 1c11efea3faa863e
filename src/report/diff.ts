import { FILE_HEADERS_ONLY, formatPatch, structuredPatch } from 'diff';
import { redact } from '../findings/redact';
import { logSafe, printable } from '../text/words';

/** A unified diff. A literal secret is starred out; such a file gets no context lines, so that its hunks still apply. */
export function unifiedDiff(shownPath: string, before: string, after: string): string {
  const [oldText, newText] = [redact(before).text, redact(after).text];
  const name = logSafe(shownPath);
  const patch = structuredPatch(`a/${name}`, `b/${name}`, oldText, newText, undefined, undefined, {
    context: oldText === before ? 3 : 0,
  });
  return formatPatch(patch, FILE_HEADERS_ONLY).replace(/[^\t\r\n]+/g, printable);
}

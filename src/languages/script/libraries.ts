// Other people's code, which its user will not edit.
import { span, type Range } from '../../text/range';

const LIBRARY_LENGTH = 10_000;
const LONG_LINE = 500;
const LONG_MEAN_LINE = 200;

/** It never touches Apigee's objects, and is long or minified. */
export function isLibrary(text: string): boolean {
  if (text.length <= LONG_LINE || /\bcontext\.(?:[gs]etVariable|flow|session|proxyRe|targetRe)/.test(text))
    return false;
  return (
    text.length > LIBRARY_LENGTH ||
    (longLinesOf(text).length > 0 && text.length / text.split('\n').length > LONG_MEAN_LINE)
  );
}

/** A minified library is often pasted into a script as one line. */
export function longLinesOf(text: string): Range[] {
  const lines: Range[] = [];
  let start = 0;
  for (const { length } of text.split(/[\r\n]/)) {
    if (length > LONG_LINE) lines.push(span(start, length));
    start += length + 1;
  }
  return lines;
}

// JSON.parse gives no place for most mistakes, and words them differently in each version of Node.
import { endOfMatch, matchAt } from '../../text/match-at';
import { span, type Range } from '../../text/range';

export interface JsonMistake extends Range {
  reason: string;
}

const SPACE = /[ \t\r\n]*/y;
// eslint-disable-next-line no-control-regex
const STRING_PART = /[^"\\\0-\x1f]+|\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const CLOSERS: Partial<Record<string, string>> = { '{': '}', '[': ']' };
const SCALAR = /(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)(?!\w)/y;
const WORD = /\w{1,50}|"[^"\n]{0,50}"|[^]/uy;

type Expected = 'value' | 'key' | 'colon' | 'separator';

/** `onString` learns the range of each string up to the mistake. */
export function firstJsonMistake(text: string, onString?: (range: Range) => void): JsonMistake | undefined {
  const open: number[] = [];
  let expected: Expected = 'value';
  let previous = 0;
  for (let at = 0; ;) {
    at = endOfMatch(SPACE, text, at);
    const opener = open.at(-1);
    const closer = opener === undefined ? undefined : CLOSERS[text.charAt(opener)];
    const character = text[at];
    if (character === undefined)
      return opener === undefined
        ? undefined
        : {
            ...span(opener, 1),
            reason: `this "${text.charAt(opener)}" is never closed${expected === 'separator' ? `. Add "${closer ?? ''}"` : ''}`,
          };
    let end = at + 1;
    if (character === closer && text[previous] === ',')
      return { ...span(previous, 1), reason: 'nothing follows this comma. Remove it' };
    if (character === closer && (expected === 'separator' || previous === opener)) {
      open.pop();
      expected = 'separator';
    } else if (expected === 'separator' && character === ',' && closer) expected = closer === '}' ? 'key' : 'value';
    else if (expected === 'colon' && character === ':') expected = 'value';
    else if (character === '"' && (expected === 'key' || expected === 'value')) {
      for (let part; (part = matchAt(STRING_PART, text, end));) end += part.length;
      if (text[end] === '\\') return { ...span(end, 1), reason: 'this backslash starts no escape. Double it' };
      if (text[end] === '\t') return { ...span(end, 1), reason: 'a string holds a tab. Write \\t' };
      if (text[end] !== '"')
        return {
          start: at,
          end,
          reason: 'this string is not closed on its line. Add the missing quote, or write a line break as \\n',
        };
      end++;
      onString?.({ start: at, end });
      expected = expected === 'key' ? 'colon' : 'separator';
    } else if (expected === 'value' && (character === '{' || character === '[')) {
      open.push(at);
      expected = character === '{' ? 'key' : 'value';
    } else {
      const scalar = expected === 'value' ? matchAt(SCALAR, text, at) : undefined;
      if (scalar === undefined)
        return { ...span(at, matchAt(WORD, text, at)?.length ?? 1), reason: reasonFor(character, expected, closer) };
      end = at + scalar.length;
      expected = 'separator';
    }
    previous = at;
    at = end;
  }
}

function reasonFor(character: string, expected: Expected, closer: string | undefined): string {
  if (/[“”‘’']/.test(character)) return 'JSON takes only straight double quotes';
  if (character === '\xa0') return 'this is a no-break space. Write a plain one';
  if (expected === 'colon') return 'a colon is missing before this';
  if (expected === 'key') return 'a key in double quotes should stand here';
  if (expected === 'value') return 'a value should stand here, and text needs double quotes';
  if (closer === undefined) return 'this follows the end of the document';
  return /["{[]/.test(character)
    ? 'a comma is missing before this'
    : `a comma or "${closer}" should stand here. Look for a missing or unescaped quote before it`;
}

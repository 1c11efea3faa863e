import { matchAt } from '../text/match-at';
import { span, type Range } from '../text/range';
import { codePointLabel, quote, shorten } from '../text/words';
import type { SyntaxCause } from './tree';

const NAME = /[\p{L}_:][\p{L}\p{N}_:.-]*/uy;
const SPACE = /[ \t\r\n]*/y;
const EQUALS = /[ \t\r\n]*=[ \t\r\n]*/y;
const QUOTED = /"[^"<]*"|'[^'<]*'/y;
const CURLY = /["']?[^"'“”‘’„<>\n]*[“”‘’„]/y;

/** The first mistake in the start tag at `start`; undefined when no tag starts there. */
export function explainStartTag(
  text: string,
  start: number,
  explainValue: (text: string, value: Range) => SyntaxCause | undefined,
): SyntaxCause | undefined {
  const tag = matchAt(NAME, text, start + 1);
  if (tag === undefined) return undefined;
  const seen = new Set<string>();
  let previousValue: Range | undefined;
  for (let at = start + 1 + tag.length; ;) {
    const space = matchAt(SPACE, text, at) ?? '';
    at += space.length;
    const name = matchAt(NAME, text, at);
    const equals = name === undefined ? undefined : matchAt(EQUALS, text, at + name.length);
    if (equals === undefined && previousValue && /=\s*$/.test(text.slice(previousValue.start, previousValue.end))) {
      return explainUnquoted(text, previousValue.start - 1, [...seen].at(-1) ?? '');
    }
    if (name === undefined) return explainUnfinished(text, at, span(start + 1, tag.length));
    const range = span(at, name.length);
    if (equals === undefined)
      return { range, message: `The attribute ${quote(name)} has no value. Write ${shorten(name)}="...".` };
    if (space === '') return { range, message: `Attributes must be set apart. Put a space before ${quote(name)}.` };
    if (seen.has(name)) return { range, message: `The attribute ${quote(name)} is given twice. Keep one.` };
    seen.add(name);
    at += name.length + equals.length;
    const value = matchAt(QUOTED, text, at);
    if (value === undefined) return explainUnquoted(text, at, name);
    previousValue = span(at + 1, value.length - 2);
    const badValue = explainValue(text, previousValue);
    if (badValue) return badValue;
    at += value.length;
  }
}

function explainUnfinished(text: string, at: number, tagName: Range): SyntaxCause {
  const tag = `<${shorten(text.slice(tagName.start, tagName.end))}>`;
  const character = text.charAt(at);
  if (character === '' || character === '<')
    return { range: tagName, message: `The start tag of ${tag} is never finished. End it with ">" or "/>".` };
  if (/[!-~]/.test(character))
    return { range: span(at, 1), message: `A stray ${character} stands in the start tag of ${tag}. Delete it.` };
  return {
    range: span(at, 1),
    message: `The start tag of ${tag} holds ${codePointLabel(character)}, where only a plain space may stand. Retype it.`,
  };
}

function explainUnquoted(text: string, at: number, attribute: string): SyntaxCause {
  const ahead = text.slice(at, at + 300);
  const name = shorten(attribute);
  const corrected = (written: string, cause: string): SyntaxCause => {
    const bare = written.replace(/^\\*["'“”‘’„]|\\*["'“”‘’„]$/g, '');
    const suggestion = `"${attribute === 'ref' ? bare.replace(/^\{(.*)\}$/, '$1') : bare}"`;
    return {
      range: span(at, written.length),
      message: `The value of ${name} ${cause}. Write ${name}=${suggestion}.`,
      suggestion,
    };
  };
  const escaped = /^\\+(["'])[^"'<>\r\n]*\1/.exec(ahead)?.[0];
  if (escaped !== undefined) return corrected(escaped, 'has backslashes before its quotes, which XML does not use');
  if (matchAt(CURLY, text, at) !== undefined) {
    const written = /^.[^"'“”‘’„<>\n]*["'“”‘’„]?/.exec(ahead)?.[0] ?? '';
    return corrected(written, 'has curly quotes, and XML needs straight ones');
  }
  const lessThan = /^("[^"<>\n]*)<[^"\n]*"|^('[^'<>\n]*)<[^'\n]*'/.exec(ahead);
  if (lessThan) {
    const range = span(at + (lessThan[1] ?? lessThan[2] ?? '').length, 1);
    return { range, message: `The value of ${name} holds a bare "<". Write "&lt;".`, suggestion: '&lt;' };
  }
  const unclosed = /^["'][^<>\r\n]*?(?=\s+[\w:-]+=|\s*\/?>|[<\r\n]|$)/.exec(ahead)?.[0];
  if (unclosed !== undefined) return corrected(unclosed, 'lacks its closing quote');
  const unopened = /^[^"=<>\r\n]*"/.exec(ahead)?.[0];
  if (unopened !== undefined) return corrected(unopened, 'lacks its opening quote');
  return corrected(/^[^\s<>]*?(?=\/?>|[\s<]|$)/.exec(ahead)?.[0] ?? '', 'is not in quotes');
}

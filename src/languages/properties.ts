// Reads a Java properties file.
import { span, type Range } from '../text/range';

export interface PropertyEntry {
  key: string;
  keyRange: Range;
  value: string;
  valueRange: Range;
}

const COMMENT = /^\s*[#!]/;
const KEY_AND_SEPARATOR = /^([ \t\f]*)((?:[^\s=:\\]|\\.){1,2000})[ \t\f]*[=:]?[ \t\f]*/;

export function readProperties(text: string): PropertyEntry[] {
  const entries: PropertyEntry[] = [];
  let open: PropertyEntry | undefined;
  for (const { 0: line, index } of text.matchAll(/^.*$/gm)) {
    // Between CR and LF the pattern finds an empty line that is none.
    if (line === '' && text[index - 1] === '\r' && text[index] === '\n') continue;
    const startsEntry = !open && !COMMENT.test(line);
    const [head, indent = '', key = ''] = startsEntry ? (KEY_AND_SEPARATOR.exec(line) ?? []) : [];
    if (head !== undefined) {
      open = {
        key,
        keyRange: span(index + indent.length, key.length),
        value: '',
        valueRange: span(index + head.length, 0),
      };
      entries.push(open);
    }
    if (!open) continue;
    open.valueRange.end = index + line.length;
    open.value = text.slice(open.valueRange.start, open.valueRange.end);
    if (!line.replaceAll('\\\\', '').endsWith('\\')) open = undefined;
  }
  return entries;
}

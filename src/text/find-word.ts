import { span, type Range } from './range';

/** Each place where the word stands whole. A hyphen joins words, so `Key` is not found in `Key-2`. */
export function findWord(text: string, word: string): Range[] {
  const found: Range[] = [];
  if (word === '') return found;
  for (let at = text.indexOf(word); at !== -1; at = text.indexOf(word, at + word.length))
    if (!/[\w-]/.test(text.charAt(at - 1) + text.charAt(at + word.length))) found.push(span(at, word.length));
  return found;
}

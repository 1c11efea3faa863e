import { ANY_CHARACTER, anyNumberOf, complement, literally, only, sequence, type Pattern } from './pattern';

const ANY_TEXT = anyNumberOf(ANY_CHARACTER);
const ONE_SEGMENT = anyNumberOf(complement(only('/')));

export function prefixPattern(prefix: string): Pattern {
  return sequence([literally(prefix), ANY_TEXT]);
}

/** `Matches`. Undefined for `?` and `%%`, whose meaning Google does not give. */
export function globPattern(glob: string): Pattern | undefined {
  if (/\?|%%/.test(glob)) return undefined;
  return sequence(
    Array.from(glob.matchAll(/%\*|\*+|[^%*]+|%/g), ([part]) => (part.startsWith('*') ? ANY_TEXT : plain(part))),
  );
}

/** `MatchesPath`. Undefined for `/`, which one of Google's pages says matches everything. */
export function pathPattern(path: string): Pattern | undefined {
  if (path === '/' || path.includes('%%')) return undefined;
  const parts = Array.from(path.matchAll(/%[*{}]|\*+|\{[^{}/]*\}|[^%*{]+|[%{]/g), ([part]) => {
    if (part.startsWith('**')) return ANY_TEXT;
    return part === '*' || /^\{.*\}$/s.test(part) ? ONE_SEGMENT : plain(part);
  });
  return sequence(parts);
}

function plain(part: string): Pattern {
  return literally(part.replace(/^%(?=.)/, ''));
}

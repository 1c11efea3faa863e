import { memoizeByText } from '../../collections';
import { Automaton } from '../patterns/automaton';
import { readJavaRegex } from '../patterns/java-regex';
import { literally, type Pattern } from '../patterns/pattern';
import { globPattern, pathPattern, prefixPattern } from '../patterns/wildcards';
import type { Operator } from './ast';

/** The one text that satisfies a comparison, or an automaton for the many that do. */
export type Matcher = string | Automaton;

function compiled(
  toPattern: (text: string) => Pattern | undefined,
  plainText?: RegExp,
): (text: string) => Matcher | undefined {
  return memoizeByText((text) => {
    if (plainText?.test(text)) return text;
    const pattern = toPattern(text);
    return pattern && Automaton.of(pattern);
  });
}

const PLAIN_NAME = /^[\w. -]*$/;

const COMPILERS: Partial<Record<Operator, (text: string) => Matcher | undefined>> = {
  Equals: (text) => text,
  EqualsCaseInsensitive: compiled((text) => literally(text, true)),
  StartsWith: compiled(prefixPattern),
  Matches: compiled(globPattern, PLAIN_NAME),
  MatchesPath: compiled(pathPattern, PLAIN_NAME),
  JavaRegex: compiled((text) => readJavaRegex(text).pattern, /^[\w-]*$/),
};

/** What satisfies `x <operator> "<text>"`; undefined when we cannot tell. */
export function matcherFor(operator: Operator, text: string): Matcher | undefined {
  return COMPILERS[operator]?.(text);
}

export function satisfies(matcher: Matcher, text: string): boolean {
  return typeof matcher === 'string' ? matcher === text : matcher.matches(text);
}

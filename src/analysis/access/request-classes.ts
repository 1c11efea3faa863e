// Splits all requests into classes that no test of the verb or the path can tell apart, with a sample of each.
import { HTTP_METHODS } from '../../apigee/http-methods';
import { firstOfEach, unique, groupBy, memoizeByText } from '../../collections';
import { operandsOf, type Comparison, type Expression } from '../../languages/condition/ast';
import { matcherFor, satisfies } from '../../languages/condition/matcher';
import { Automaton, type State } from '../../languages/patterns/automaton';
import { codeOf, literally } from '../../languages/patterns/pattern';

export interface PathPattern {
  /** How a table shows it. */
  label: string;
  automaton: Automaton;
  /** What stands before the path suffix in the text that it matches. */
  prefix: string;
  /** Where it is first written, among the others. */
  order: number;
}

export interface PathClass {
  sample: string;
  /** The patterns that match it. */
  patterns: ReadonlySet<PathPattern>;
}

export interface RequestClasses {
  /** The last class stands for every verb that no Condition names. */
  verbs: string[][];
  paths: PathClass[];
}

/** Conditions, and the paths that turn a sample into their `proxy.pathsuffix` and `request.path`. */
export interface ConditionSource {
  expressions: readonly Expression[];
  suffixPrefix: string;
  /** Undefined where the base path is not known. */
  pathPrefix: string | undefined;
}

export const OTHER_VERB = 'OTHER';

/** Undefined when there are too many. */
export function classifyRequests(sources: readonly ConditionSource[]): RequestClasses | undefined {
  const patterns = firstOfEach(sources.flatMap(pathPatternsOf), ({ prefix, label }) => `${prefix} ${label}`);
  const paths = pathClassesOf(patterns.map((pattern, order) => ({ ...pattern, order })));
  return paths && { verbs: verbClassesOf(sources), paths };
}

function testsOf(
  expression: Expression,
  variable: RegExp,
): (Pick<Comparison, 'operator'> & { name: string; text: string })[] {
  if (expression.kind !== 'comparison') return operandsOf(expression).flatMap((operand) => testsOf(operand, variable));
  const { operator, left, right } = expression;
  const [subject, literal] = left.kind === 'literal' && operator === 'Equals' ? [right, left] : [left, right];
  const isTest =
    subject.kind === 'variable' &&
    variable.test(subject.name) &&
    literal.kind === 'literal' &&
    literal.type === 'string';
  return isTest ? [{ operator, name: subject.name, text: literal.value }] : [];
}

function verbClassesOf(sources: readonly ConditionSource[]): string[][] {
  const tests = sources.flatMap(({ expressions }) =>
    expressions.flatMap((each) => testsOf(each, /^(?:request|message)\.verb$/)),
  );
  const matchers = unique(tests.flatMap(({ operator, text }) => matcherFor(operator, text) ?? []));
  const named = tests.flatMap(({ text }) => text.match(/[A-Z][A-Z-]+/g) ?? []);
  const verdictsOn = (verb: string): string => matchers.map((matcher) => Number(satisfies(matcher, verb))).join('');
  const classes = groupBy(unique([...HTTP_METHODS, ...named]), verdictsOn);
  const unnamed = classes.get(verdictsOn(OTHER_VERB));
  const sample = ['PATCH', 'PUT', 'DELETE', 'POST', 'GET'].find((verb) => unnamed?.includes(verb));
  return [...[...classes.values()].filter((each) => each !== unnamed), sample ? [sample, OTHER_VERB] : [OTHER_VERB]];
}

const automatonOfText = memoizeByText((text) => Automaton.of(literally(text)));

function pathPatternsOf({ expressions, suffixPrefix, pathPrefix }: ConditionSource): Omit<PathPattern, 'order'>[] {
  const tests = expressions.flatMap((each) => testsOf(each, /^(?:proxy\.pathsuffix|(?:request|message)\.path)$/));
  return tests.flatMap(({ operator, name, text }) => {
    const prefix = name === 'proxy.pathsuffix' ? suffixPrefix : pathPrefix;
    if (prefix === undefined) return [];
    // The evaluator knows what "/" makes of the path "/", and leaves the empty path open.
    const parts =
      operator === 'MatchesPath' && text === '/'
        ? [['Equals', '/'] as const, ['Equals', ''] as const]
        : [[operator, text] as const];
    return parts.flatMap(([how, written]) => {
      const matcher = matcherFor(how, written);
      const automaton = typeof matcher === 'string' ? automatonOfText(matcher) : matcher;
      return automaton ? { label: labelOf(how, written, prefix), automaton, prefix } : [];
    });
  });
}

/** As a path pattern below the base path, where it can be put so. */
function labelOf(operator: Comparison['operator'], text: string, prefix: string): string {
  const isBelow = text.startsWith(prefix);
  const path = isBelow ? text.slice(prefix.length) : text;
  const labels: Partial<Record<typeof operator, string>> = {
    Equals: /[*{]/.test(path) ? `exactly ${path}` : path,
    MatchesPath: path,
    Matches: path.replace(/\*+/g, '**'),
    StartsWith: `${path}**`,
    EqualsCaseInsensitive: `${path} in any case`,
  };
  const label = labels[operator] ?? `regex ${path}`;
  return isBelow ? label : `whole path ${label}`;
}

const MAX_STEPS = 2_000_000;

/** A text, and where it has led each pattern that may still match. */
interface Prefix {
  text: string;
  live: [PathPattern, State][];
}

/** Runs all the patterns' automata together, over every text that a path suffix can be. */
function pathClassesOf(patterns: readonly PathPattern[]): PathClass[] | undefined {
  const start = patterns.map((pattern): [PathPattern, State] => [
    pattern,
    stateAfter(pattern, pattern.automaton.start, pattern.prefix),
  ]);
  const classes = new Map<string, PathClass>();
  const seen = new Set<string>();
  const queue: Prefix[] = [{ text: '', live: start }];
  let steps = 0;
  for (const { text, live } of queue) {
    const matching = live.filter(([, state]) => state.accepts).map(([pattern]) => pattern);
    const verdicts = matching.map((pattern) => pattern.order).join();
    const known = classes.get(verdicts);
    if (!known || (isOddPath(known.sample) && !isOddPath(text)))
      classes.set(verdicts, { sample: text, patterns: new Set(matching) });

    // "/other" is tried first, as the sample that a reader takes for any other path.
    for (const ending of text === '' ? ['/other', '/'] : charactersFor(live)) {
      if ((steps += live.length + 1) > MAX_STEPS) return undefined;
      const next = live
        .map(([pattern, state]): [PathPattern, State] => [pattern, stateAfter(pattern, state, ending)])
        .filter(([, state]) => state.accepts || state.readers.length > 0);
      const longer = text + ending;
      const key = `${ending === '/'} ${longer.includes('//')} ${next.map(([pattern, { id }]) => `${pattern.order}:${id}`).join()}`;
      if (!seen.has(key)) queue.push({ text: longer, live: next });
      seen.add(key);
    }
  }
  return [...classes.values()];
}

function stateAfter({ automaton }: PathPattern, from: State, text: string): State {
  return Array.from(text).reduce((state, character) => automaton.step(state, codeOf(character)), from);
}

/** What Apigee's patterns make of an empty segment is not documented, so such a path is a sample only as a last resort. */
export function isOddPath(path: string): boolean {
  return path === '' || path.endsWith('/') || path.includes('//');
}

/** One character of each range that the patterns tell apart, the most readable first. */
function charactersFor(live: Prefix['live']): string[] {
  const edges = new Set<number>();
  for (const [, { readers }] of live)
    for (const { set = [] } of readers) for (const [first, last] of set) edges.add(first).add(last + 1);
  const characters = [...edges]
    .filter((code) => code >= 0x20 && code <= 0x10ffff)
    .map((code) => String.fromCodePoint(code));
  // A path holds no ? or #, so the next character stands for their range.
  return unique([
    '1',
    'x',
    '/',
    ...characters.map((character) => ({ '?': '@', '#': '$' })[character] ?? character),
    '!',
  ]);
}

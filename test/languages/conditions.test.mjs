import fc from 'fast-check';
import { nodesOf } from '../../src/languages/condition/ast';
import { parseCondition } from '../../src/languages/condition/parse';
import { printExpression } from '../../src/languages/condition/print';

const SEEDED = { seed: 20261220, numRuns: 2000 };
const reading = (text) => printExpression(parseCondition(text).expression);

test.each([
  ['Equals', ['=', '==', 'Equals', 'IS']],
  ['NotEquals', ['!=', 'notequals', 'IsNot']],
  ['EqualsCaseInsensitive', [':=', 'equalscaseinsensitive']],
  ['GreaterThan', ['>', 'GREATERTHAN']],
  ['GreaterThanOrEquals', ['>=', 'GreaterThanOrEquals']],
  ['LesserThan', ['<', 'lesserthan']],
  ['LesserThanOrEquals', ['<=', 'LesserThanOrEquals']],
  ['Matches', ['~', 'matches', 'Like']],
  ['Not Matches', ['!~', 'not like']],
  ['JavaRegex', ['~~', 'javaregex']],
  ['MatchesPath', ['~/', '/~', 'MatchesPath', 'likepath']],
  ['Not MatchesPath', ['Not MatchesPath']],
  ['StartsWith', ['=|', 'startswith']],
  ['and', ['&&', 'AND']],
  ['or', ['||', 'Or']],
])('every spelling of %s', (operator, spellings) => {
  for (const spelling of spellings) {
    expect(reading(`a.b-c ${spelling} "x"`)).toBe(`a.b-c ${operator} "x"`);
    if (/^\W/.test(spelling)) expect(reading(`a.b-c${spelling}"x"`)).toBe(`a.b-c ${operator} "x"`);
  }
});

test.each([
  ['a or b and c', 'a or (b and c)'],
  ['a and b or c', '(a and b) or c'],
  ['!a and b', '(not a) and b'],
  ['a&&!(b||c)', 'a and (not (b or c))'],
  ['a > 1 = true', '(a GreaterThan 1) Equals true'],
  ['a = 1.5F or a = 10L or a = -2d', '(a Equals 1.5f) or (a Equals 10l) or (a Equals -2d)'],
  ["'request.header.a=b' = NULL", "'request.header.a=b' Equals null"],
  ['((a = 1) and (b = 2)', '(a Equals 1) and (b Equals 2)'],
  ['a = 1) and (b = 2', '(a Equals 1) and (b Equals 2)'],
  ['{a = 1}', 'a Equals 1'],
])('%s reads as %s', (text, expected) => {
  expect(reading(text)).toBe(expected);
});

const FRAGMENTS = [
  'a',
  'fault.name',
  '"x"',
  "'y'",
  '"',
  "'",
  '(',
  ')',
  '{',
  '}',
  '!',
  '=',
  '!=',
  '<',
  '~~',
  '&&',
  '|',
  'or',
  'and',
  'not',
  'is',
  '1',
  'null',
  '${x}',
  '{% if %}',
  '\\',
  ' ',
  '\n',
  '“',
  '😀',
];

test('the parser never throws, and its ranges lie within the text', () => {
  const soup = fc.array(fc.constantFrom(...FRAGMENTS), { maxLength: 14 });
  const texts = fc.oneof(
    soup.map((parts) => parts.join('')),
    soup.map((parts) => parts.join(' ')),
    fc.string({ unit: 'binary' }),
  );
  fc.assert(
    fc.property(texts, (text) => {
      const parsed = parseCondition(text);
      const { error, warnings } = parsed;
      const ranges = [...warnings, ...(error ? [error] : [])].map(({ range }) => range);
      ranges.push(...nodesOf(parsed).map(({ node }) => node));
      expect(ranges.filter(({ start, end }) => !(start >= 0 && start <= end && end <= text.length))).toEqual([]);
    }),
    SEEDED,
  );
});

test('printing a tree and parsing it give the tree back', () => {
  const variable = fc
    .constantFrom('a', 'fault.name', 'x.y-z')
    .map((name) => ({ kind: 'variable', name, quoted: false }));
  const literal = fc
    .constantFrom(['string', 'a (b) or'], ['string', ''], ['number', '1.5f'], ['boolean', 'true'], ['null', 'null'])
    .map(([type, value]) => ({ kind: 'literal', type, value }));
  const operator = fc.constantFrom(
    'Equals',
    'EqualsCaseInsensitive',
    'LesserThan',
    'GreaterThanOrEquals',
    'Matches',
    'JavaRegex',
    'MatchesPath',
    'StartsWith',
  );
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 4 },
      variable,
      literal,
      fc.record({ kind: fc.constant('not'), operand: tie('tree') }),
      fc.record({
        kind: fc.constantFrom('and', 'or'),
        operands: fc.array(tie('tree'), { minLength: 2, maxLength: 3 }),
      }),
      fc.record({
        kind: fc.constant('comparison'),
        operator,
        negated: fc.boolean(),
        left: tie('tree'),
        right: tie('tree'),
      }),
    ),
  }));
  fc.assert(
    fc.property(
      tree,
      (expression) => void expect(parseCondition(printExpression(expression)).expression).toMatchObject(expression),
    ),
    { ...SEEDED, numRuns: 500 },
  );
});

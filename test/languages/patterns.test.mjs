import { matcherFor, satisfies } from '../../src/languages/condition/matcher';
import { readJavaRegex } from '../../src/languages/patterns/java-regex';

test.each([
  ['Matches', 'Invalid*', ['Invalid', 'InvalidApiKey', 'Invalid/a'], ['invalid', 'AnInvalid']],
  ['Matches', 'a%*.b', ['a*.b'], ['ax.b', 'a*xb']],
  ['MatchesPath', '/a/*', ['/a/', '/a/b'], ['/a', '/a/b/c']],
  ['MatchesPath', '/a/**', ['/a/', '/a/b/c'], ['/a']],
  ['MatchesPath', '/{id}/%{x%}', ['/1/{x}'], ['/1/2/{x}', '/1/2']],
  ['StartsWith', 'a*', ['a*', 'a*b'], ['ab']],
  ['EqualsCaseInsensitive', 'aB', ['Ab'], ['abc']],
  ['JavaRegex', 'Invalid*', ['Invali', 'Invalidd'], ['InvalidApiKey']],
  ['JavaRegex', '^(a|b){2,3}$', ['ab', 'aba'], ['a', 'abab']],
  ['JavaRegex', '(?i:a)b[^\\d-]\\Q.*\\E\\u0022', ['Abx.*"'], ['ABx.*"', 'Ab-.*"', 'Abxy"']],
  ['JavaRegex', '[]a]}', [']}', 'a}'], ['b}']],
  ['JavaRegex', '(a+)+b', ['aab'], ['a'.repeat(5000)]],
])('%s %s', (operator, pattern, matching, others) => {
  const matcher = matcherFor(operator, pattern);
  expect([...matching, ...others].filter((text) => satisfies(matcher, text))).toEqual(matching);
});

test.each(['*a', 'a**', '(a', 'a)', '[a', '[z-a]', 'a{', 'a{2,1}', '\\', '\\y', '\\u12', '(?z)', '(?P<a>b)'])(
  'Java rejects %s',
  (regex) => {
    expect(readJavaRegex(regex).error).toEqual(expect.any(String));
  },
);

test.each(['(?=a)a', '(a)\\1', 'a*+', '(?>a)', '\\bword', '\\p{Lu}', '[a-z&&[^b]]', '(?x) a # (', '(a{999}){999}'])(
  '%s is unknown, not an error',
  (regex) => {
    expect(readJavaRegex(regex).error).toBeUndefined();
    expect(matcherFor('JavaRegex', regex)).toBeUndefined();
  },
);

test('a glob with an undocumented wildcard is unknown', () => {
  expect(matcherFor('Matches', 'InvalidApiKe?')).toBeUndefined();
});

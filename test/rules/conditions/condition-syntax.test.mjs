import { briefs } from '../../support/lint.mjs';
import { rule } from '../../support/xml.mjs';

test.each([
  ['a = "x', ['condition-syntax: "x']],
  ['a = “x”', ['condition-syntax: “x” -> "x"']],
  ['a === 1', ['condition-syntax: === -> =']],
  ['a LessThan 1', ['condition-syntax: LessThan -> LesserThan']],
  ['a Contains "x"', ['condition-syntax: Contains']],
  ['a Not Contains "x"', ['condition-syntax: Contains']],
  ['a = 1 adn b = 2', ['condition-syntax: adn -> And']],
  ['a = 1 b = 2', ['condition-syntax: b']],
  ['a =', ['condition-syntax: =']],
  ['= 1', ['condition-syntax: =']],
  ['a and and b', ['condition-syntax: and']],
  ['a and ()', ['condition-syntax: ()']],
  ['a ~~ "*x"', ['condition-syntax: *x']],
  ['a ~~ "/a/{id}"', ['condition-syntax: /a/{id}']],
  ['a ~~ "(?&lt;=x)\\p{Alpha}++\\1"', []],
  ['a ~~ "\\\\("', []],
  ['a = "say \\"hi\\""', []],
  ['a = "C:\\"', []],
  ['a = "“curly” inside"', []],
  ['request.header.a.values[0] = b', []],
  ["a = 'request.header.b c'", []],
  ['oauthV2.Key.failed other.flag = 1', ['condition-syntax: other.flag']],
  ["a != ''", []],
  ['a.b Is c.d and e.f or g.h', []],
  ['request.content Contains my.word', ['condition-syntax: Contains']],
])('findings for %j', async (text, expected) => {
  expect(await briefs(rule('r', text))).toEqual(expected);
});

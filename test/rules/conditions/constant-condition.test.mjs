import { found } from '../../support/flows.mjs';
import { briefs, lint } from '../../support/lint.mjs';
import { bundle, policy, preFlow, proxy, rule, rules, step, target } from '../../support/xml.mjs';

const stepWith = (when) => bundle({ policies: [policy('AssignMessage', 'S')], proxy: proxy(preFlow(step('S', when))) });

test.each([
  ['request.verb = "GET" and request.verb = "PUT"', 1],
  ['a = 1 and a = null', 1],
  ['a != 1 or a != 2', 1],
  ['request.header.A = "1" and request.header.a = "2"', 1],
  ['a = 1 and b = 2', 0],
  ['a != null and a != ""', 0],
])('constant-condition in a Step with %s', async (when, amount) => {
  expect(await found('constant-condition', stepWith(when))).toHaveLength(amount);
});

test('two exclusions joined by "or" rule nothing out, also beside other tests', async () => {
  const text = (other) => step('a', `v = "POST" and t != "a" or v = "${other}" and t != "b"`);
  expect(
    [await found('constant-condition', text('POST')), await found('constant-condition', text('PUT'))].map(
      ({ length }) => length,
    ),
  ).toEqual([1, 0]);
});

const KEY = 'fault.name = "InvalidApiKey"';
const QUOTA = 'fault.name = "QuotaViolation"';

const NEVER = `${KEY} and ${QUOTA}`;
const ALWAYS = 'fault.name != "InvalidApiKey" or fault.name != "RaiseFault"';

test.each([
  [NEVER, [NEVER]],
  [ALWAYS, [ALWAYS]],
  [`a = 1 or (${NEVER})`, [NEVER]],
  [`(${ALWAYS}) and a = 1`, [ALWAYS]],
  [`${KEY} and fault.name ~ "Quota*"`, [`${KEY} and fault.name ~ "Quota*"`]],
  ['a.b.failed = true and a.b.failed = false', ['a.b.failed = true and a.b.failed = false']],
  ['fault.name = null', ['fault.name = null']],
  ...[
    'true',
    'fault.name != null',
    `false and ${KEY}`,
    `${KEY} and fault.name ~ "Invalid*"`,
    `fault.name = null or ${KEY}`,
  ].map((text) => [text, []]),
])('%s', async (text, expected) => {
  expect(await briefs(rule('r', text))).toEqual(expected.map((part) => `constant-condition: ${part}`));
});

test('a Step that its rule excludes points at the rule', async () => {
  expect(await lint(rule('r', KEY, `${step('a', KEY)}${step('b', QUOTA)}\n`))).toMatchObject([
    { rule: 'constant-condition', text: QUOTA, related: [{ line: 2 }] },
  ]);
});

test('an earlier Step may change other variables', async () => {
  expect(await briefs(rule('r', 'a = 1', step('x') + step('y', 'a != 1')))).toEqual([]);
});

test('a rule that is never true is not also shadowed, nor a typo also excluded', async () => {
  expect(await briefs(target(rules(rule('all'), rule('never', NEVER))))).toEqual([`constant-condition: ${NEVER}`]);
  expect(await briefs(rule('r', KEY, step('a', 'fault.name = "InvalidApiKy"')))).toEqual([
    'unknown-fault-name: InvalidApiKy -> InvalidApiKey',
  ]);
});

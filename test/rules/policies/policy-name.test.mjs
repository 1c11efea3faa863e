import { briefs, lint } from '../../support/lint.mjs';
import { bundle, policy, preFlow, proxy, step } from '../../support/xml.mjs';

test.each(['a'.repeat(255), 'A b-c_d.1', '${env}-Quota', `${'a'.repeat(250)}\${environment}`])(
  '%s is valid',
  async (name) => {
    expect(await briefs(policy('Quota', name))).toEqual([]);
  },
);

test.each([
  ['a'.repeat(256), '256 characters'],
  [' ', 'empty'],
  ['a$b', '"$"'],
  ['${env', '"$" and "{"'],
  ['${env}/a', '"/"'],
  ['café', 'U+00E9'],
  ['a😀', 'U+1F600'],
])('%s is not', async (name, words) => {
  expect(await lint(policy('Quota', name))).toMatchObject([
    { rule: 'policy-name', text: name, message: expect.stringContaining(words) },
  ]);
});

test('a policy without a name is one finding, though a Step names its file', async () => {
  expect(
    await briefs(
      { 'apiproxy/policies/Q.xml': '<NewType/>', ...bundle({ proxy: proxy(preFlow(step('Q'))) }) },
      { off: ['unknown-policy-type'] },
    ),
  ).toEqual(['policy-name: NewType']);
});

test.each([
  ['\n', 'x', 'error'],
  ['\r\n  ', 'edge', 'warning'],
  [' ', 'x', 'warning'],
])('a policy name that ends in %j, on %s', async (end, profile, severity) => {
  expect(await lint(`<AssignMessage name="A${end}"/>`, { profile })).toMatchObject([
    { rule: 'policy-name', severity, suggestion: 'A' },
  ]);
});

test.each([
  [policy('DecodeJWT', 'a%b'), 'warning policy-name'],
  [policy('AssignMessage', 'a%b'), 'warning policy-name'],
  [policy('AssignMessage', 'a#b'), 'error policy-name'],
])('%s gives %s', async (xml, expected) => {
  expect((await lint(xml)).map(({ severity, rule: id }) => `${severity} ${id}`)).toEqual([expected]);
});

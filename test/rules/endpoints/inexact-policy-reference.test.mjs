import { briefs, lint } from '../../support/lint.mjs';
import { bundle, policy, preFlow, proxy, step } from '../../support/xml.mjs';

const stepNaming = (name, extra) => ({
  ...extra,
  'apiproxy/policies/file.xml': policy('Quota', 'Gold-Quota'),
  ...bundle({ proxy: proxy(preFlow(step(name))) }),
});

test.each([
  ['gold-quota', ['inexact-policy-reference: gold-quota -> Gold-Quota']],
  ['file', ['inexact-policy-reference: file']],
])('naming %j', async (name, expected) => {
  expect(await briefs(stepNaming(name))).toEqual(expected);
});

test('a policy that the descriptor lists in two letter cases is taken to be lost', async () => {
  const descriptor =
    '<APIProxy name="a"><Policies><Policy>Gold-Quota</Policy><Policy>gold-quota</Policy></Policies></APIProxy>';
  expect(await lint(stepNaming('gold-quota', { 'apiproxy/a.xml': descriptor }))).toContainEqual(
    expect.objectContaining({
      rule: 'inexact-policy-reference',
      message: expect.stringContaining('Restore the lost policy'),
    }),
  );
});

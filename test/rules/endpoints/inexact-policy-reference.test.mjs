import { briefs } from '../../support/lint.mjs';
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

import { runningUrl } from '../../support/resources.mjs';
import { assign } from '../../support/flows.mjs';
import { lint } from '../../support/lint.mjs';
import { project, run } from '../../support/project.mjs';
import { bundle, policy, preFlow, proxy, step } from '../../support/xml.mjs';

const HTTPS = policy('AssignMessage', 'Own', '', '<AssignTo transport="https"/>');
const CORS = policy('CORS', 'Cors', '', '<AllowOrigins>https://example.com</AllowOrigins>');
const STATISTICS = policy('StatisticsCollector', 'Count', '', '<Statistics/>');
const EDGE_PROXY = proxy().replace('</BasePath>', '$&<VirtualHost>secure</VirtualHost>');

test.each([
  ['unknown', [HTTPS], proxy(), undefined, ['warning https']],
  ['shown to be Edge', [HTTPS, STATISTICS], EDGE_PROXY, undefined, []],
  ['shown to be X', [HTTPS, CORS], EDGE_PROXY, undefined, ['error https']],
  ['x', [HTTPS, STATISTICS], EDGE_PROXY, 'x', ['error StatisticsCollector', 'error https']],
  ['apigeex', [HTTPS], proxy(), 'apigeex', ['error https']],
  ['edge', [HTTPS, CORS], proxy(), 'edge', ['error CORS']],
  ['apigee', [HTTPS], proxy(), 'apigee', []],
])('%s', async (_name, policies, endpoint, profile, expected) => {
  const findings = await lint(bundle({ policies, proxy: endpoint }), {
    config: { profile },
    rules: { 'wrong-platform': 'error' },
    off: ['unused-policy'],
  });
  expect(findings.map(({ severity, text }) => `${severity} ${text}`)).toEqual(expected);
});

test('--profile overrides the configuration', () => {
  const folder = project({ 'policy-lint.config.json': '{ "profile": "edge" }', 'a.xml': HTTPS });
  expect([run(folder).status, run(folder, ['--profile', 'x']).status]).toEqual([0, 1]);
});

const rulesIn = async (files) => (await lint(files)).map((each) => each.rule);

test("what X refuses is not reported where the descriptor is Edge's", async () => {
  const files = { ...bundle({ proxy: proxy(preFlow(step('A'))) }), 'apiproxy/policies/B.xml': assign('A', 'a') };
  const exported = { 'apiproxy/a.xml': '<APIProxy name="a"><CreatedBy>ops@example.com</CreatedBy></APIProxy>' };
  expect([await rulesIn(files), await rulesIn({ ...files, ...exported })]).toEqual([['wrong-platform'], []]);
});

test('Apigee X refuses a script that lies in resources/ itself', async () => {
  const files = { ...runningUrl('jsc://a.js'), 'apiproxy/resources/a.js': '' };
  expect(await lint(files, { profile: 'x' })).toContainEqual(
    expect.objectContaining({ rule: 'wrong-platform', message: expect.stringContaining('into resources/jsc/') }),
  );
});

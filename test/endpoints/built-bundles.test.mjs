import { briefs, lint } from '../support/lint.mjs';
import { project, runJson } from '../support/project.mjs';
import { bundle, policy, preFlow, proxy, step, target } from '../support/xml.mjs';

const OWN = policy('AssignMessage', 'Own');
const calling = (...names) =>
  bundle({ root: 'api/apiproxy', policies: [OWN], proxy: proxy(preFlow(...names.map((name) => step(name)))) });
const COMMON = bundle({ root: 'common/apiproxy', policies: [policy('AssignMessage', 'Shared')] });

test('external.policies declares what the build adds', async () => {
  const findings = await lint(calling('Add.Guids', 'Other'), { config: { external: { policies: ['Add.*'] } } });
  expect(findings).toMatchObject([
    { rule: 'missing-policy', text: 'Other', message: expect.stringContaining('external.policies') },
  ]);
});

test.each([
  ['<proxyRef>../common</proxyRef>', ['Other']],
  ['<proxyRef>${basedir}/../common/</proxyRef>', ['Other']],
  ['<!-- <proxyRef>../common</proxyRef> -->', ['Shared', 'Other']],
])('a pom with %s leaves %j missing', async (reference, missing) => {
  const files = {
    ...calling('Shared', 'Other'),
    ...COMMON,
    'api/pom.xml': `<project><proxyRefs>${reference}</proxyRefs></project>`,
  };
  expect(await briefs(files)).toEqual(missing.map((name) => `missing-policy: ${name}`));
});

test.each([
  ['#steps#', 'error'],
  ['', 'warning'],
])('a flow fragment is read; beside the marker %j its absent policy is an %s', async (marker, severity) => {
  const files = {
    ...COMMON,
    ...bundle({ root: 'api/apiproxy', policies: [OWN], proxy: proxy(preFlow(marker)) }),
    'api/apiproxy/proxies/steps.flowfrag': step('Own', 'a ===  1') + step('Shared') + step('Absent'),
  };
  expect(await lint(files)).toMatchObject([{ rule: 'condition-syntax' }, { text: 'Absent', severity }]);
});

test.each([
  ['proxies/default.xml', proxy(preFlow('<Step/>')), 'Step'],
  ['proxies/default.xml', proxy(preFlow('<Step>Own</Step>')), 'Own -> <Name>Own</Name>'],
  ['proxies/default.xml', '<ProxyEndPoint name="default"/>', 'ProxyEndPoint -> ProxyEndpoint'],
  ['integration-endpoints/default.xml', '<Integration name="default"/>', 'Integration -> IntegrationEndpoint'],
])('%s with %s is no endpoint that works', async (name, text, expected) => {
  expect(await briefs({ [`apiproxy/${name}`]: text })).toEqual([`endpoint-structure: ${expected}`]);
});

test("a RouteRule in a target's own file does not make the target used", () => {
  const route = '<RouteRule name="r"><TargetEndpoint>default</TargetEndpoint></RouteRule>';
  const { findings } = runJson(project(bundle({ proxy: proxy('<RouteRule name="none"/>'), target: target(route) })));
  expect(findings.map(({ rule }) => rule)).toEqual(['unused-target', 'endpoint-structure']);
});

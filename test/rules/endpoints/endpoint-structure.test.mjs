import { follow } from '../../../scripts/advice.mjs';
import { briefs, levels, lint } from '../../support/lint.mjs';
import { condition, connecting, preFlow, proxy, step } from '../../support/xml.mjs';

test.each([
  [connecting('<Path>https://a</Path>'), 'endpoint-structure', 'HTTPTargetConnection', 'no address'],
  [connecting('https://a'), 'endpoint-structure', 'https://a', 'Put this text into <URL>'],
  [
    proxy(`<Flow name="a"><Request>${step('a')}</Request></Flow>`),
    'endpoint-structure',
    'Flow',
    'Move it into <Flows>',
  ],
  [
    proxy(preFlow(step('a'), condition('a = 1'))),
    'endpoint-structure',
    'Condition',
    'Move it into <Step>, which always runs',
  ],
  [proxy(`<PostFlow>${step('a')}</PostFlow>`), 'endpoint-structure', 'Step', 'Move it into <Request>'],
  [
    proxy(`<PostClientFlow><Request>${step('a')}</Request></PostClientFlow>`),
    'endpoint-structure',
    'Step',
    'Only the Response',
  ],
  [proxy(preFlow('<Step><Nme>a</Nme></Step>')), 'endpoint-structure', 'Nme', 'Did you mean "Name"'],
  [
    proxy(`<Flows><PostFlow><Request>${step('a')}</Request></PostFlow></Flows>`),
    'endpoint-structure',
    'PostFlow',
    'Move it into <ProxyEndpoint>',
  ],
  ['<Step><Name>a</Name><Conditon>b</Conditon></Step>', 'endpoint-structure', 'Conditon', 'always runs'],
])('%s is one finding', async (xml, rule, text, words) => {
  expect(await lint(xml)).toMatchObject([{ rule, text, message: expect.stringContaining(words) }]);
});

test.each([
  ['proxies/default.xml', proxy(preFlow('<Step/>')), 'Step'],
  ['proxies/default.xml', proxy(preFlow('<Step>Own</Step>')), 'Own -> <Name>Own</Name>'],
  ['proxies/default.xml', '<ProxyEndPoint name="default"/>', 'ProxyEndPoint -> ProxyEndpoint'],
  ['integration-endpoints/default.xml', '<Integration name="default"/>', 'Integration -> IntegrationEndpoint'],
])('%s with %s is no endpoint that works', async (name, text, expected) => {
  expect(await briefs({ [`apiproxy/${name}`]: text })).toEqual([`endpoint-structure: ${expected}`]);
});

test('among several bare Names, no Condition is paired by guess', async () => {
  const findings = await lint(proxy(preFlow('<Name>a</Name>', condition('a = 1'), '<Name>b</Name>')));
  expect(findings.map(({ edits, message }) => [edits, /Put each <Name>/.test(message)])).toEqual(
    Array(3).fill([undefined, true]),
  );
});

test('a Name and a Condition that have lost their Step are wrapped together', async () => {
  const bare = `${condition('a = 1')}<Name>b</Name>`;
  const xml = proxy(preFlow(step('a'), bare));
  const corrected = (await lint(xml)).map((finding) => follow(finding, xml));
  expect(corrected).toEqual(Array(2).fill(proxy(preFlow(step('a'), `<Step>${bare}</Step>`))));
});

test('an empty Step is only a warning', async () => {
  const xml = proxy(preFlow('<Step/>'));
  expect(await levels(xml)).toEqual(['warning endpoint-structure']);
});

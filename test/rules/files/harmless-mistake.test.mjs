import { allowingOrigin, assign, header, inlineScript, LENIENT, running } from '../../support/flows.mjs';
import { briefs, lint } from '../../support/lint.mjs';
import { project, runJson } from '../../support/project.mjs';
import {
  BACKEND,
  bundle,
  condition,
  policy,
  policyWith,
  preFlow,
  proxy,
  RESERVED,
  routeRule,
  rule,
  step,
  target,
} from '../../support/xml.mjs';

const flow = (name, when, steps = step('a')) =>
  `<Flow name="${name}"><Request>${steps}</Request>${condition(when)}</Flow>`;
const authorization = (value) =>
  policyWith('AssignMessage', `<Set><Headers><Header name="Authorization">${value}</Header></Headers></Set>`);
const TIDY = { rules: { 'harmless-mistake': 'warning' } };
const TYPO = header('Typo', '{request.method}');

test.each([
  policyWith('AssignMessage', '<Set><AssignTo createNew="false" transport="https" type="request"/></Set>'),
  policyWith('AssignMessage', `<Set><Payload>{messageid}</Payload>${LENIENT}</Set>`),
  policyWith('AssignMessage', '<Set/>>'),
  policyWith('AssignMessage', `${LENIENT}${LENIENT}`),
  policyWith('AssignMessage', '<Remove enabled="true"><Headers/></Remove>'),
  policyWith('KeyValueMapOperations', ''),
  policyWith('OAuthV2', ''),
  policyWith('PopulateCache', '<CacheResource>c</CacheResource><CacheKey/><Source>request.content</Source>'),
  allowingOrigin('P', '*'),
  '<APIProxy name="a" revison="1"/>',
  '<SharedFlow name="default"/>',
  proxy(preFlow('<Step><Name>a</Name><Description>b</Description></Step>')),
  proxy('<EventFlow/>'),
  proxy('<Flows><PostFlow name="PostFlow"><Request/></PostFlow></Flows>'),
  proxy(`<Flows>${flow('f', 'a = 1')}${flow('f', 'a = 2')}</Flows>`),
  proxy(routeRule('a', 'environment.name = "test"'), routeRule('b', 'environment.name = "prod"')),
  '<TargetEndpoint name="t"><LocalTargetConnection><APIProxy>a</APIProxy><ProxyEndpoint>b</ProxyEndpoint><Path>/c</Path></LocalTargetConnection></TargetEndpoint>',
  step('a', 'a = 1 and\n b = 2'),
  step('a', "a != ''"),
  rule('r', 'fault.name = "RaiseFault"', step('a', 'fault.name != "RaiseFault"')),
  rule('r', 'fault.name = "QuotaViolation" or fault.name = "InvalidQuotaInterval"'),
])('%s is left to harmless-mistake', async (xml) => {
  expect(await lint(xml)).toEqual([]);
  expect(await lint(xml, TIDY)).toMatchObject([
    { rule: 'harmless-mistake', message: expect.stringContaining('does no harm') },
  ]);
});

test.each([
  policyWith(
    'OAuthV2',
    '<Operation>VerifyJWTAccessToken</Operation><Algorithm>RS256</Algorithm><PublicKey><Value ref="key"/></PublicKey>',
  ),
  policyWith(
    'OAuthV2',
    '<Operation>VerifyJWTAccessToken</Operation><Algorithm>RS256</Algorithm><PublicKey><Value>MIIB</Value></PublicKey>',
  ),
  policyWith(
    'ServiceCallout',
    `${BACKEND}<LocalTargetConnection><APIProxy/><ProxyEndpoint/><Path/></LocalTargetConnection>`,
  ),
  policyWith(
    'GenerateJWS',
    '<Algorithm>HS256</Algorithm><SecretKey><Value ref="private.k"/></SecretKey><Payload ref="request.content"/><AdditionalHeaders><Claim name="typ">JWT</Claim></AdditionalHeaders>',
  ),
  target('<ScriptTarget/>'),

  inlineScript('P', 'const a, b; function () {}'),
  assign('P', 'target.url', '<Value>https://example.com/{proxy.pathsuffix}</Value>'),
  ...['[REPLACE_ME]', 'Bearer fake-token', 'Basic dXNlcm5hbWU6cGFzc3dvcmQ='].map(authorization),
])('%s is right', async (xml) => {
  expect(await lint(xml, { profile: 'x', ...TIDY })).toEqual([]);
});

describe('a policy that never runs', () => {
  const unattached = (...policies) => bundle({ policies, proxy: proxy() });

  test('keeps only what stops a deployment, secrets and the SetOAuthV2Info rules', async () => {
    const files = unattached(
      TYPO,
      policy('SpikeArrest', 'S', '', '<Rate>1</Rate>'),
      authorization('Bearer Zq7hunter2'),
      RESERVED,
    );
    expect((await lint(files, { off: ['unused-policy'] })).map((each) => each.rule).sort()).toEqual([
      'deployment-error',
      'hardcoded-secret',
      'reserved-attribute',
    ]);
  });

  test('may be disabled instead, and a loose file keeps all its findings', async () => {
    const disabled = TYPO.replace('name="Typo"', '$& enabled="false"');
    expect([
      await briefs(running(disabled)),
      (await briefs(disabled)).length,
      (await briefs(running(TYPO))).length,
    ]).toEqual([[], 1, 1]);
  });

  test('has no stale comment or baseline entry under either rule', async () => {
    const files = unattached(`<!-- policy-lint-disable-file unknown-variable -->${TYPO}`);
    expect([
      await lint(files, { off: ['unused-policy'] }),
      await lint(files, { ...TIDY, off: ['unused-policy'] }),
    ]).toEqual([[], []]);
    const entries = [
      { file: 'apiproxy/policies/Typo.xml', rule: 'unknown-variable', anchor: 'Header h: request.method', count: 1 },
    ];
    const folder = project({ ...unattached(TYPO), 'known.json': JSON.stringify({ version: 1, entries }) });
    const flags = ['--baseline', 'known.json', '--rule', 'harmless-mistake=warning', '--rule', 'unused-policy=off'];
    expect(runJson(folder, flags)).toMatchObject({ findings: [], stderr: '' });
  });
});

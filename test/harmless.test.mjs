import { assign, found, header, inlineScript, LENIENT, running } from './support/flows.mjs';
import { briefs, lint } from './support/lint.mjs';
import { project, runJson } from './support/project.mjs';
import {
  BACKEND,
  bundle,
  condition,
  policy,
  preFlow,
  proxy,
  RESERVED,
  rule,
  rules,
  step,
  target,
} from './support/xml.mjs';

const of = (type, body, attributes = '') => policy(type, 'P', attributes, body);
const route = (name, when, to = '') => `<RouteRule name="${name}">${condition(when)}${to}</RouteRule>`;
const flow = (name, when, steps = step('a')) =>
  `<Flow name="${name}"><Request>${steps}</Request>${condition(when)}</Flow>`;
const authorization = (value) =>
  of('AssignMessage', `<Set><Headers><Header name="Authorization">${value}</Header></Headers></Set>`);
const cors = (name, origin) =>
  policy(
    'AssignMessage',
    name,
    '',
    `<Set><Headers><Header name="Access-Control-Allow-Origin">${origin}</Header><Header name="Access-Control-Allow-Credentials">true</Header></Headers></Set>`,
  );
const TIDY = { rules: { 'harmless-mistake': 'warning' } };
const SLIP = header('Slip', '{request.method}');

test.each([
  of('AssignMessage', '<Set><AssignTo createNew="false" transport="https" type="request"/></Set>'),
  of('AssignMessage', `<Set><Payload>{messageid}</Payload>${LENIENT}</Set>`),
  of('AssignMessage', '<Set/>>'),
  of('AssignMessage', `${LENIENT}${LENIENT}`),
  of('AssignMessage', '<Remove enabled="true"><Headers/></Remove>'),
  of('KeyValueMapOperations', ''),
  of('OAuthV2', ''),
  of('PopulateCache', '<CacheResource>c</CacheResource><CacheKey/><Source>request.content</Source>'),
  cors('P', '*'),
  '<APIProxy name="a" revison="1"/>',
  '<SharedFlow name="default"/>',
  proxy(preFlow('<Step><Name>a</Name><Description>b</Description></Step>')),
  proxy('<EventFlow/>'),
  proxy('<Flows><PostFlow name="PostFlow"><Request/></PostFlow></Flows>'),
  proxy(`<Flows>${flow('f', 'a = 1')}${flow('f', 'a = 2')}</Flows>`),
  proxy(route('a', 'environment.name = "test"'), route('b', 'environment.name = "prod"')),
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
  of(
    'OAuthV2',
    '<Operation>VerifyJWTAccessToken</Operation><Algorithm>RS256</Algorithm><PublicKey><Value ref="key"/></PublicKey>',
  ),
  of(
    'OAuthV2',
    '<Operation>VerifyJWTAccessToken</Operation><Algorithm>RS256</Algorithm><PublicKey><Value>MIIB</Value></PublicKey>',
  ),
  of('ServiceCallout', `${BACKEND}<LocalTargetConnection><APIProxy/><ProxyEndpoint/><Path/></LocalTargetConnection>`),
  of(
    'GenerateJWS',
    '<Algorithm>HS256</Algorithm><SecretKey><Value ref="private.k"/></SecretKey><Payload ref="request.content"/><AdditionalHeaders><Claim name="typ">JWT</Claim></AdditionalHeaders>',
  ),
  target('<ScriptTarget/>'),

  inlineScript('P', 'const a, b; function () {}'),
  assign('P', 'target.url', '<Value>https://example.com/{proxy.pathsuffix}</Value>'),
  ...['[REPLACE_ME]', 'Bearer fake-token', 'Basic dXNlcm5hbWU6cGFzc3dvcmQ='].map(authorization),
])('%s is right', async (xml) => {
  expect(await lint(xml, { whole: true, profile: 'x', ...TIDY })).toEqual([]);
});

test.each([
  [of('AssignMessage', `<Set><Payload>{tier}</Payload>${LENIENT}</Set>`), 'warning ignored-element'],
  [of('OAuthV2', '<operation>VerifyAccessToken</operation>'), 'warning deployment-error'],
  [proxy(route('a', 'environment.name = "test" and request.verb = "GET"')), 'warning missing-default-route'],
  [proxy(`<Flows>${flow('a')}${flow('b', undefined, step('b'))}</Flows>`), 'warning shadowed-flow'],
  [proxy(route('a', 'a = 1'), route('b', 'a = 1'), route('c')), 'warning shadowed-flow'],
  [proxy(route('a'), route('b', 'a = 1', '<URL>https://example.com</URL>')), 'error shadowed-flow'],
  [proxy(preFlow('<Step/>')), 'warning endpoint-structure'],
  [policy('DecodeJWT', 'a%b'), 'warning policy-name'],
  [policy('AssignMessage', 'a%b'), 'warning policy-name'],
  [policy('AssignMessage', 'a#b'), 'error policy-name'],
])('%s gives %s', async (xml, expected) => {
  expect((await lint(xml)).map(({ severity, rule: id }) => `${severity} ${id}`)).toEqual([expected]);
});

describe('a policy that never runs', () => {
  const unattached = (...policies) => bundle({ policies, proxy: proxy() });

  test('keeps only what stops a deployment, secrets and the SetOAuthV2Info rules', async () => {
    const files = unattached(
      SLIP,
      policy('SpikeArrest', 'S', '', '<Rate>1</Rate>'),
      authorization('Bearer Zq7hunter2'),
      RESERVED,
    );
    expect((await lint(files)).map((each) => each.rule).sort()).toEqual([
      'deployment-error',
      'hardcoded-secret',
      'reserved-attribute',
    ]);
  });

  test('may be disabled instead, and a loose file keeps all its findings', async () => {
    const disabled = SLIP.replace('name="Slip"', '$& enabled="false"');
    expect([
      await briefs(running(disabled)),
      (await briefs(disabled)).length,
      (await briefs(running(SLIP))).length,
    ]).toEqual([[], 1, 1]);
  });

  test('has no stale comment or baseline entry under either rule', async () => {
    const files = unattached(`<!-- policy-lint-disable-file unknown-variable -->${SLIP}`);
    expect([await lint(files), await lint(files, TIDY)]).toEqual([[], []]);
    const entries = [
      { file: 'apiproxy/policies/Slip.xml', rule: 'unknown-variable', anchor: 'Header h: request.method', count: 1 },
    ];
    const folder = project({ ...unattached(SLIP), 'known.json': JSON.stringify({ version: 1, entries }) });
    const flags = ['--baseline', 'known.json', '--rule', 'harmless-mistake=warning', '--rule', 'unused-policy=off'];
    expect(runJson(folder, flags)).toMatchObject({ findings: [], stderr: '' });
  });
});

describe('in a whole bundle', () => {
  const rulesIn = async (files) => (await lint(files, { whole: true })).map((each) => each.rule);
  const FINE = running(assign('A', 'a'));

  test("Maven's copy is passed over, unless it is named or has no source beside it", () => {
    const copy = bundle({ root: 'target/apiproxy', policies: [SLIP], proxy: proxy(preFlow(step('Slip'))) });
    const folder = project({ ...FINE, ...copy });
    expect(runJson(folder)).toMatchObject({ findings: [], unchecked: [{ file: 'target/apiproxy' }] });
    expect([runJson(folder, ['target']).findings.length, runJson(project(copy)).findings.length]).toEqual([1, 1]);
  });

  test("a URL that Maven's config.json replaces may be anything", async () => {
    const files = bundle({ target: target().replace('https://example.com', 'backend') });
    const config = (xpath) => ({
      'config.json': JSON.stringify({
        configurations: [
          { name: 'test', targets: [{ name: 'default.xml', tokens: [{ xpath, value: 'https://example.com' }] }] },
        ],
      }),
    });
    expect(await rulesIn({ ...files, ...config('/TargetEndpoint/HTTPTargetConnection/URL') })).toEqual([]);
    expect(await rulesIn({ ...files, ...config('/TargetEndpoint/Description') })).toEqual([
      'doubtful-value',
      'build-config',
    ]);
  });

  test('unit tests among the resources are left alone', async () => {
    const tests = {
      'apiproxy/resources/jsc/a.test.js': 'describe("a", check);',
      'apiproxy/resources/spec/ASpec.js': '',
    };
    expect(await rulesIn({ ...FINE, ...tests, 'apiproxy/resources/jsc/latest.js': '' })).toEqual(['unused-resource']);
  });

  test("what X refuses is not reported where the descriptor is Edge's", async () => {
    const files = { ...bundle({ proxy: proxy(preFlow(step('A'))) }), 'apiproxy/policies/B.xml': assign('A', 'a') };
    const exported = { 'apiproxy/a.xml': '<APIProxy name="a"><CreatedBy>ops@example.com</CreatedBy></APIProxy>' };
    expect([await rulesIn(files), await rulesIn({ ...files, ...exported })]).toEqual([['wrong-platform'], []]);
  });

  test('open CORS is reported once', async () => {
    const echo = '{request.header.origin}';
    expect(await found('open-cors', running(cors('A', echo), cors('B', echo)))).toEqual([echo]);
  });

  test("a Java callout may set a policy's family", async () => {
    expect(await briefs(running(policy('JavaCallout', 'J'), header('H', '{hmac.signature.hex}')))).toEqual([]);
  });

  test.each([
    [policy('Quota', 'Next').replace('<Interval>', '<Identifier ref="client_id"/>$&'), 1],
    [assign('Next', 'caller', '<Ref>client_id</Ref>'), 1],
    [inlineScript('Next', 'if (!context.getVariable("client_id")) throw "no";'), 0],
  ])('after a key check that continues, %s leaves %d findings', async (next, amount) => {
    const files = running(policy('VerifyAPIKey', 'Key', 'continueOnError="true"'), next);
    expect(await found('unchecked-auth-failure', files)).toHaveLength(amount);
  });
});

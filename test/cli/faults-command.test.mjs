import { project, run, runJson } from '../support/project.mjs';
import {
  bundle,
  callout,
  condition,
  policy,
  preFlow,
  proxy,
  rule,
  rules,
  setInfo,
  sharedFlow,
  step,
  target,
} from '../support/xml.mjs';

test.each([
  ['x', 'default'],
  ['edge', 'unhandled'],
])("on %s a fault that a DefaultFaultRule's Condition excludes is %s", (profile, outcome) => {
  const folder = project(
    bundle({ proxy: proxy(`<DefaultFaultRule>${condition('fault.name = "RaiseFault"')}</DefaultFaultRule>`) }),
  );
  expect(
    JSON.parse(run(folder, ['faults', '-f', 'json', '--profile', profile]).stdout).bundles[0].faults[0].outcome,
  ).toBe(outcome);
});

const EXPIRED = 'fault.name = "access_token_expired"';
const defaultRule = (inner = '') => `<DefaultFaultRule>${inner}</DefaultFaultRule>`;
const tagging = (...parts) =>
  bundle({
    policies: [setInfo(), policy('Quota', 'Limit'), policy('AssignMessage', 'Send')],
    proxy: proxy(preFlow(step('Tag'), step('Limit')), ...parts),
  });
const faultsOf = (files) => runJson(project(files), ['faults']).bundles[0].faults;
const expired = (files) => faultsOf(files).find(({ name }) => name === 'access_token_expired');

test('JSON has the documented shape', () => {
  const { version, bundles, status } = runJson(project(tagging(rules(rule('expired', EXPIRED)))), ['faults']);
  expect([version, status, bundles[0].path]).toEqual([1, 0, 'apiproxy']);
  expect(bundles[0].faults[0]).toEqual({
    endpoint: 'proxies/default',
    policy: 'Tag',
    name: 'access_token_expired',
    status: 500,
    outcome: 'handled',
    rules: ['expired'],
  });
  expect(bundles[0].faults).toContainEqual({
    endpoint: 'proxies/default',
    policy: null,
    name: 'RequestTimeOut',
    status: 408,
    outcome: 'unhandled',
    rules: [],
  });
});

test.each([
  ['no rule', [], 'unhandled', []],
  ['a DefaultFaultRule', [defaultRule()], 'default', []],
  ['a DefaultFaultRule that excludes it', [defaultRule(condition('fault.name = "RaiseFault"'))], 'conditional', []],
  ['a DefaultFaultRule on another variable', [defaultRule(condition('a = 1'))], 'conditional', []],
  [
    'rules in bottom-up order',
    [rules(rule('unreached'), rule('sure', EXPIRED), rule('maybe', 'a = 1'))],
    'conditional',
    ['maybe', 'sure'],
  ],
  [
    'rules that exhaust a variable',
    [rules(rule('unreached'), rule('no', 'a != 1'), rule('yes', 'a = 1'))],
    'conditional',
    ['yes', 'no'],
  ],
  [
    'its own flag',
    [rules(rule('own', 'oauthV2.Tag.failed = "true"'), rule('other', 'ratelimit.Limit.failed'))],
    'handled',
    ['own'],
  ],
  [
    'the flag without a policy name',
    [rules(rule('oauth', 'oauthV2.failed'), rule('jwt', 'JWT.failed = true'))],
    'handled',
    ['oauth'],
  ],
  ['a misspelt flag', [rules(rule('wrong', 'ratelimit.Tag.failed'))], 'unhandled', []],
])('with %s', (_name, parts, outcome, ruleNames) => {
  expect(expired(tagging(...parts))).toMatchObject({ outcome, rules: ruleNames });
});

test("a target's fault skips the proxy's FaultRules and reaches its DefaultFaultRule", () => {
  const files = bundle({
    policies: [setInfo()],
    proxy: proxy(rules(rule('proxy', EXPIRED)), defaultRule()),
    target: target(preFlow(step('Tag'))),
  });
  expect(expired(files)).toMatchObject({ endpoint: 'targets/default', outcome: 'default', rules: [] });
});

describe("Google's special cases", () => {
  const find = (files, wanted, where = 'proxies/default') =>
    faultsOf(files).find(({ name, endpoint }) => name === wanted && endpoint === where);
  const running = (text, ...parts) => bundle({ policies: [text], proxy: proxy(preFlow(step('P')), ...parts) });
  const issuing = (body) => policy('OAuthV2', 'P', '', `<Operation>GenerateAccessToken</Operation>${body}`);

  test("SpikeArrest's flag does not decide an exceeded rate", () => {
    const files = running(policy('SpikeArrest', 'P'), rules(rule('r', 'ratelimit.P.failed = true')));
    expect(find(files, 'SpikeArrestViolation').outcome).toBe('conditional');
  });

  test.each(['UnSupportedGrantType', 'LengthRequired'])('%s reaches no rule', (name) => {
    expect(find(running(issuing(''), rules(rule('all')), defaultRule()), name)).toMatchObject({
      outcome: 'unhandled',
      rules: [],
    });
  });

  test.each([
    ['<GenerateResponse/>', 'invalid_client'],
    ['<GenerateResponse enabled="false"/>', 'InvalidClientIdentifier'],
    ['', 'InvalidClientIdentifier'],
  ])('with %j a bad client is %s', (body, name) => {
    const names = faultsOf(running(issuing(body))).map((fault) => fault.name);
    expect(names.filter((each) => /^invalid_?client/i.test(each))).toEqual([name]);
  });

  test("a target's malformed reply is a 502, and its error reply is passed on", () => {
    const files = bundle({ proxy: proxy(), target: target() });
    expect([find(files, 'TooBigBody').status, find(files, 'TooBigBody', 'targets/default').status]).toEqual([413, 502]);
    expect(run(project(files), ['faults']).stdout).toMatch(/ErrorResponseCode +- +unhandled: the backend's reply/);
  });

  test('a RouteRule with a URL has backend faults', () => {
    expect(find(bundle({ proxy: proxy() }), 'GatewayTimeout')).toBeUndefined();
    const routing = proxy('<RouteRule><URL>https://example.com</URL></RouteRule>');
    expect(find(bundle({ proxy: routing }), 'GatewayTimeout').status).toBe(504);
  });
});

test('only policies that can raise are listed, through shared flows too', () => {
  const policies = [
    policy('Quota', 'Off', 'enabled="false"'),
    policy('Quota', 'Soft', 'continueOnError="true"'),
    policy('Quota', 'Loose'),
    callout('Call', 'auth'),
  ];
  const files = {
    ...bundle({ policies, proxy: proxy(preFlow(step('Off'), step('Soft'), step('Call'))) }),
    ...sharedFlow('auth', [setInfo()], [step('Tag')]),
  };
  expect([...new Set(faultsOf(files).map((fault) => fault.policy))]).toEqual(['Call', 'Tag', null]);
});

test('the table shows a bare 500, AlwaysEnforce and a rule that runs nothing', () => {
  expect(run(project(tagging()), ['faults']).stdout).toMatch(
    /Tag +access_token_expired, invalid_access_token +500 +unhandled: stock error/,
  );
  const enforced = tagging(rules(rule('expired', EXPIRED)), defaultRule('<AlwaysEnforce>true</AlwaysEnforce>'));
  expect(run(project(enforced), ['faults']).stdout).toMatch(
    /access_token_expired +500 +expired \(no Step runs\), then DefaultFaultRule/,
  );
});

test('a hundred policies fit a few rows, and platform faults unfold on request', () => {
  const names = Array.from({ length: 100 }, (_, index) => `Set-${index}`);
  const folder = project(
    bundle({
      policies: names.map((name) => policy('AssignMessage', name)),
      proxy: proxy(preFlow(...names.map((name) => step(name)))),
    }),
  );
  const { stdout } = run(folder, ['faults']);
  expect(stdout).toContain('100 AssignMessage policies');
  expect(stdout.split('\n').length).toBeLessThan(10);
  expect(stdout).not.toContain('TooBigBody');
  expect(run(folder, ['faults', '--platform']).stdout).toContain('TooBigBody');
});

test('in a long table, a rule that may take any fault becomes a footnote', () => {
  const files = bundle({
    policies: [policy('VerifyJWT', 'Check'), policy('Quota', 'Limit')],
    proxy: proxy(
      preFlow(step('Check'), step('Limit')),
      rules(rule('over', 'fault.name = "QuotaViolation"', step('Limit')), rule('debug', 'a = 1')),
    ),
  });
  const { stdout } = run(project(files), ['faults']);
  expect(stdout).toMatch(/QuotaViolation +429 +over \*\n/);
  expect(stdout.match(/debug/g)).toHaveLength(1);
  expect(run(project(tagging(rules(rule('debug', 'a = 1')))), ['faults']).stdout).toContain(
    'conditional: debug or stock error',
  );
});

test('a name cannot break out of its Mermaid label', () => {
  const { stdout } = run(
    project(tagging(rules(rule('a&quot;]) --&gt; &lt;img&gt;&#10;click n1 `x`', EXPIRED, step('Send'))))),
    ['faults', '-f', 'mermaid'],
  );
  expect(stdout).toMatch(/^flowchart LR\n/);
  expect(stdout).toContain('(["a#34;#93;) --#62; #60;img#62; click n1 #96;x#96;"])');
});

test('a name cannot set the direction of a Mermaid diagram', () => {
  expect(run(project(tagging(rules(rule('direction TB', EXPIRED)))), ['faults', '-f', 'mermaid']).stdout).toContain(
    'direction#32;TB',
  );
});

test('an unreadable endpoint is exit 2, not an empty table', () => {
  expect(run(project(bundle({ proxy: '<ProxyEndpoint>' })), ['faults'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('default.xml:1'),
  });
});

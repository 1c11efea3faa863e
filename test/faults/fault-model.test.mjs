import { briefs, lint } from '../support/lint.mjs';
import { bundle, condition, policy, preFlow, proxy, rule, rules, sharedFlow, step, target } from '../support/xml.mjs';

const SEND = policy('AssignMessage', 'Send');
const LIMIT = policy('Quota', 'Limit');
const named = (...names) => names.map((name) => `fault.name = "${name}"`).join(' or ');
const handling = (text, running = LIMIT, ...parts) =>
  bundle({
    policies: [running],
    proxy: proxy(preFlow(step(/name="(\w+)"/.exec(running)[1])), rules(rule('r', text)), ...parts),
  });
const oauth = (body) => policy('OAuthV2', 'Issue', '', `<Operation>GenerateAccessToken</Operation>${body}`);

test("a shared flow's faults come from its callers", async () => {
  const findings = await lint(sharedFlow('errors', [LIMIT], [step('Limit', named('CardDeclined', 'QuotaVoilation'))]));
  expect(findings.map(({ rule: id }) => id)).toEqual(['unverified-fault-name', 'unknown-fault-name']);
  expect(findings[0].message).toMatch(/a proxy that calls/);
  expect(findings[0].message).not.toContain('QuotaViolation');
});

describe('alternatives', () => {
  test.each([
    [named('QuotaViolation', 'InvalidQuotaInterval'), []],
    [named('QuotaViolation', 'InvalidApiKey'), []],
    [
      named('QuotaViolation', 'InvalidApiKey', 'InvalidQuotaInterval', 'TokenExpired'),
      ['unraisable-fault: InvalidApiKey'],
    ],
    ['fault.name != "QuotaViolation" and fault.name != "InvalidQuotaInterval"', []],
    [named('QuotaViolation', 'InvalidApiKy'), ['unknown-fault-name: InvalidApiKy -> InvalidApiKey']],
    [`${named('InvalidQuotaInterval')} and a = 1`, ['unknown-fault-name: InvalidQuotaInterval']],
    [
      named('InvalidQuotaInterval', 'InvalidQuotaType'),
      ['unknown-fault-name: InvalidQuotaInterval', 'unknown-fault-name: InvalidQuotaType'],
    ],
    [named('QuotaViolation', 'ErrorLoadingProperties'), []],
    [named('MapNotFound'), ['unraisable-fault: MapNotFound']],
  ])('%s', async (text, expected) => {
    expect(await briefs(handling(text))).toEqual(expected);
  });

  test("InvalidQuotaInterval is Quota's", async () => {
    expect((await lint(rule('r', named('InvalidQuotaInterval'))))[0].message).toMatch(/\. Quota raises/);
  });
});

test.each([
  ['UnSupportedGrantType', oauth(''), 'without starting the error flow'],
  ['LengthRequired', LIMIT, 'without starting the error flow'],
  ['invalid_client', oauth('<GenerateResponse enabled="false"/>'), '"InvalidClientIdentifier"'],
])('%s cannot reach its rule', async (name, running, words) => {
  expect(await lint(handling(named(name), running))).toMatchObject([
    { rule: 'unraisable-fault', message: expect.stringContaining(words) },
  ]);
});

test('both names of a bad client may be tested', async () => {
  expect(await briefs(handling(named('invalid_client', 'InvalidClientIdentifier'), oauth('')))).toEqual([]);
});

test.each([
  ['ErrorResponseCode', LIMIT, '', 1],
  ['ErrorResponseCode', LIMIT, '<RouteRule name="a"><URL>https://example.com</URL></RouteRule>', 0],
  ['GatewayTimeout', LIMIT, '', 1],
  ['GatewayTimeout', policy('ServiceCallout', 'Call'), '', 0],
])("%s in the proxy's rule beside %s %s gives %i findings", async (name, running, route, amount) => {
  expect(await briefs({ ...handling(named(name), running, route), ...bundle({ target: target() }) })).toHaveLength(
    amount,
  );
});

test('the flow goes on after an OAuthV2 policy with only GenerateErrorResponse', async () => {
  const files = (body) =>
    bundle({
      policies: [oauth(body), SEND],
      proxy: proxy(preFlow(step('Issue'), step('Send', 'oauthV2.Issue.failed = true'))),
    });
  expect(await briefs(files('<GenerateErrorResponse enabled="true"/>'))).toEqual([]);
  expect(await briefs(files(''))).toEqual(['unraisable-fault: oauthV2.Issue.failed']);
});

test.each([
  ['script.Py.failed or pythonscript.Py.failed', []],
  ['fault.detail.errorcode = "x"', ['fault-variable: fault.detail.errorcode']],
])('%s', async (text, expected) => {
  expect(await briefs(handling(text, policy('Script', 'Py')))).toEqual(expected);
});

test('one RaiseFault before three Steps is one finding', async () => {
  const steps = preFlow(step('Raise'), step('Send'), step('Send'), step('Send'));
  expect(await lint(bundle({ policies: [policy('RaiseFault', 'Raise'), SEND], proxy: proxy(steps) }))).toMatchObject([
    { rule: 'unreachable-step', message: expect.stringContaining('nor do the 2 after it') },
  ]);
});

describe('a DefaultFaultRule', () => {
  const ENFORCED = '<AlwaysEnforce>true</AlwaysEnforce>';
  const RAISED = named('RaiseFault');

  test.each([
    ['with a Condition', rule('r', RAISED), condition('a = 1'), ['a = 1']],
    ['behind a catch-all', rule('r', 'fault.name != null'), '', ['<DefaultFaultRule>']],
    ['enforced behind a catch-all', rule('r'), ENFORCED, []],
    ['enforced behind a RaiseFault', rule('r', RAISED, step('Raise')), ENFORCED, ['Raise']],
    ['not enforced behind a RaiseFault', rule('r', RAISED, step('Raise')), '', []],
  ])('%s', async (_name, faultRule, extra, texts) => {
    const endpoint = proxy(
      preFlow(step('Raise')),
      rules(faultRule),
      `<DefaultFaultRule>${step('Send')}${extra}</DefaultFaultRule>`,
    );
    expect(await briefs(bundle({ policies: [policy('RaiseFault', 'Raise'), SEND], proxy: endpoint }))).toEqual(
      texts.map((text) => `ineffective-default-rule: ${text}`),
    );
  });
});

import { handling, handlingAfter, named, testingPolicyFault } from '../../support/faults.mjs';
import { briefs, lint } from '../../support/lint.mjs';
import {
  bundle,
  callout,
  policy,
  preFlow,
  proxy,
  rule,
  rules,
  setInfo,
  sharedFlow,
  step,
  target,
} from '../../support/xml.mjs';

const KEY = 'fault.name = "InvalidApiKey"';
const QUOTA = 'fault.name = "QuotaViolation"';
const FAILED = 'oauthV2.Key.failed = true';
const CONTINUES = 'continueOnError="true"';
const key = (attributes) => policy('VerifyAPIKey', 'Key', attributes);
const SEND = policy('AssignMessage', 'Send');
const unraisable = (text, words) => [{ rule: 'unraisable-fault', text, message: expect.stringContaining(words) }];

test.each([
  ['no such policy', handling(KEY, [SEND]), 'InvalidApiKey', 'no such policy'],
  ['a pattern', handling('fault.name ~ "Spike*"', [SEND]), 'Spike*', 'no such policy'],
  ['an unattached policy', handling(KEY, [key()]), 'InvalidApiKey', 'no Step'],
  ['a disabled policy', handling(KEY, [key('enabled="false"')], 'Key'), 'InvalidApiKey', 'enabled="false"'],
  [
    "a disabled policy's flag",
    handling(FAILED, [key('enabled="false"')], 'Key'),
    'oauthV2.Key.failed',
    'enabled="false"',
  ],
  ['continueOnError', handling(KEY, [key(CONTINUES)], 'Key'), 'InvalidApiKey', CONTINUES],
  [
    'the normal flow',
    bundle({ policies: [key(), SEND], proxy: proxy(preFlow(step('Key'), step('Send', KEY))) }),
    'InvalidApiKey',
    'normal flow',
  ],
  [
    'a flag in the normal flow',
    bundle({ policies: [key(), SEND], proxy: proxy(preFlow(step('Key'), step('Send', FAILED))) }),
    'oauthV2.Key.failed',
    'normal flow',
  ],
  [
    "a target's fault in the proxy's rule",
    bundle({ policies: [key()], proxy: proxy(rules(rule('r', KEY))), target: target(preFlow(step('Key'))) }),
    'InvalidApiKey',
    'only in targets/default',
  ],
  [
    "a target's rule",
    bundle({ policies: [key()], proxy: proxy(preFlow(step('Key'))), target: target(rules(rule('r', KEY))) }),
    'InvalidApiKey',
    'only in proxies/default',
  ],
])('%s', async (_name, files, text, words) => {
  expect(await lint(files, { off: ['unchecked-auth-failure', 'unused-policy', 'unused-target'] })).toMatchObject(
    unraisable(text, words),
  );
});

test.each([
  ['an attached policy', handling(KEY, [key()], 'Key')],
  ['the flag of a policy that continues', handling(FAILED, [key(CONTINUES)], 'Key')],
  ['a platform fault', handling('fault.name = "GatewayTimeout"', [SEND])],
  ['a negative test', handling('fault.name != "RaiseFault"', [SEND])],
  ['a placeholder for enabled', handling(KEY, [key('enabled="${on}"')], 'Key')],
  ['a shared flow that is not in the run', handling(KEY, [callout('Call', 'auth')], 'Call')],
  ['an open-ended policy', handling(KEY, [policy('ExternalCallout', 'Out')], 'Out')],
  [
    "a target's fault in the proxy's DefaultFaultRule",
    bundle({
      policies: [key(), SEND],
      proxy: proxy(`<DefaultFaultRule>${step('Send', KEY)}</DefaultFaultRule>`),
      target: target(preFlow(step('Key'))),
    }),
  ],
  [
    'the normal flow after continueOnError',
    bundle({
      policies: [key(CONTINUES), SEND],
      proxy: proxy(preFlow(step('Key'), step('Send', `${KEY} or ${FAILED}`))),
    }),
  ],
  [
    'PostClientFlow',
    bundle({
      policies: [policy('MessageLogging', 'Log')],
      proxy: proxy(`<PostClientFlow><Response>${step('Log', KEY)}</Response></PostClientFlow>`),
    }),
  ],
  ['an included flow', bundle({ policies: [SEND], proxy: proxy("[% include 'pre.xml' %]", rules(rule('r', KEY))) })],
  ['a shared flow', sharedFlow('errors', [SEND], [step('Send', KEY)])],
])('%s is left alone', async (_name, files) => {
  expect(await briefs(files, { off: ['unchecked-auth-failure', 'unused-policy', 'unused-target'] })).toEqual([]);
});

describe('through shared flows', () => {
  const cycle = {
    ...sharedFlow('outer', [callout('Inner', 'inner')], [step('Inner')]),
    ...sharedFlow('inner', [key(), callout('Outer', 'outer')], [step('Key'), step('Outer', 'again = true')]),
  };

  test('a cycle is followed once', async () => {
    const testing = (text) => briefs({ ...cycle, ...handling(text, [callout('Call', 'outer')], 'Call') });
    expect([await testing(KEY), await testing(QUOTA)]).toEqual([[], ['unraisable-fault: QuotaViolation']]);
  });

  test('continueOnError on the callout mutes what is behind it', async () => {
    expect(
      await lint(
        { ...cycle, ...handling(KEY, [callout('Call', 'outer', CONTINUES)], 'Call') },
        { off: ['unchecked-auth-failure'] },
      ),
    ).toMatchObject(unraisable('InvalidApiKey', '"Call"'));
  });

  test('of two with one name the nearer counts, and a tie means silence', async () => {
    const caller = bundle({
      root: 'team/api/apiproxy',
      policies: [callout('Call', 'auth')],
      proxy: proxy(preFlow(step('Call')), rules(rule('r', KEY))),
    });
    const far = sharedFlow('auth', [key()], [step('Key')], 'far');
    expect(await briefs({ ...caller, ...far, ...sharedFlow('auth', [SEND], [step('Send')], 'team/auth') })).toEqual([
      'unraisable-fault: InvalidApiKey',
    ]);
    expect(await briefs({ ...caller, ...far, ...sharedFlow('auth', [SEND], [step('Send')], 'also-far') })).toEqual([]);
  });
});

const LIMIT = policy('Quota', 'Limit');
const oauth = (body) => policy('OAuthV2', 'Issue', '', `<Operation>GenerateAccessToken</Operation>${body}`);

describe('alternatives', () => {
  test.each([
    [named('QuotaViolation', 'InvalidApiKey'), []],
    [
      named('QuotaViolation', 'InvalidApiKey', 'InvalidQuotaInterval', 'TokenExpired'),
      ['unraisable-fault: InvalidApiKey'],
    ],
    [named('MapNotFound'), ['unraisable-fault: MapNotFound']],
  ])('%s', async (text, expected) => {
    expect(await briefs(handlingAfter(text))).toEqual(expected);
  });
});

test.each([
  ['UnSupportedGrantType', oauth(''), 'without starting the error flow'],
  ['LengthRequired', LIMIT, 'without starting the error flow'],
  ['invalid_client', oauth('<GenerateResponse enabled="false"/>'), '"InvalidClientIdentifier"'],
])('%s cannot reach its rule', async (name, running, words) => {
  expect(await lint(handlingAfter(named(name), running))).toMatchObject([
    { rule: 'unraisable-fault', message: expect.stringContaining(words) },
  ]);
});

test('both names of a bad client may be tested', async () => {
  expect(await briefs(handlingAfter(named('invalid_client', 'InvalidClientIdentifier'), oauth('')))).toEqual([]);
});

test.each([
  ['ErrorResponseCode', LIMIT, '', 1],
  ['ErrorResponseCode', LIMIT, '<RouteRule name="a"><URL>https://example.com</URL></RouteRule>', 0],
  ['GatewayTimeout', LIMIT, '', 1],
  ['GatewayTimeout', policy('ServiceCallout', 'Call'), '', 0],
])("%s in the proxy's rule beside %s %s gives %i findings", async (name, running, route, amount) => {
  expect(
    await briefs(
      { ...handlingAfter(named(name), running, route), ...bundle({ target: target() }) },
      { off: ['unused-target'] },
    ),
  ).toHaveLength(amount);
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

test("a policy's own fault name is never that of another type", async () => {
  const condition = 'oauthV2.Tag.fault.name = "QuotaViolation"';
  expect(await briefs(testingPolicyFault(condition))).toEqual(['unraisable-fault: QuotaViolation']);
});

test('the faults of a disabled policy are never seen', async () => {
  const files = testingPolicyFault(
    'oauthV2.Tag.fault.name = "invalid_access_token"',
    setInfo(undefined, 'name="Tag" enabled="false"'),
  );
  expect((await lint(files)).map(({ message }) => message)).toEqual([
    expect.stringMatching(/^oauthV2.Tag.fault.name is never "invalid_access_token" here: .*enabled="false"/),
  ]);
});

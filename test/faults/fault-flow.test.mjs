import { briefs, lint } from '../support/lint.mjs';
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
} from '../support/xml.mjs';

const KEY = 'fault.name = "InvalidApiKey"';
const QUOTA = 'fault.name = "QuotaViolation"';
const FAILED = 'oauthV2.Key.failed = true';
const CONTINUES = 'continueOnError="true"';
const key = (attributes) => policy('VerifyAPIKey', 'Key', attributes);
const SEND = policy('AssignMessage', 'Send');
const handling = (text, policies, ...steps) =>
  bundle({ policies, proxy: proxy(preFlow(...steps.map((name) => step(name))), rules(rule('r', text))) });
const unraisable = (text, words) => [{ rule: 'unraisable-fault', text, message: expect.stringContaining(words) }];

describe('constant conditions', () => {
  const NEVER = `${KEY} and ${QUOTA}`;
  const ALWAYS = 'fault.name != "InvalidApiKey" or fault.name != "RaiseFault"';

  test.each([
    [NEVER, [NEVER]],
    [ALWAYS, [ALWAYS]],
    [`a = 1 or (${NEVER})`, [NEVER]],
    [`(${ALWAYS}) and a = 1`, [ALWAYS]],
    [`${KEY} and fault.name ~ "Quota*"`, [`${KEY} and fault.name ~ "Quota*"`]],
    ['a.b.failed = true and a.b.failed = false', ['a.b.failed = true and a.b.failed = false']],
    ['fault.name = null', ['fault.name = null']],
    ...[
      'true',
      'fault.name != null',
      `false and ${KEY}`,
      `${KEY} and fault.name ~ "Invalid*"`,
      `fault.name = null or ${KEY}`,
    ].map((text) => [text, []]),
  ])('%s', async (text, expected) => {
    expect(await briefs(rule('r', text))).toEqual(expected.map((part) => `constant-condition: ${part}`));
  });

  test('a Step that its rule excludes points at the rule', async () => {
    expect(await lint(rule('r', KEY, `${step('a', KEY)}${step('b', QUOTA)}\n`))).toMatchObject([
      { rule: 'constant-condition', text: QUOTA, related: [{ line: 2 }] },
    ]);
  });

  test('an earlier Step may change other variables', async () => {
    expect(await briefs(rule('r', 'a = 1', step('x') + step('y', 'a != 1')))).toEqual([]);
  });

  test('a rule that is never true is not also shadowed, nor a typo also excluded', async () => {
    expect(await briefs(target(rules(rule('all'), rule('never', NEVER))))).toEqual([`constant-condition: ${NEVER}`]);
    expect(await briefs(rule('r', KEY, step('a', 'fault.name = "InvalidApiKy"')))).toEqual([
      'unknown-fault-name: InvalidApiKy -> InvalidApiKey',
    ]);
  });
});

describe('unraisable faults', () => {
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
    expect(await lint(files)).toMatchObject(unraisable(text, words));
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
    expect(await briefs(files)).toEqual([]);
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
      expect(await lint({ ...cycle, ...handling(KEY, [callout('Call', 'outer', CONTINUES)], 'Call') })).toMatchObject(
        unraisable('InvalidApiKey', '"Call"'),
      );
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
      expect(await briefs({ ...caller, ...far, ...sharedFlow('auth', [SEND], [step('Send')], 'also-far') })).toEqual(
        [],
      );
    });
  });
});

test('rules inside a policy or a Step are misplaced; empty ones are not', async () => {
  const files = (inner) =>
    bundle({
      policies: [policy('VerifyAPIKey', 'Key', '', `<APIKey ref="request.header.key"/>${inner}`)],
      proxy: proxy(preFlow(`<Step>${inner}<Name>Key</Name></Step>`)),
    });
  expect(await briefs(files(rules(rule('r', KEY, step('Absent')))))).toEqual(
    Array(2).fill('misplaced-fault-rules: <FaultRules>'),
  );
  expect(await briefs(files('<FaultRules><!-- none --></FaultRules>'))).toEqual([]);
});

test.each([
  ['', step('Raise'), ['unreachable-step: Send']],
  ['', step('Raise', 'a = 1'), []],
  ['', `{% if a %}${step('Raise')}{% endif %}`, []],
  ['enabled="false"', step('Raise'), []],
  [CONTINUES, step('Raise'), []],
])('a Step after a RaiseFault with %j as %s', async (attributes, raising, expected) => {
  expect(
    await briefs(
      bundle({
        policies: [policy('RaiseFault', 'Raise', attributes), SEND],
        proxy: proxy(preFlow(raising, step('Send'))),
      }),
    ),
  ).toEqual(expected);
});

describe('unhandled faults', () => {
  const files = handling(
    'fault.name Matches "*access_token*"',
    [setInfo(), policy('SpikeArrest', 'Spike')],
    'Tag',
    'Spike',
  );
  const faultsWith = async (level) =>
    (await lint(files, { config: { rules: { 'unhandled-fault': level } } })).map(
      ({ message }) => /handles "(\w+)"/.exec(message)[1],
    );

  test('are not reported by default', async () => {
    expect(await briefs(files)).toEqual([]);
  });

  test('cover SetOAuthV2Info, or by option every policy', async () => {
    expect(await faultsWith('warning')).toEqual(['InvalidAPICallAsNoApiProductMatchFound']);
    expect(await faultsWith(['error', { policies: 'all' }])).toContain('SpikeArrestViolation');
  });
});

import { escapeXml } from '../../../src/xml/text';
import { handlingAfter, named, testingFault, testingPolicyFault } from '../../support/faults.mjs';
import { brief, briefs, lint } from '../../support/lint.mjs';
import { project, read, run } from '../../support/project.mjs';
import { bundle, condition, policy, preFlow, proxy, rule, sharedFlow, step, target } from '../../support/xml.mjs';

test.each([
  [
    'a &gt; 1 &amp;&amp;\r\n fault.name = &quot;Invalid&#65;piKy&quot;',
    ['unknown-fault-name: Invalid&#65;piKy -> InvalidApiKey'],
  ],
  [
    '<!-- why --> <![CDATA[a < 1 &&\n fault.name = "InvalidApiKy"]]>',
    ['unknown-fault-name: InvalidApiKy -> InvalidApiKey'],
  ],
])('findings for %j', async (text, expected) => {
  expect(await briefs(rule('r', text))).toEqual(expected);
});

test('escaping a condition for XML does not change its findings', async () => {
  expect(await briefs(rule('r', escapeXml('a < 1 && fault.name = "invalidapikey"')))).toEqual([
    'unknown-fault-name: invalidapikey -> InvalidApiKey',
  ]);
});

// No Step runs the policies, since only the names are under test.
const NAMES_ONLY = { off: ['unraisable-fault', 'unused-policy'] };

test.each([
  ['fault.name = "invalid_acess_token"', 'invalid_acess_token -> invalid_access_token', 'No known fault'],
  ['fault.name = "InvalidAccesToken"', 'InvalidAccesToken -> invalid_access_token', 'No known fault'],
  ['fault.name = "expired_access_token"', 'expired_access_token -> access_token_expired', 'No known fault'],
  ['"QuotaVoilation" != fault.name', 'QuotaVoilation -> QuotaViolation', 'always true'],
  ['fault.name = "QuotaViolation "', 'QuotaViolation  -> QuotaViolation', 'No known fault'],
  ['fault.name Is "invalidapikey"', 'invalidapikey -> InvalidApiKey', 'letter case'],
  ['fault.name := "invalidapiky"', 'invalidapiky -> InvalidApiKey', 'No known fault'],
  [
    'fault.name = "steps.oauth.v2.access_token_expired"',
    'steps.oauth.v2.access_token_expired -> access_token_expired',
    'last part',
  ],
  ['fault.name ~ "steps.jwt.Token*"', 'steps.jwt.Token* -> Token*', 'last part'],
  ['fault.name =| "steps.oauth"', 'steps.oauth', 'last part'],
  ['fault.name = "InvalidQuotaInterval"', 'InvalidQuotaInterval', 'deployment error'],
  ['fault.name = "Tag"', 'Tag', 'oauthV2.Tag.failed'],
  ['fault.name = "Invalid*"', 'Invalid*', 'written for Matches'],
  ['fault.name ~~ "Invalid*"', 'Invalid*', 'written for Matches'],
  ['fault.name Like "Quota.*"', 'Quota.*', 'written for JavaRegex'],
  ['fault.name Matches "quota*"', 'quota* -> Quota*', 'letter case'],
  ['fault.name Not MatchesPath "Zebra*"', 'Zebra*', 'matches'],
  ['fault.name = 401', '401', 'No known fault'],
])('%s is an unknown fault name', async (text, expected, words) => {
  const findings = await lint(testingFault(text), NAMES_ONLY);
  expect(findings.map(brief)).toEqual([`unknown-fault-name: ${expected}`]);
  expect(findings[0].message).toContain(words);
});

test.each([
  'fault.name = "GatewayTimeout"',
  'fault.name != null',
  'fault.name != ""',
  'fault.name := "INVALIDAPIKEY"',
  'fault.name Matches "*access_token*"',
  'fault.name =| "Quota"',
  '"QuotaViolation!" =| fault.name',
  'fault.name ~~ "(?i)quota.+|Nothing"',
  'fault.name ~~ "(?!Raise).*Zebra"',
  'fault.name = expected.fault or fault.name = expectedFault',
  'oauthV2.Tag.fault.name = "invalid_access_token"',
  'oauthV2.Tag.failed = "true" or oauthV2.failed or JWT.failed',
  'oauthv2.Tag.fault.cause = "x" or oauthV2.Tag.cause = "x" or oauthV2.Tag.fault.cause = "x"',
  'my.check.failed or default.name = "x" or faultName = "x" or fault.category = "Step"',
])('%s is fine', async (text) => {
  expect(await briefs(testingFault(text), NAMES_ONLY)).toEqual([]);
});

test('names are checked wherever a condition stands', async () => {
  const typo = 'fault.name = "InvalidApiKy"';
  const when = condition(typo);
  const files = {
    ...bundle({
      proxy: proxy(
        `<DefaultFaultRule>${when}</DefaultFaultRule><Flows><Flow name="a">${when}</Flow></Flows><RouteRule name="a">${when}</RouteRule><RouteRule name="b"/>`,
      ),
      target: target(preFlow(step('a', typo))),
    }),
    ...sharedFlow('errors', [], [step('a', typo)]),
  };
  expect(await briefs(files, { off: ['ineffective-default-rule', 'missing-policy', 'unused-target'] })).toEqual(
    Array(5).fill('unknown-fault-name: InvalidApiKy -> InvalidApiKey'),
  );
});

describe('where faults are open-ended', () => {
  test('a configured name is known', async () => {
    expect(
      await briefs(testingFault('fault.name ~ "otp_*"'), {
        config: { knownFaults: ['otp_rejected'] },
        off: ['unused-policy'],
      }),
    ).toEqual([]);
  });

  test('a bundle that assigns fault.name is left alone', async () => {
    const assigning = policy('AssignMessage', 'a', '', '<AssignVariable><Name>fault.name</Name></AssignVariable>');
    expect(await briefs(testingFault('fault.name = "Mine"', assigning), { off: ['unused-policy'] })).toEqual([]);
  });
});

describe('alternatives', () => {
  test.each([
    [named('QuotaViolation', 'InvalidQuotaInterval'), []],
    ['fault.name != "QuotaViolation" and fault.name != "InvalidQuotaInterval"', []],
    [named('QuotaViolation', 'InvalidApiKy'), ['unknown-fault-name: InvalidApiKy -> InvalidApiKey']],
    [`${named('InvalidQuotaInterval')} and a = 1`, ['unknown-fault-name: InvalidQuotaInterval']],
    [
      named('InvalidQuotaInterval', 'InvalidQuotaType'),
      ['unknown-fault-name: InvalidQuotaInterval', 'unknown-fault-name: InvalidQuotaType'],
    ],
    [named('QuotaViolation', 'ErrorLoadingProperties'), []],
  ])('%s', async (text, expected) => {
    expect(await briefs(handlingAfter(text))).toEqual(expected);
  });

  test("InvalidQuotaInterval is Quota's", async () => {
    expect((await lint(rule('r', named('InvalidQuotaInterval'))))[0].message).toMatch(/\. Quota raises/);
  });
});

test.each([
  ['oauthV2.Tag.fault.name = "invalid_access_token"', []],
  ['oauthV2.Tag.fault.name Matches "*token*"', []],
  [
    'oauthV2.Tag.fault.name = "invalid_acess_token"',
    ['unknown-fault-name: invalid_acess_token -> invalid_access_token'],
  ],
  [
    '"Invalid_Access_Token" = oauthV2.Tag.fault.name',
    ['unknown-fault-name: Invalid_Access_Token -> invalid_access_token'],
  ],
  ['oauthV2.Tag.fault.name = "QuotaViolaton"', ['unknown-fault-name: QuotaViolaton']],
  ['oauthV2.Verify.fault.name = "keymanagement.service.invalid_access_token"', []],
  [
    'oauthV2.Verify.fault.name = "keymanagement.service.invalid_acess_token"',
    ['unknown-fault-name: keymanagement.service.invalid_acess_token -> keymanagement.service.invalid_access_token'],
  ],
  [
    'oauthV2.Tag.fault.name = "keymanagement.service.invalid_access_token"',
    ['unknown-fault-name: keymanagement.service.invalid_access_token -> invalid_access_token'],
  ],
])('%s', async (condition, expected) => {
  expect(await briefs(testingPolicyFault(condition))).toEqual(expected);
});

test('--fix corrects the letter case', () => {
  const folder = project(testingPolicyFault('oauthV2.Tag.fault.name = "ACCESS_TOKEN_EXPIRED"'));
  run(folder, ['--fix']);
  expect(read(folder, 'apiproxy/proxies/default.xml')).toContain('oauthV2.Tag.fault.name = "access_token_expired"');
});

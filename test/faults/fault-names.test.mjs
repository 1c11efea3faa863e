import Ajv from 'ajv';
import schema from '../../schemas/fault-catalogue.schema.json' with { type: 'json' };
import catalogue from '../../src/apigee/faults.json' with { type: 'json' };
import { brief, briefs, lint } from '../support/lint.mjs';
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

const NAMES_ONLY = { rules: { 'unraisable-fault': 'off' } };
const testing = (text, ...policies) =>
  bundle({ policies: [setInfo(), ...policies], proxy: proxy(rules(rule('r', text))) });

describe('the catalogue', () => {
  const faults = [...Object.values(catalogue.policies), catalogue.platform].flatMap((entry) => entry.faults);

  test('fits its schema', () => {
    const validate = new Ajv().compile(schema);
    validate(catalogue);
    expect(validate.errors).toBeNull();
  });

  test('names each fault by the last part of its codes', () => {
    expect(faults.filter(({ name, codes = [] }) => codes.some((code) => !code.endsWith(`.${name}`)))).toEqual([]);
  });

  test('holds no name that the linter rejects', async () => {
    expect(await briefs(rules(...faults.map(({ name }) => rule('r', `fault.name = "${name}"`))))).toEqual([]);
  });
});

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
  const findings = await lint(testing(text), NAMES_ONLY);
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
  expect(await briefs(testing(text), NAMES_ONLY)).toEqual([]);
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
  expect(await briefs(files, { rules: { 'ineffective-default-rule': 'off', 'missing-policy': 'off' } })).toEqual(
    Array(5).fill('unknown-fault-name: InvalidApiKy -> InvalidApiKey'),
  );
});

describe('where faults are open-ended', () => {
  const OPEN = [
    policy('ExternalCallout', 'x'),
    policy('JavaCallout', 'x'),
    policy('ParsePayload', 'x'),
    policy('BrandNew', 'x'),
    callout('x', 'absent'),
  ];

  test.each(OPEN)('beside %s a new name is a warning, and a typo an error', async (open) => {
    expect(await briefs(testing('fault.name = "otp_rejected" or fault.name = "InvalidApiKy"', open))).toEqual([
      'unverified-fault-name: otp_rejected',
      'unknown-fault-name: InvalidApiKy -> InvalidApiKey',
    ]);
  });

  test('a shared flow in the run is looked into', async () => {
    const files = (type) => ({
      ...testing('fault.name = "otp_rejected"', callout('x', 'otp')),
      ...sharedFlow('otp', [policy(type, 'y')], [step('y')]),
    });
    expect(await briefs(files('JavaCallout'))).toEqual(['unverified-fault-name: otp_rejected']);
    expect(await briefs(files('Quota'))).toEqual(['unknown-fault-name: otp_rejected']);
  });

  test('a configured name is known', async () => {
    expect(await briefs(testing('fault.name ~ "otp_*"'), { config: { knownFaults: ['otp_rejected'] } })).toEqual([]);
  });

  test('a bundle that assigns fault.name is left alone', async () => {
    const assigning = policy('AssignMessage', 'a', '', '<AssignVariable><Name>fault.name</Name></AssignVariable>');
    expect(await briefs(testing('fault.name = "Mine"', assigning))).toEqual([]);
  });
});

test.each([
  ['fault.name = InvalidApiKey', 'unquoted-fault-name: InvalidApiKey -> "InvalidApiKey"'],
  ['invalid_acess_token != fault.name', 'unquoted-fault-name: invalid_acess_token -> "invalid_access_token"'],
  ['fault.name = steps.jwt.TokenExpired', 'unquoted-fault-name: steps.jwt.TokenExpired -> "TokenExpired"'],
  ["fault.name = 'InvalidApiKey'", 'sloppy-condition: \'InvalidApiKey\' -> "InvalidApiKey"'],
  ['fault.nmae = "InvalidApiKey"', 'fault-variable: fault.nmae -> fault.name'],
  ['Fault.Name = "InvalidApiKey"', 'fault-variable: Fault.Name -> fault.name'],
  ['steps.oauth.v2.invalid_access_token = true', 'fault-variable: steps.oauth.v2.invalid_access_token'],
  ['ratelimit.Tag.failed', 'fault-variable: ratelimit.Tag.failed -> oauthV2.Tag.failed'],
  ['oauthv2.Tag.failed', 'fault-variable: oauthv2.Tag.failed -> oauthV2.Tag.failed'],
  [
    'oauthv2accesstoken.Tag.fault.name = "x"',
    'fault-variable: oauthv2accesstoken.Tag.fault.name -> oauthV2.Tag.fault.name',
  ],
  ['Tag.failed', 'fault-variable: Tag.failed -> oauthV2.Tag.failed'],
  ['oauthV2.Tag.faild', 'fault-variable: oauthV2.Tag.faild -> oauthV2.Tag.failed'],
  ['oauthV2.Tga.failed', 'fault-variable: oauthV2.Tga.failed -> oauthV2.Tag.failed'],
  ['jwt.failed', 'fault-variable: jwt.failed -> JWT.failed'],
])('%s', async (text, expected) => {
  expect(await briefs(testing(text), NAMES_ONLY)).toEqual([expected]);
});

test('a .failed variable may name a policy with dots, or one in a shared flow', async () => {
  const text = 'ratelimit.Limit.Gold.failed';
  const calling = testing(text, callout('Call', 'limits'));
  expect(await briefs(testing(text, policy('Quota', 'Limit.Gold')), NAMES_ONLY)).toEqual([]);
  expect(await briefs(calling, NAMES_ONLY)).toEqual([]);
  expect(
    await briefs(
      { ...calling, ...sharedFlow('limits', [policy('Quota', 'Limit.Gold')], [step('Limit.Gold')]) },
      NAMES_ONLY,
    ),
  ).toEqual([]);
  expect(
    await briefs({ ...calling, ...sharedFlow('limits', [policy('Quota', 'Other')], [step('Other')]) }, NAMES_ONLY),
  ).toEqual([`fault-variable: ${text}`]);
});

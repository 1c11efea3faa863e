import { handlingAfter, testingFault } from '../../support/faults.mjs';
import { found, header, reading, running } from '../../support/flows.mjs';
import { briefs } from '../../support/lint.mjs';
import { callout, policy, sharedFlow, step } from '../../support/xml.mjs';

const KEY = policy('VerifyAPIKey', 'Key');

test('a typo in a fault variable is one finding, in a template too', async () => {
  expect(await briefs(running(reading('fault.nme')))).toEqual(['fault-variable: fault.nme -> fault.name']);
});

const UNSEEN = callout('Unseen', 'absent');

test.each([
  [[UNSEEN, KEY, reading('oauthV2.Other.failed')], ['oauthV2.Other.failed']],
  [[UNSEEN, KEY, reading('oauthV2.Other.failed'), header('Also', '{oauthV2.Key.failed}')], []],
  [[UNSEEN, KEY, reading('oauthV2.Key2.failed')], ['oauthV2.Key2.failed -> oauthV2.Key.failed']],
])("a policy's flag beside an unseen shared flow, case %#", async (policies, expected) => {
  expect(await found('fault-variable', running(...policies))).toEqual(expected);
});

// No Step runs the policies, since only the names are under test.
const NAMES_ONLY = { off: ['unraisable-fault', 'unused-policy'] };

test.each([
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
  expect(await briefs(testingFault(text), NAMES_ONLY)).toEqual([expected]);
});

test('a .failed variable may name a policy with dots, or one in a shared flow', async () => {
  const text = 'ratelimit.Limit.Gold.failed';
  const calling = testingFault(text, callout('Call', 'limits'));
  expect(await briefs(testingFault(text, policy('Quota', 'Limit.Gold')), NAMES_ONLY)).toEqual([]);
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

test.each([
  ['script.Py.failed or pythonscript.Py.failed', []],
  ['fault.detail.errorcode = "x"', ['fault-variable: fault.detail.errorcode']],
])('%s', async (text, expected) => {
  expect(await briefs(handlingAfter(text, policy('Script', 'Py')), { off: ['missing-resource'] })).toEqual(expected);
});

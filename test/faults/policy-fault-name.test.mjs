import { briefs, lint } from '../support/lint.mjs';
import { project, read, run } from '../support/project.mjs';
import { bundle, policy, preFlow, proxy, rule, rules, setInfo, step } from '../support/xml.mjs';

const VERIFY = policy('OAuthV2', 'Verify', '', '<Operation>VerifyAccessToken</Operation>');
const testing = (condition, tag = setInfo()) =>
  bundle({
    policies: [tag, VERIFY, policy('Quota', 'Limit'), policy('AssignMessage', 'Reply')],
    proxy: proxy(preFlow(step('Verify'), step('Tag'), step('Limit')), rules(rule('r', condition, step('Reply')))),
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
  ['oauthV2.Tag.fault.name = "QuotaViolation"', ['unraisable-fault: QuotaViolation']],
  [
    'oauthV2.Tag.fault.name = access_token_expired',
    ['unquoted-fault-name: access_token_expired -> "access_token_expired"'],
  ],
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
  expect(await briefs(testing(condition))).toEqual(expected);
});

test('the faults of a disabled policy are never seen', async () => {
  const files = testing(
    'oauthV2.Tag.fault.name = "invalid_access_token"',
    setInfo(undefined, 'name="Tag" enabled="false"'),
  );
  expect((await lint(files)).map(({ message }) => message)).toEqual([
    expect.stringMatching(/^oauthV2.Tag.fault.name is never "invalid_access_token" here: .*enabled="false"/),
  ]);
});

test('--fix corrects the letter case', () => {
  const folder = project(testing('oauthV2.Tag.fault.name = "ACCESS_TOKEN_EXPIRED"'));
  run(folder, ['--fix']);
  expect(read(folder, 'apiproxy/proxies/default.xml')).toContain('oauthV2.Tag.fault.name = "access_token_expired"');
});

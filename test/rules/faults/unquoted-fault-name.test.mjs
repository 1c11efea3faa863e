import { testingFault, testingPolicyFault } from '../../support/faults.mjs';
import { briefs } from '../../support/lint.mjs';

// No Step runs the policies, since only the names are under test.
const NAMES_ONLY = { off: ['unraisable-fault', 'unused-policy'] };

test.each([
  ['fault.name = InvalidApiKey', 'unquoted-fault-name: InvalidApiKey -> "InvalidApiKey"'],
  ['invalid_acess_token != fault.name', 'unquoted-fault-name: invalid_acess_token -> "invalid_access_token"'],
  ['fault.name = steps.jwt.TokenExpired', 'unquoted-fault-name: steps.jwt.TokenExpired -> "TokenExpired"'],
  ["fault.name = 'InvalidApiKey'", 'sloppy-condition: \'InvalidApiKey\' -> "InvalidApiKey"'],
])('%s', async (text, expected) => {
  expect(await briefs(testingFault(text), NAMES_ONLY)).toEqual([expected]);
});

test("a policy's own fault name needs quotes too", async () => {
  const condition = 'oauthV2.Tag.fault.name = access_token_expired';
  expect(await briefs(testingPolicyFault(condition))).toEqual([
    'unquoted-fault-name: access_token_expired -> "access_token_expired"',
  ]);
});

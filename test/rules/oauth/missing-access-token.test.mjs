import { briefs } from '../../support/lint.mjs';
import { withToken } from '../../support/xml.mjs';

test('a blank ref and blank text name no token', async () => {
  const token = '<AccessToken ref=" "> </AccessToken>';
  expect(await briefs(withToken(token))).toEqual(['missing-access-token: <AccessToken ref=" ">']);
});

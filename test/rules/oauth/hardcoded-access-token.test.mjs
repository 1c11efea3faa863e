import { briefs } from '../../support/lint.mjs';
import { withToken } from '../../support/xml.mjs';

test('a literal token beside an empty ref', async () => {
  const token = '<AccessToken ref="">abc123</AccessToken>';
  expect(await briefs(withToken(token))).toEqual(['hardcoded-access-token: abc123']);
});

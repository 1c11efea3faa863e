import { briefs } from '../../support/lint.mjs';
import { withToken } from '../../support/xml.mjs';

test.each([['<AccessToken ref="">abc123</AccessToken>', ['hardcoded-access-token: abc123']]])(
  '%s',
  async (token, expected) => {
    expect(await briefs(withToken(token))).toEqual(expected);
  },
);

import { briefs } from '../../support/lint.mjs';
import { withToken } from '../../support/xml.mjs';

test.each([['<AccessToken ref=" "> </AccessToken>', ['missing-access-token: <AccessToken ref=" ">']]])(
  '%s',
  async (token, expected) => {
    expect(await briefs(withToken(token))).toEqual(expected);
  },
);

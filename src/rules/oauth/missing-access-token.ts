import { setOAuthV2InfoPolicies } from '../../bundle/token-policy';
import { startTagRange } from '../../xml/tree';
import { tagToken } from '../examples';
import type { Rule } from '../rule';

const messages = {
  missing:
    '<AccessToken> has neither a ref nor text, so the policy has no token to change. Set ref to the variable that holds the token.',
};

export const missingAccessToken: Rule = {
  id: 'missing-access-token',
  defaultLevel: 'error',
  category: 'behaviour',
  coversIdlePolicies: true,
  docs: {
    summary: 'An AccessToken with neither ref nor text.',
    why: 'The policy needs a token to change, and cannot work without one.',
    wrong: tagToken({ token: '<AccessToken/>' }),
    right: tagToken(),
  },
  check({ bundle, report }) {
    for (const { accessToken } of setOAuthV2InfoPolicies(bundle)) {
      if (accessToken?.isEmpty)
        report({ file: accessToken.file, range: startTagRange(accessToken.element), message: messages.missing });
    }
  },
};

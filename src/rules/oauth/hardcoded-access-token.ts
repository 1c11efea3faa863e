import { isLiteralToken, setOAuthV2InfoPolicies } from '../../bundle/token-policy';
import { tagToken } from '../examples';
import type { Rule } from '../rule';

const messages = {
  literal:
    'The access token is written into the policy, where anyone who reads the file can use it. Revoke it, and use ref to name a variable.',
};

export const hardcodedAccessToken: Rule = {
  id: 'hardcoded-access-token',
  defaultLevel: 'warning',
  category: 'security',
  coversIdlePolicies: true,
  docs: {
    summary: 'A literal token in AccessToken.',
    why: 'A token in source control is a leaked credential, and it will expire. No output of policy-lint shows the token.',
    wrong: tagToken({ token: '<AccessToken>not-a-real-token</AccessToken>' }),
    right: tagToken(),
  },
  check({ bundle, report }) {
    for (const { accessToken } of setOAuthV2InfoPolicies(bundle)) {
      if (!accessToken || !isLiteralToken(accessToken.text.value)) continue;
      report({ file: accessToken.file, range: accessToken.text.sourceRange(), message: messages.literal });
    }
  },
};

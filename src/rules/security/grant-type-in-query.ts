import { policyWith } from '../examples';
import { reportDefects, type Example, type Rule } from '../rule';

const example = (place: string): Example =>
  policyWith(
    'OAuthV2',
    'Issue-Token',
    '<Operation>GenerateAccessToken</Operation>',
    '<SupportedGrantTypes><GrantType>client_credentials</GrantType></SupportedGrantTypes>',
    `<GrantType>request.${place}.grant_type</GrantType>`,
    '<GenerateResponse enabled="true"/>',
  );

export const grantTypeInQuery: Rule = {
  id: 'grant-type-in-query',
  defaultLevel: 'off',
  category: 'behaviour',
  docs: {
    summary: 'A token policy that reads the grant type from the query string.',
    why: 'Standard clients send it in the form body and are turned away. Many proxies do this on purpose for clients of their own, so the rule is off.',
    wrong: example('queryparam'),
    right: example('formparam'),
  },
  check(context) {
    reportDefects(this.id, context);
  },
};

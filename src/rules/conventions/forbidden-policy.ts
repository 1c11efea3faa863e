import { nameRange } from '../../xml/tree';
import { configured, policy, policyWith } from '../examples';
import type { Rule } from '../rule';

const CONFIG = configured('forbidden-policy', { types: ['VerifyAPIKey'] });

export const forbiddenPolicy: Rule = {
  id: 'forbidden-policy',
  defaultLevel: 'off',
  category: 'security',
  coversIdlePolicies: true,
  docs: {
    summary: 'A policy of a type that your team forbids.',
    why: 'List the types in the option "types". A policy counts even if it is disabled or no Step runs it.',
    wrong: { ...CONFIG, ...policy('VerifyAPIKey', 'Check') },
    right: { ...CONFIG, ...policyWith('OAuthV2', 'Check', '<Operation>VerifyAccessToken</Operation>') },
  },
  check({ bundle, settings, report }) {
    for (const { file, element: root, type } of bundle.policies)
      if (settings.conventions.forbidden.includes(type))
        report({
          file,
          range: nameRange(root),
          message: `The configuration forbids ${type}  policies.`,
        });
  },
};

import { basePathsUsedBy } from '../../analysis/environment-uses';
import { hasPlaceholder } from '../../text/placeholders';
import { quote } from '../../text/words';
import { valueRange } from '../../xml/tree';
import { configured, policy } from '../examples';
import type { Example, Rule } from '../rule';

const example = (name: string): Example => ({
  ...configured('naming-convention', { policies: { SpikeArrest: '^SA-' } }),
  ...policy('SpikeArrest', name),
});

export const namingConvention: Rule = {
  id: 'naming-convention',
  defaultLevel: 'off',
  category: 'tidy-up',
  coversIdlePolicies: true,
  docs: {
    summary: "A policy name or base path that does not match your team's pattern.",
    why: 'The option "policies" gives a regex for each policy type, and under "*" one for all other types. The option "basePath" gives one for base paths. A regex may match anywhere in the name, unless it has ^ or $.',
    wrong: example('Limit'),
    right: example('SA-Limit'),
  },
  check({ bundle, settings, report }) {
    const { policyNames, basePath } = settings.conventions;
    for (const { file, type, name, nameAttribute } of bundle.policies) {
      const pattern = policyNames.get(type) ?? policyNames.get('*');
      if (pattern && nameAttribute && !hasPlaceholder(name) && !pattern.matches(name))
        report({
          file,
          range: valueRange(nameAttribute),
          message: `The name ${quote(name)} does not match ${quote(pattern.source)}, the configuration's pattern for ${type} policies. Rename the policy.`,
        });
    }
    for (const { name, file, range } of basePath ? basePathsUsedBy(bundle) : [])
      if (basePath?.matches(name) === false)
        report({
          file,
          range,
          message: `The base path ${quote(name)} does not match ${quote(basePath.source)}, the configuration's pattern. Change it.`,
        });
  },
};

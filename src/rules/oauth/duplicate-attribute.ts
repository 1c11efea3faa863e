import { setOAuthV2InfoPolicies } from '../../bundle/token-policy';
import { getOrCreate } from '../../collections';
import { quote } from '../../text/words';
import type { MappedText } from '../../xml/text';
import { tagTokenWith, TIER } from '../examples';
import type { Rule } from '../rule';

const messages = {
  duplicate: (name: string): string =>
    `The attribute ${quote(name)} is set twice, and a token keeps only one value. Remove one or rename it.`,
  first: 'First set here.',
};

export const duplicateAttribute: Rule = {
  id: 'duplicate-attribute',
  defaultLevel: 'warning',
  category: 'behaviour',
  coversIdlePolicies: true,
  docs: {
    summary: 'One attribute name twice in a policy.',
    why: 'A token holds one value for a name, and which of the two wins is undocumented.',
    wrong: tagTokenWith(TIER, '<Attribute name="tier">eu</Attribute>'),
    right: tagTokenWith(TIER, '<Attribute name="region">eu</Attribute>'),
  },
  check({ bundle, report }) {
    for (const { attributes, templated } of setOAuthV2InfoPolicies(bundle)) {
      const firstUses = new Map<string, MappedText>();
      for (const { file, name } of templated ? [] : attributes) {
        const first = name && getOrCreate(firstUses, name.value, () => name);
        if (!name || !first || first === name) continue;
        const related = [{ file, range: first.sourceRange(), message: messages.first }];
        report({ file, range: name.sourceRange(), message: messages.duplicate(name.value), related });
      }
    }
  },
};

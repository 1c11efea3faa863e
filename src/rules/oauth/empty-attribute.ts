import { setOAuthV2InfoPolicies } from '../../bundle/token-policy';
import { quote } from '../../text/words';
import { textOf } from '../../xml/text';
import { childOf, startTagRange } from '../../xml/tree';
import { tagToken, tagTokenWith } from '../examples';
import type { Rule } from '../rule';

const messages = {
  none: '<Attributes> holds no <Attribute>, so the policy changes nothing. Add one or remove the policy.',
  noValue: (name: string): string =>
    `The attribute ${quote(name)} has neither a ref nor text, so it stores no value. Give it one.`,
};

export const emptyAttribute: Rule = {
  id: 'empty-attribute',
  defaultLevel: 'warning',
  category: 'tidy-up',
  coversIdlePolicies: true,
  docs: {
    summary: 'No Attribute at all, or one with neither ref nor text.',
    why: 'It is valid, but stores nothing on the token.',
    wrong: tagTokenWith('<Attribute name="tier"/>'),
    right: tagToken(),
  },
  check({ bundle, report }) {
    for (const { policy, attributeList, attributes } of setOAuthV2InfoPolicies(bundle)) {
      const { file } = policy;
      // Stray text or a misplaced Attribute is policy-schema's to report.
      const isBare = attributeList?.children.length === 0 && textOf(file.text, attributeList).value === '';
      if (isBare && attributes.length === 0 && !childOf(policy.element, 'Attribute')) {
        report({ file, range: startTagRange(attributeList), message: messages.none });
      }
      for (const { element, name, isEmpty } of attributes) {
        if (isEmpty && name) report({ file, range: startTagRange(element), message: messages.noValue(name.value) });
      }
    }
  },
};

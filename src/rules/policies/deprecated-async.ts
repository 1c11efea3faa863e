import { booleanAttribute } from '../../bundle/read-policy';
import { attributeOf } from '../../xml/tree';
import { policy } from '../examples';
import type { Rule } from '../rule';

const messages = { deprecated: 'async="true" is deprecated, so nothing can rely on it. Remove the attribute.' };

export const deprecatedAsync: Rule = {
  id: 'deprecated-async',
  defaultLevel: 'warning',
  category: 'tidy-up',
  fixes: 'the attribute, by removing it',
  docs: {
    summary: 'async="true" on a policy.',
    why: 'Google has deprecated the attribute. Apigee\'s editor writes async="false", which is left alone.',
    wrong: policy('SpikeArrest', 'Limit-Gold', ' async="true"'),
    right: policy('SpikeArrest', 'Limit-Gold'),
  },
  check({ bundle, report }) {
    for (const { file, element } of bundle.policies) {
      const attribute = attributeOf(element, 'async');
      if (!attribute || booleanAttribute(element, 'async', false) !== true) continue;
      const start = element.start + file.text.slice(element.start, attribute.start).trimEnd().length;
      const spaceAfter = /^[ \t]+(?=[^\s/>])/.exec(file.text.slice(attribute.end, element.contentStart))?.[0].length;
      // With another attribute after it on the line, taking the space before could join two lines.
      const removed =
        spaceAfter === undefined
          ? { start, end: attribute.end }
          : { start: attribute.start, end: attribute.end + spaceAfter };
      report({ file, range: attribute, message: messages.deprecated, fix: [{ ...removed, text: '' }] });
    }
  },
};

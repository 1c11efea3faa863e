import { platformOf } from '../../analysis/platform';
import { select, valueAt } from '../../analysis/structure/nodes';
import { ATTRIBUTE_LIMITS } from '../../apigee/token-fields';
import { setOAuthV2InfoPolicies } from '../../bundle/token-policy';
import { firstOfEach } from '../../collections';
import { count } from '../../text/words';
import { startTagRange } from '../../xml/tree';
import { tagTokenWith } from '../examples';
import type { Rule } from '../rule';

const { perToken, nameBytes, valueBytes } = ATTRIBUTE_LIMITS;

const messages = {
  tooMany: (amount: number): string =>
    `The policy sets ${amount} attributes, and Apigee X allows ${perToken} on a token. Drop some, or combine them.`,
  tooLarge: (part: string, bytes: number, limit: number): string =>
    `This attribute ${part} takes ${count(bytes, 'byte')}, and Apigee X allows ${limit / 1024} KB. Shorten it.`,
};

const numbered = (amount: number): string[] =>
  Array.from({ length: amount }, (_, index) => `<Attribute name="role${index + 1}" ref="role.${index + 1}"/>`);

export const attributeLimit: Rule = {
  id: 'attribute-limit',
  defaultLevel: 'warning',
  category: 'behaviour',
  coversIdlePolicies: true,
  docs: {
    summary: `Over ${perToken} attributes, a name over ${nameBytes / 1024} KB, or a literal value over ${valueBytes / 1024} KB.`,
    why: "Apigee X enforces these limits; hybrid and Edge may not. SetOAuthV2Info is checked for all three, and OAuthV2 for the number. Only one policy's attributes are counted, though the limit is for the whole token.",
    wrong: tagTokenWith(...numbered(perToken + 1)),
    right: tagTokenWith('<Attribute name="roles" ref="roles.joined"/>'),
  },
  check({ bundle, report }) {
    for (const { file, element } of bundle.policies.filter(({ type }) => type === 'OAuthV2')) {
      const names = select({ element }, 'Attributes/Attribute/@name');
      const distinct = firstOfEach(names, (name) => valueAt(file.text, name));
      const extra = distinct[perToken];
      if (extra && platformOf(bundle) !== 'edge')
        report({ file, range: startTagRange(extra.element), message: messages.tooMany(distinct.length) });
    }
    for (const { attributes, templated } of setOAuthV2InfoPolicies(bundle)) {
      const distinct = firstOfEach(attributes, ({ name }) => name?.value);
      const extra = templated ? undefined : distinct[perToken];
      if (extra)
        report({ file: extra.file, range: startTagRange(extra.element), message: messages.tooMany(distinct.length) });
      for (const { file, name, text } of attributes) {
        for (const [part, content, limit] of [
          ['name', name, nameBytes],
          ['value', text, valueBytes],
        ] as const) {
          const bytes = Buffer.byteLength(content?.value ?? '');
          if (content && bytes > limit)
            report({ file, range: content.sourceRange(), message: messages.tooLarge(part, bytes, limit) });
        }
      }
    }
  },
};

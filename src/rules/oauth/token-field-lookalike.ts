import { BUILT_IN_FIELDS, RESERVED_ATTRIBUTES } from '../../apigee/token-fields';
import { setOAuthV2InfoPolicies } from '../../bundle/token-policy';
import { normaliseName } from '../../text/similar';
import { quote } from '../../text/words';
import { tagTokenWith } from '../examples';
import type { Rule } from '../rule';

const ADVICE = 'Give it a name of your own.';
const messages = {
  lookalike: (name: string, field: string): string =>
    `${quote(name)} looks like the token field ${quote(field)}, but it will not change that field, and readers may mix the two up. ${ADVICE}`,
  builtIn: (name: string): string =>
    `${quote(name)} is a built-in token field, which a custom attribute is unlikely to change and may hide. ${ADVICE}`,
};

export const tokenFieldLookalike: Rule = {
  id: 'token-field-lookalike',
  defaultLevel: 'warning',
  category: 'behaviour',
  coversIdlePolicies: true,
  docs: {
    summary:
      'An Attribute whose name is another spelling of a reserved name, or is that of another built-in token field.',
    why: 'The policy stores a custom attribute and leaves the field alone, which is rarely what was meant. A name with a prefix of its own, such as idp.scope, is fine.',
    wrong: tagTokenWith('<Attribute name="clientId" ref="partner.id"/>'),
    right: tagTokenWith('<Attribute name="partner_id" ref="partner.id"/>'),
  },
  check({ bundle, settings, report }) {
    const reserved = [...RESERVED_ATTRIBUTES, ...settings.reservedAttributes];
    const fields = [...reserved, ...BUILT_IN_FIELDS];
    for (const { file, name } of setOAuthV2InfoPolicies(bundle).flatMap(({ attributes }) => attributes)) {
      if (!name || reserved.includes(name.value)) continue;
      const normalised = normaliseName(name.value);
      const field = fields.find((candidate) => normaliseName(candidate) === normalised);
      if (field === undefined) continue;
      report({
        file,
        range: name.sourceRange(),
        message: field === name.value ? messages.builtIn(field) : messages.lookalike(name.value, field),
      });
    }
  },
};

import { RESERVED_ATTRIBUTES } from '../../apigee/token-fields';
import { setOAuthV2InfoPolicies } from '../../bundle/token-policy';
import { span } from '../../text/range';
import { list, quote } from '../../text/words';
import { removal } from '../../xml/edits';
import { tagTokenWith } from '../examples';
import type { Rule } from '../rule';

const messages = {
  reserved: (name: string): string =>
    `${quote(name)} is a token field that Google says SetOAuthV2Info cannot change. Remove the attribute, or give it a name of your own, such as ${quote(`custom.${name}`)}.`,
  configured: (name: string): string =>
    `${quote(name)} is reserved by "reservedAttributes" in your configuration. Remove the attribute or rename it.`,
};

export const reservedAttribute: Rule = {
  id: 'reserved-attribute',
  defaultLevel: 'error',
  category: 'behaviour',
  coversIdlePolicies: true,
  docs: {
    summary: 'An Attribute named after a token field that cannot be changed.',
    why: `Google says that SetOAuthV2Info cannot change ${list(RESERVED_ATTRIBUTES, 'or')}. It gives these as examples; add others with reservedAttributes in the configuration.`,
    wrong: tagTokenWith('<Attribute name="scope">admin</Attribute>'),
    right: tagTokenWith('<Attribute name="idp.scope">admin</Attribute>'),
  },
  check({ bundle, settings, report }) {
    for (const { attributes } of setOAuthV2InfoPolicies(bundle)) {
      const taken = new Set([...settings.reservedAttributes, ...attributes.map(({ name }) => name?.value)]);
      for (const { file, element, name } of attributes) {
        if (!name) continue;
        const isBuiltIn = RESERVED_ATTRIBUTES.includes(name.value);
        if (!isBuiltIn && !settings.reservedAttributes.includes(name.value)) continue;
        const message = isBuiltIn ? messages.reserved(name.value) : messages.configured(name.value);
        const range = name.sourceRange();
        const ownName = `custom.${name.value}`;
        const rename = { title: `Rename to ${ownName}`, edits: [{ ...span(range.start, 0), text: 'custom.' }] };
        const remove = { title: `Remove the attribute ${name.value}`, edits: [removal(file.text, element)] };
        report({ file, range, message, choices: taken.has(ownName) ? [remove] : [rename, remove] });
      }
    }
  },
};

import { isMisspeltStrictType } from '../../analysis/policy-names';
import { STRICT_TYPE } from '../../apigee/token-fields';
import { shorten } from '../../text/words';
import { renaming } from '../../xml/edits';
import { nameRange } from '../../xml/tree';
import { tagToken } from '../examples';
import { reportDefects, type Rule } from '../rule';

const messages = {
  misspeltType: (written: string, type: string): string =>
    `<${shorten(written)}> is not a policy type. Did you mean <${type}>?`,
};

export const policySchema: Rule = {
  id: 'policy-schema',
  defaultLevel: 'error',
  category: 'deployment',
  fixes:
    'the letter case of an element or an attribute, unless that would make an ignored setting, such as Enabled="false", take effect',
  coversIdlePolicies: true,
  docs: {
    summary: 'Elements, attributes and values that the XSD of SetOAuthV2Info rejects.',
    why: 'Apigee refuses the policy or ignores the part that it does not know. SetOAuthV2Info is the one type that is held to its XSD strictly. Mistakes in the name attribute are left to policy-name.',
    wrong: tagToken({ token: '<AccesToken ref="request.queryparam.token"/>' }),
    right: tagToken(),
  },
  check(context) {
    for (const { file, element, type } of context.bundle.policies) {
      if (isMisspeltStrictType(type))
        context.report({
          file,
          range: nameRange(element),
          message: messages.misspeltType(type, STRICT_TYPE),
          suggestion: STRICT_TYPE,
          edits: renaming(element, STRICT_TYPE),
        });
    }
    reportDefects(this.id, context);
  },
};

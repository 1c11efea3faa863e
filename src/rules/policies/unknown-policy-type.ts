import { isMisspeltStrictType } from '../../analysis/policy-names';
import { policyTypes } from '../../apigee/faults';
import { TYPES_BY_TITLE } from '../../apigee/policy-names';
import { closest } from '../../text/similar';
import { shorten } from '../../text/words';
import { fixNameCase, renaming } from '../../xml/edits';
import { nameRange } from '../../xml/tree';
import { policyWith } from '../examples';
import type { Rule } from '../rule';

const messages = {
  unknown: (type: string, guess: string | undefined): string =>
    `<${shorten(type)}> is no policy type that policy-lint knows, so its content is not checked, and Apigee refuses it unless it is new.${guess === undefined ? '' : ` Did you mean <${guess}>?`}`,
};

export const unknownPolicyType: Rule = {
  id: 'unknown-policy-type',
  defaultLevel: 'warning',
  category: 'deployment',
  fixes: 'letter case',
  coversIdlePolicies: true,
  docs: {
    summary: "A policy's root element that is no known type.",
    why: 'It is usually a misspelling, or the title of a documentation page. Google adds types, so this is never an error.',
    wrong: policyWith('JavaScript', 'Count', '<Source>print(1);</Source>'),
    right: policyWith('Javascript', 'Count', '<Source>print(1);</Source>'),
  },
  check({ bundle, report }) {
    for (const { file, element: root, type } of bundle.policies) {
      if (policyTypes.has(type) || isMisspeltStrictType(type)) continue;
      const suggestion = TYPES_BY_TITLE.get(type) ?? closest(type, policyTypes.keys());
      const fix = fixNameCase(root, suggestion);
      const edits = suggestion === undefined ? undefined : renaming(root, suggestion);
      const message = messages.unknown(type, suggestion);
      report({ file, range: nameRange(root), message, suggestion, edits, fix, isUnsure: true });
    }
  },
};

import { stemOf } from '../../bundle/read-policy';
import { groupBy } from '../../collections';
import { nameOf, parentOf } from '../../sources/paths';
import { quote } from '../../text/words';
import { policy } from '../examples';
import { policyNameLocation, type Rule } from '../rule';

const messages = {
  duplicate: (name: string, otherFile: string): string =>
    `The policy name ${quote(name)} is also used by ${otherFile}, so a Step cannot tell the two apart. Rename one.`,
  other: 'The other policy with this name.',
};

export const duplicatePolicyName: Rule = {
  id: 'duplicate-policy-name',
  defaultLevel: 'error',
  category: 'deployment',
  coversIdlePolicies: true,
  docs: {
    summary: 'Two policies of one bundle with the same name.',
    why: 'A Step refers to a policy by its name attribute, so only one of the two can ever run. This usually follows copying a file.',
    wrong: {
      ...policy('SpikeArrest', 'Limit-Gold'),
      'policies/Limit-Silver.xml': '<AssignMessage name="Limit-Gold"/>',
    },
    right: { ...policy('SpikeArrest', 'Limit-Gold'), ...policy('SpikeArrest', 'Limit-Silver') },
  },
  check({ bundle, report }) {
    const named = bundle.policies.filter(({ nameAttribute }) => nameAttribute?.value.trim());
    // Subfolders of policies/ may be alternatives that a build chooses from.
    for (const group of groupBy(named, ({ file, name }) => `${parentOf(file.path)}\0${name}`).values()) {
      if (group.length < 2) continue;
      // The finding goes on the copies, but never on a file whose findings are hidden if another can take it.
      const original =
        group.find(({ file }) => !file.selected) ?? group.find(({ file, name }) => stemOf(file) === name) ?? group[0];
      for (const copy of group) {
        if (copy === original) continue;
        const message = messages.duplicate(copy.name, nameOf(original.file.path));
        report({
          ...policyNameLocation(copy),
          message,
          related: [{ ...policyNameLocation(original), message: messages.other }],
        });
      }
    }
  },
};

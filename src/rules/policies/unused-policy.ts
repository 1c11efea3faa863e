import { unattachedPoliciesOf } from '../../analysis/idle-policies';
import { nameProblem } from '../../analysis/policy-names';
import { quote } from '../../text/words';
import { valueRange } from '../../xml/tree';
import { policy, preFlow, proxy, step } from '../examples';
import type { Rule } from '../rule';

const messages = {
  unused: (name: string): string => `No Step names ${quote(name)}, so it never runs. Attach it, or delete the file.`,
};

const VERIFY_KEY = policy('VerifyAPIKey', 'Verify-Key');

export const unusedPolicy: Rule = {
  id: 'unused-policy',
  defaultLevel: 'warning',
  category: 'tidy-up',
  coversIdlePolicies: true,
  docs: {
    summary: 'A policy that no Step names.',
    why: 'It deploys and does nothing, which matters most when it is a check that was meant to run. The rule is silent where the build adds Steps, or an endpoint cannot be read.',
    wrong: { ...VERIFY_KEY, ...proxy(preFlow()) },
    right: { ...VERIFY_KEY, ...proxy(preFlow(step('Verify-Key'))) },
  },
  check({ bundle, report }) {
    for (const each of unattachedPoliciesOf(bundle)) {
      const { file, name, nameAttribute } = each;
      if (nameAttribute && !nameProblem(each))
        report({ file, range: valueRange(nameAttribute), message: messages.unused(name) });
    }
  },
};

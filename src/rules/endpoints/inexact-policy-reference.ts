import { platformOf } from '../../analysis/platform';
import { nameProblem } from '../../analysis/policy-names';
import { select, valueAt } from '../../analysis/structure/nodes';
import type { Bundle, SourceFile } from '../../bundle/model';
import { isForOtherBundles } from '../../bundle/policy-lookup';
import { stemOf } from '../../bundle/read-policy';
import { memoizeByObject } from '../../collections';
import { quote } from '../../text/words';
import { policy, preFlow, proxy, step } from '../examples';
import { seePolicy, withFix, type Rule } from '../rule';

const messages = {
  inexact: (written: string, name: string, how: 'case' | 'file'): string =>
    `${quote(written)} matches the policy ${quote(name)} only ${how === 'case' ? 'if case is ignored' : 'by its file name'}, ` +
    'and Apigee goes by the name attribute, so it will not find the policy. Make the two the same.',
  byFile: (written: string, name: string): string =>
    `${quote(written)} matches the policy ${quote(name)} only by its file name, and Apigee goes by the name attribute, so it will not find the policy. Give the policy, its file and its Steps one name.`,
  lost: (written: string, name: string): string =>
    `No policy of this bundle is named ${quote(written)}, though its descriptor lists that beside ${quote(name)}. A file system that ignores case keeps only one of two such files. Restore the lost policy, under a name that differs by more than case.`,
};

export const inexactPolicyReference: Rule = {
  id: 'inexact-policy-reference',
  defaultLevel: 'error',
  category: 'deployment',
  fixes: "the letter case of a Step's name, unless the descriptor lists both spellings",
  docs: {
    summary: 'A Step that matches a policy only by its file name, or by ignoring case.',
    why: "Google documents that a Step's Name is the policy's name attribute. Apigee does not look at the file's name, and case counts.",
    wrong: { ...policy('VerifyAPIKey', 'Verify-Key'), ...proxy(preFlow(step('verify-key'))) },
    right: { ...policy('VerifyAPIKey', 'Verify-Key'), ...proxy(preFlow(step('Verify-Key'))) },
  },
  check({ bundle, report }) {
    for (const each of bundle.steps) {
      const reference = each.reference;
      if (!each.name || (reference.match !== 'case' && reference.match !== 'file') || nameProblem(reference.policy))
        continue;
      const { name } = reference.policy;
      const place = { file: each.owner.file, range: each.name.sourceRange(), related: seePolicy(reference.policy) };
      const isUnsure = isForOtherBundles(bundle, each.owner);
      const listed = listedPolicyNames(bundle);
      if (listed.has(each.name.value) && listed.has(name)) {
        report({ ...place, message: messages.lost(each.name.value, name), isUnsure });
        continue;
      }
      // Apigee X wants the file named after the policy, so changing the Step would leave that wrong.
      if (
        stemOf(reference.policy.file) === each.name.value &&
        reference.match === 'file' &&
        platformOf(bundle) !== 'edge'
      ) {
        report({ ...place, message: messages.byFile(each.name.value, name), isUnsure });
        continue;
      }
      const isOnlyMatch =
        reference.match === 'case' &&
        bundle.policies.filter((other) => other.name.toLowerCase() === name.toLowerCase()).length === 1;
      const message = messages.inexact(each.name.value, name, reference.match);
      report(withFix({ ...place, message, suggestion: name, isUnsure }, isOnlyMatch && !isUnsure));
    }
  },
};

const listedPolicyNames = memoizeByObject(({ files }: Bundle) => {
  const namesIn = ({ text, roots }: SourceFile): string[] =>
    roots.flatMap((element) =>
      ['Policies/Policy', 'Policies/VersionInfo/@resourceName']
        .flatMap((path) => select({ element }, path))
        .map((node) => valueAt(text, node)),
    );
  return new Set(files.filter(({ place }) => place === 'root' || place === 'manifests').flatMap(namesIn));
});

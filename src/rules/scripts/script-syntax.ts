import { idleFilesOf } from '../../analysis/idle-policies';
import { scriptsOf } from '../../analysis/scripts/scripts';
import { scriptWith } from '../examples';
import type { Rule } from '../rule';

const SIDE_EFFECT = 'variables that it may set are not checked anywhere in the bundle';

export const scriptSyntax: Rule = {
  id: 'script-syntax',
  defaultLevel: 'warning',
  category: 'deployment',
  coversIdlePolicies: true,
  docs: {
    summary:
      'A JavaScript resource or inline Source that is not valid in any version of JavaScript, or that holds an ill-formed regex.',
    why: 'The script fails to compile, at deployment or when it first runs. An ill-formed regex in a policy that runs is an error, since no engine reads it. A script in syntax that only Rhino reads, such as E4X, is listed as unchecked.',
    wrong: scriptWith('context.setVariable("tax", 0.2;'),
    right: scriptWith('context.setVariable("tax", 0.2);'),
  },
  check({ bundle, report, skip }) {
    for (const { policy, file, code, locate } of scriptsOf(bundle))
      for (const { problem, ...range } of code?.badRegexes ?? [])
        report({
          file,
          range: locate(range),
          message: `This is not a valid regex, so the script does not compile. ${problem}.`,
          isCertain: !idleFilesOf(bundle).has(policy.file),
        });
    // Several policies may run one file.
    const byFile = new Map(
      scriptsOf(bundle)
        .filter(({ syntaxError, unchecked }) => syntaxError !== undefined || unchecked !== undefined)
        .map((each) => [each.file, each]),
    );
    for (const { file, syntaxError, unchecked, locate } of byFile.values()) {
      if (unchecked !== undefined) skip(file, `${unchecked}; ${SIDE_EFFECT}`);
      if (syntaxError)
        report({
          file,
          range: locate(syntaxError.range),
          message: `This is not valid JavaScript, so the policy cannot run. ${syntaxError.message}. Until it is fixed, ${SIDE_EFFECT}.`,
        });
    }
  },
};

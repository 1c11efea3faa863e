import { isForOtherBundles, policyGuesser, policyInFileNamed } from '../../bundle/policy-lookup';
import { didYouMean, quote } from '../../text/words';
import { childOf, startTagRange } from '../../xml/tree';
import { policy, preFlow, proxy, step } from '../examples';
import { untrackedMessage, type Rule } from '../rule';

const messages = {
  missing: (name: string, guess: string | undefined): string =>
    `No policy of this bundle is named ${quote(name)}, so it cannot deploy as it stands.${didYouMean(guess, 'Add the policy or remove the Step; if your build adds it, list it under "external.policies" in the configuration.')}`,
  fileName: (name: string, policyName: string): string =>
    `${quote(name)} is a file name, but a Step needs the policy's name attribute, so the bundle will not deploy. Write ${quote(policyName)}.`,
  empty: 'This Step has an empty Name, so it runs no policy. Name a policy or remove the Step.',
};

export const missingPolicy: Rule = {
  id: 'missing-policy',
  defaultLevel: 'error',
  docs: {
    summary: 'A Step that names no policy of the bundle.',
    why: 'Apigee cannot deploy a bundle whose Step has no policy to run. The rule is silent if a build may add the policy. The signs of that are a build placeholder in the name, a template such as Name.template.xml or Name.xml.tmpl in or near the bundle, a Maven proxyRef to a bundle that has the policy, or an entry under external.policies. A bundle with no policies folder at all gets one bundle-layout finding instead.',
    wrong: { ...policy('VerifyAPIKey', 'Verify-Key'), ...proxy(preFlow(step('Verify-Key.xml'))) },
    right: { ...policy('VerifyAPIKey', 'Verify-Key'), ...proxy(preFlow(step('Verify-Key'))) },
  },
  check({ bundle, report }) {
    const guess = policyGuesser(bundle);
    for (const each of bundle.steps) {
      if (!each.name || each.reference.match !== 'none') continue;
      const { file } = each.owner;
      const name = each.name.value;
      if (name === '') {
        report({
          file,
          range: startTagRange(childOf(each.element, 'Name') ?? each.element),
          message: messages.empty,
          isUnsure: true,
        });
        continue;
      }
      if (bundle.isUntracked(`policies/${name}.xml`)) {
        report({ file, range: each.name.sourceRange(), message: untrackedMessage(`policies/${name}.xml`) });
        continue;
      }
      const inFile = policyInFileNamed(bundle, name)?.name;
      const suggestion = inFile ?? guess(name);
      const message = inFile === undefined ? messages.missing(name, suggestion) : messages.fileName(name, inFile);
      report({
        file,
        range: each.name.sourceRange(),
        message,
        suggestion,
        isUnsure: isForOtherBundles(bundle, each.owner),
      });
    }
  },
};

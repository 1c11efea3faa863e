import type { Bundle, FlowFile } from '../../bundle/model';
import { isForOtherBundles, policyGuesser, policyInFileNamed } from '../../bundle/policy-lookup';
import { unique } from '../../collections';
import { typoOf } from '../../text/similar';
import { count, didYouMean, list, quote } from '../../text/words';
import { MappedText } from '../../xml/text';
import { childOf, startTagRange } from '../../xml/tree';
import { policy, preFlow, proxy, step } from '../examples';
import { untrackedMessage, type Report, type Rule } from '../rule';

const DECLARE = 'list it under "external.policies" in the configuration';

const messages = {
  missing: (name: string): string =>
    `No policy of this bundle is named ${quote(name)}, so it cannot deploy as it stands.`,
  unattached: (name: string): string => `No Step runs the policy ${quote(name)}.`,
  fileName: (name: string, policyName: string): string =>
    `${quote(name)} is a file name, but a Step needs the policy's name attribute, so the bundle will not deploy. Write ${quote(policyName)}.`,
  empty: 'This Step has an empty Name, so it runs no policy. Name a policy or remove the Step.',
  noFolder: (steps: number): string =>
    `The bundle has ${count(steps, 'Step')} and no policies/ folder, so it cannot deploy as it stands. If your build adds the policies, list them under "external.policies" in the configuration.`,
  submodule: (names: string[], submodule: string): string =>
    `The bundle has no policy named ${list(names.map(quote), 'or')}. Its parent pom lies in the submodule ${quote(submodule)}; if that adds a policy, ${DECLARE}.`,
};

export const missingPolicy: Rule = {
  id: 'missing-policy',
  defaultLevel: 'error',
  category: 'deployment',
  docs: {
    summary: 'A Step that names no policy of the bundle.',
    why: 'Apigee cannot deploy a bundle whose Step has no policy to run. The rule is silent only where the configuration or a file of the repository shows that the build supplies that very policy. A bundle with no policies folder gets one finding, not one for each Step, and so does a bundle whose parent pom is in a git submodule.',
    wrong: { ...policy('VerifyAPIKey', 'Verify-Key'), ...proxy(preFlow(step('Verify-Key.xml'))) },
    right: { ...policy('VerifyAPIKey', 'Verify-Key'), ...proxy(preFlow(step('Verify-Key'))) },
  },
  check({ bundle, report }) {
    const unmet = bundle.steps.filter(({ reference }) => reference.match === 'none');
    for (const { owner, name, element } of unmet)
      if (name?.value === '')
        report({
          file: owner.file,
          range: startTagRange(childOf(element, 'Name') ?? element),
          message: messages.empty,
          isUnsure: true,
        });
    const named = unmet.flatMap(({ owner, name }) => (name?.value ? { owner, name } : []));
    const unexplained: NamedStep[] = [];
    for (const each of named) {
      const cause = causeInBundle(bundle, each.name.value);
      if (cause) report({ ...placeOf(bundle, each), ...cause });
      else unexplained.push(each);
    }
    describeAbsent(bundle, unexplained).forEach(report);
  },
};

interface NamedStep {
  owner: FlowFile;
  name: MappedText;
}

function placeOf(bundle: Bundle, { owner, name }: NamedStep): Omit<Report, 'message'> {
  return { file: owner.file, range: name.sourceRange(), isUnsure: isForOtherBundles(bundle, owner) };
}

/** The policy is there, but untracked or under a slightly different name. */
function causeInBundle(bundle: Bundle, name: string): Pick<Report, 'message' | 'suggestion'> | undefined {
  if (bundle.build.isUntracked(`policies/${name}.xml`)) return { message: untrackedMessage(`policies/${name}.xml`) };
  const inFile = policyInFileNamed(bundle, name)?.name;
  if (inFile !== undefined) return { message: messages.fileName(name, inFile), suggestion: inFile };
  if (policyGuesser(bundle)(name) === undefined) return undefined;
  const names = bundle.policies.map((each) => each.name);
  const suggestion = typoOf(name, names);
  if (suggestion === undefined) return undefined;
  return { message: messages.missing(name) + didYouMean(suggestion), suggestion };
}

function describeAbsent(bundle: Bundle, steps: readonly NamedStep[]): Report[] {
  const [first] = steps;
  if (!first) return [];
  const submodule = bundle.build.parentSubmodule();
  if (submodule !== undefined) {
    const message = messages.submodule(unique(steps.map(({ name }) => name.value)), submodule);
    return [{ ...placeOf(bundle, first), message, isUnsure: true }];
  }
  if (!bundle.hasPolicyFolder && !bundle.build.isUntracked('policies'))
    return [
      { ...placeOf(bundle, first), message: messages.noFolder(steps.length), formerly: [{ rule: 'bundle-layout' }] },
    ];
  const attached = new Set(bundle.steps.map(({ reference }) => reference.policy?.name));
  return steps.map((each) => {
    const nearest = policyGuesser(bundle)(each.name.value);
    const hint =
      nearest === undefined || attached.has(nearest)
        ? `If your build adds it, ${DECLARE}.`
        : messages.unattached(nearest);
    return { ...placeOf(bundle, each), message: `${messages.missing(each.name.value)} ${hint}` };
  });
}

// Which policies never run, because no Step names them or they are disabled.
import type { Bundle, Policy, SourceFile } from '../bundle/model';
import { MAX_POLICY_GUESSES, policyGuesser, policyInFileNamed, showsAllSteps } from '../bundle/policy-lookup';
import { noteUnchecked } from '../bundle/unchecked';
import { groupBy, memoizeByObject } from '../collections';
import { couldExpandTo, hasPlaceholder } from '../text/placeholders';
import { plainTextOf } from '../xml/text';
import { childrenOf, visitElements } from '../xml/tree';
import { scriptsOf } from './scripts/scripts';

/** Empty where the build may add Steps. */
export const unattachedPoliciesOf = memoizeByObject((bundle: Bundle): Policy[] => {
  const attached = new Set(bundle.steps.map(({ reference }) => reference.policy?.name));
  const unattached = bundle.policies.filter(({ name }) => !attached.has(name));
  if (unattached.length === 0 || !showsAllSteps(bundle)) return [];
  const mentions = mentionsIn(bundle);
  return unattached.filter(({ name, nameAttribute }) => nameAttribute && !hasPlaceholder(name) && !mentions(name));
});

/** The files of such policies, and the scripts that only they run, each with the reason as a clause. */
export const idleFilesOf = memoizeByObject((bundle: Bundle): Map<SourceFile, string> => {
  const idle = new Map<SourceFile, string>();
  if (bundle.root === undefined) return idle;
  for (const { file } of unattachedPoliciesOf(bundle)) idle.set(file, 'no Step runs the policy');
  for (const { file, enabled } of bundle.policies) if (enabled === false) idle.set(file, 'the policy is disabled');
  for (const [file, scripts] of groupBy(idle.size > 0 ? scriptsOf(bundle) : [], (script) => script.file)) {
    if (!idle.has(file) && scripts.every(({ policy }) => idle.has(policy.file)))
      idle.set(file, 'no policy that runs loads the script');
  }
  return idle;
});

/** Whether a misspelt or misplaced Step seems to name the policy. Another rule reports that Step. */
function mentionsIn(bundle: Bundle): (name: string) => boolean {
  const texts = new Set<string>();
  const inPolicies = bundle.policies.flatMap(({ file, element: root }) =>
    childrenOf(root, 'FaultRules').map((rules) => ({ file, roots: [rules] })),
  );
  for (const { file, roots } of [...bundle.flowFiles.map(({ file }) => ({ file, roots: file.roots })), ...inPolicies]) {
    for (const root of roots) visitElements(root, (each) => texts.add(plainTextOf(file.text, each)));
  }
  const unmatched = bundle.steps.flatMap(({ name, reference }) => (name && !reference.policy ? name.value : []));
  const templates = unmatched.filter(hasPlaceholder);
  const guess = policyGuesser(bundle);
  // A policy that is wrongly taken for unused loses its findings to harmless-mistake.
  if (new Set(unmatched).size > MAX_POLICY_GUESSES)
    noteUnchecked(bundle, 'too many of its Steps name no policy to tell which policies never run');
  for (const name of unmatched) texts.add(policyInFileNamed(bundle, name)?.name ?? guess(name) ?? '');
  return (name) => texts.has(name) || templates.some((template) => couldExpandTo(template, name));
}

// Finds policies by name, in a bundle and in the shared flows that it calls.
import { getOrCreate, groupBy, memoizeByObject } from '../collections';
import { isFlowFragmentName } from '../sources/layout';
import { nameOf, withoutXmlExtension } from '../sources/paths';
import { productOfTemplate } from '../sources/templates';
import { couldExpandTo, hasPlaceholder } from '../text/placeholders';
import { closest } from '../text/similar';
import { textOf } from '../xml/text';
import { childOf } from '../xml/tree';
import type { Bundle, FlowFile, OtherFile, Policy, Reference } from './model';
import { stemOf } from './read-policy';

const byNameOf = memoizeByObject(({ policies }: Bundle) => groupBy(policies, ({ name }) => name.trim()));

/** Built on first use, since only a name that matches no policy exactly needs it. */
const looseIndexOf = memoizeByObject(({ policies, unreadPolicyNames }: Bundle) => ({
  byFoldedName: groupBy(policies, ({ name }) => name.trim().toLowerCase()),
  byFoldedFile: groupBy(policies, ({ file }) => stemOf(file).toLowerCase()),
  unread: new Set(unreadPolicyNames.map((name) => name.toLowerCase())),
  templates: [...policies.map(({ name }) => name), ...unreadPolicyNames].filter(hasPlaceholder),
}));

export function policiesNamed(bundle: Bundle, name: string): readonly Policy[] {
  return byNameOf(bundle).get(name) ?? [];
}

export function resolveName(bundle: Bundle, name: string): Reference {
  const exact = policiesNamed(bundle, name)[0];
  if (exact) return { match: 'exact', policy: exact };
  const { byFoldedName, byFoldedFile, unread, templates } = looseIndexOf(bundle);
  const folded = name.toLowerCase();
  const mayBeElsewhere = bundle.root === undefined || bundle.external.hasPolicy(name) || unread.has(folded);
  const mayBeBuilt = hasPlaceholder(name) || templates.some((template) => couldExpandTo(template, name));
  if (mayBeElsewhere || mayBeBuilt) return { match: 'undecidable' };
  const byCase = byFoldedName.get(folded)?.[0];
  if (byCase) return { match: 'case', policy: byCase };
  const byFile = byFoldedFile.get(folded)?.[0];
  return byFile ? { match: 'file', policy: byFile } : { match: 'none' };
}

/** The policy whose file a name such as `Verify-Key.xml` spells. */
export function policyInFileNamed(bundle: Bundle, fileName: string): Policy | undefined {
  return looseIndexOf(bundle).byFoldedFile.get(withoutXmlExtension(fileName).toLowerCase())?.[0];
}

/** Each guess reads every policy name, so a bundle where nothing matches gets only so many. */
export const MAX_POLICY_GUESSES = 50;

/** Finds the name of the policy that a Step's name is probably a typo for. */
export const policyGuesser = memoizeByObject(({ policies }: Bundle): ((name: string) => string | undefined) => {
  const guesses = new Map<string, string | undefined>();
  const names = policies.map((each) => each.name);
  return (name) =>
    getOrCreate(guesses, name, () => (guesses.size < MAX_POLICY_GUESSES ? closest(name, names) : undefined));
});

/** False where the build adds Steps or routes, an endpoint cannot be read, or other bundles use this one's fragments. */
export const showsAllSteps = memoizeByObject(({ root, flowFiles, strays, build }: Bundle): boolean => {
  const isEndpointTemplate = ({ innerPath }: OtherFile): boolean =>
    /^(?:proxies|targets|sharedflows)\//i.test(innerPath) && productOfTemplate(nameOf(innerPath)) !== undefined;
  return (
    root !== undefined &&
    flowFiles.some(({ kind }) => kind === 'proxy' || kind === 'shared-flow') &&
    !flowFiles.some(({ templated }) => templated) &&
    !strays.some(isEndpointTemplate) &&
    !build.makesFile('proxies/default.xml') &&
    !(flowFiles.some(({ kind }) => kind === 'fragment') && build.isDependency())
  );
});

/** A loose file, or a bundle whose Steps have lost their whole folder of policies. */
export function lacksPolicies({ root, hasPolicyFolder, steps }: Bundle): boolean {
  return root === undefined || (!hasPolicyFolder && steps.length > 0);
}

/** Whether this is a fragment that only other bundles include, which may then have the policies that it names. */
export function isForOtherBundles({ flowFiles }: Bundle, { file }: FlowFile): boolean {
  if (!isFlowFragmentName(file.path)) return false;
  const marker = `#${nameOf(file.path).replace(/\.\w+$/, '')}#`;
  return !flowFiles.some((other) => other.file.text.includes(marker));
}

export function childText({ file, element }: Policy, name: string): string | undefined {
  const child = childOf(element, name);
  return child && textOf(file.text, child).value;
}

export function calledSharedFlow(bundle: Bundle, callout: Policy): Bundle | undefined {
  return bundle.findSharedFlow(childText(callout, 'SharedFlowBundle') ?? '');
}

/** The shared flows that the environment files hook round a proxy; undefined for one that is not in the run. */
export const flowHooksOf = memoizeByObject((bundle: Bundle): (Bundle | undefined)[] =>
  bundle.endpoints.length === 0 ? [] : (bundle.project?.flowHooks ?? []).map(bundle.findSharedFlow),
);

export interface PolicyScope {
  /** The bundle and every shared flow that its FlowCallouts lead to. */
  bundles: Bundle[];
  policies: Policy[];
  /** A FlowCallout whose shared flow is not in the run. */
  unresolvedCallout: Policy | undefined;
  /** False when more policies may run than we can see. */
  complete: boolean;
}

function runsExternalPolicy({ steps, external }: Bundle): boolean {
  return steps.some(({ name, reference }) => !reference.policy && name !== undefined && external.hasPolicy(name.value));
}

export const scopeOf = memoizeByObject((start: Bundle): PolicyScope => {
  const reached = new Set([start]);
  let unresolvedCallout: Policy | undefined;
  for (const bundle of reached) {
    for (const callout of bundle.policies.filter(({ type }) => type === 'FlowCallout')) {
      const called = calledSharedFlow(bundle, callout);
      if (called) reached.add(called);
      else unresolvedCallout ??= callout;
    }
  }
  const bundles = [...reached];
  const allVisible = bundles.every(
    (bundle) => !lacksPolicies(bundle) && bundle.unreadPolicyNames.length === 0 && !runsExternalPolicy(bundle),
  );
  return {
    bundles,
    policies: bundles.flatMap(({ policies }) => policies),
    unresolvedCallout,
    complete: allVisible && !unresolvedCallout && flowHooksOf(start).length === 0,
  };
});

/** The policies of that name in the bundle and in the shared flows that it calls. */
export function policiesInScope(bundle: Bundle, name: string): Policy[] {
  return scopeOf(bundle).bundles.flatMap((member) => policiesNamed(member, name));
}

/** How a message names what was searched. It speaks of shared flows only if all that are called were read. */
export function describeScope(bundle: Bundle): string {
  const { bundles, unresolvedCallout } = scopeOf(bundle);
  return bundles.length > 1 && !unresolvedCallout ? 'this bundle or its shared flows' : 'this bundle';
}

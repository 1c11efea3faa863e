// How far a rename may reach: the bundles that could use the name, and the code that is out of view.
import type { Bundle, SourceFile } from '../../bundle/model';
import { calledSharedFlow, childText } from '../../bundle/policy-lookup';
import { unique } from '../../collections';
import { relativePath } from '../../sources/paths';
import { findWord } from '../../text/find-word';
import { quote } from '../../text/words';
import { resourceAt, resourceUsesOf } from '../resources';
import { scriptsOf } from '../scripts/scripts';
import { bundlesRunBy, bundlesRunWith, type NameUses } from './sharing';

/** Also the bundles that seem to call one of them but cannot be shown to, and those that the build copies a file into. */
export function bundlesInReach({ bundles, mentions }: NameUses, all: readonly Bundle[]): Bundle[] {
  const flowNames = bundles.flatMap(({ sharedFlowNames }) => sharedFlowNames);
  const innerPaths = bundles.flatMap(({ root = '' }) =>
    mentions.flatMap(({ file: { path } }) => (path.startsWith(`${root}/`) ? relativePath(root, path) : [])),
  );
  const isDependency = bundles.some(({ build }) => build.isDependency());
  const mayUse = (other: Bundle): boolean =>
    flowNames.some(
      (name) =>
        absentFlowsOf(other).includes(name) || brokenFilesOf(other).some(({ text }) => findWord(text, name).length > 0),
    ) ||
    (isDependency && innerPaths.some((path) => other.build.makesFile(path)));
  return bundlesRunWith([...bundles, ...all.filter(mayUse)], all);
}

function absentFlowsOf(bundle: Bundle): string[] {
  const called = bundle.policies.flatMap((policy) =>
    policy.type === 'FlowCallout' && !calledSharedFlow(bundle, policy)
      ? (childText(policy, 'SharedFlowBundle') ?? [])
      : [],
  );
  const hooks = bundle.endpoints.length > 0 ? (bundle.project?.flowHooks ?? []) : [];
  return [...called, ...hooks.filter((name) => !bundle.findSharedFlow(name))];
}

/** A file with nothing but comments in it names nothing. */
function brokenFilesOf({ files }: Bundle): SourceFile[] {
  const isEmpty = (text: string): boolean => text.replace(/<!--[^]*?(?:-->|$)|<\?[^<>]*>/g, '').trim() === '';
  return files.filter(
    ({ roots, problem, text }) => problem && roots.length === 0 && (problem.kind === 'limit' || !isEmpty(text)),
  );
}

export function unreadableFilesOf(bundle: Bundle): SourceFile[] {
  return [...brokenFilesOf(bundle), ...scriptsOf(bundle).flatMap(({ syntaxError, file }) => (syntaxError ? file : []))];
}

/** The shared flows and callers that are not in the workspace, each as a phrase. */
export function absentBundles({ bundles }: NameUses, inReach: readonly Bundle[]): string[] {
  const hasProxy = (flow: Bundle): boolean =>
    inReach.some((other) => other.endpoints.length > 0 && bundlesRunBy(other).includes(flow));
  return unique([
    ...inReach.flatMap(absentFlowsOf).map((name) => `the shared flow ${quote(name)}`),
    ...bundles.flatMap((flow) =>
      hasProxy(flow) ? [] : flow.sharedFlowNames.slice(0, 1).map((name) => `the proxies that call ${quote(name)}`),
    ),
  ]);
}

/** The code of the bundles that no text search can read, each as a phrase. */
export function unsearchableCode(inReach: readonly Bundle[]): string[] {
  return unique([
    ...inReach.flatMap(absentCodeOf),
    ...inReach.flatMap(({ resources, unreadPolicyNames, build }) => [
      ...resources
        .filter(({ name }) => name.endsWith('.jar'))
        .slice(0, 1)
        .map(() => 'the Java code in jars'),
      ...unreadPolicyNames
        .filter((name) => build.suppliesPolicy(name))
        .slice(0, 1)
        .map(() => 'the policies that the build supplies'),
    ]),
  ]);
}

/** The policies and programs that the bundle runs but does not hold. */
function absentCodeOf(bundle: Bundle): string[] {
  const policies = bundle.steps.flatMap(({ name, reference }) =>
    name?.value && reference.match === 'none' ? `the policy ${quote(name.value)}` : [],
  );
  const programs = resourceUsesOf(bundle).flatMap(({ type, url }) =>
    ['jsc', 'py', 'java'].includes(type) && !resourceAt(bundle, url) ? `the resource ${quote(url)}` : [],
  );
  return [...policies, ...programs];
}

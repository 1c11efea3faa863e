// What a bundle needs of its environment, and the names under which it is deployed.
import { descriptorNames } from '../bundle/files';
import type { Bundle, Policy, SourceFile } from '../bundle/model';
import { childText } from '../bundle/policy-lookup';
import { unique } from '../collections';
import { nameOf, parentOf } from '../sources/paths';
import { hasPlaceholder } from '../text/placeholders';
import type { Range } from '../text/range';
import type { XmlElement } from '../xml/tree';
import { idleFilesOf } from './idle-policies';
import { select, valueAt, valueRangeOf, type XmlNode } from './structure/nodes';

export interface EnvironmentUse {
  name: string;
  file: SourceFile;
  range: Range;
  element: XmlElement;
}

export interface MapUse extends EnvironmentUse {
  scope: string;
  /** A policy of the bundle makes the map if it is missing. */
  isCreated: boolean;
}

function useAt(file: SourceFile, node: XmlNode): EnvironmentUse[] {
  const name = valueAt(file.text, node);
  return name === '' || name.includes('{') || hasPlaceholder(name)
    ? []
    : [{ name, file, range: valueRangeOf(file.text, node), element: node.element }];
}

function usesAt(file: SourceFile, path: string): EnvironmentUse[] {
  return file.roots.flatMap((element) => select({ element }, path)).flatMap((node) => useAt(file, node));
}

function runningPolicies(bundle: Bundle, type: string): Policy[] {
  return bundle.policies.filter((policy) => policy.type === type && !idleFilesOf(bundle).has(policy.file));
}

export function targetServersUsedBy({ targets, policies }: Bundle): EnvironmentUse[] {
  return [...targets, ...policies].flatMap(({ file }) => [
    ...usesAt(file, 'HTTPTargetConnection/LoadBalancer/Server/@name'),
    ...usesAt(file, 'GrpcConnection/Server/@name'),
  ]);
}

export function sharedFlowsUsedBy(bundle: Bundle): EnvironmentUse[] {
  return runningPolicies(bundle, 'FlowCallout').flatMap(({ file }) => usesAt(file, 'SharedFlowBundle'));
}

export function basePathsUsedBy({ endpoints }: Bundle): EnvironmentUse[] {
  return endpoints.flatMap(({ file }) => usesAt(file, 'HTTPProxyConnection/BasePath'));
}

export function mapsUsedBy(bundle: Bundle): MapUse[] {
  const policies = runningPolicies(bundle, 'KeyValueMapOperations');
  const created = new Set(
    policies
      .filter((policy) => select(policy, 'Put').length + select(policy, 'InitialEntries/Entry').length > 0)
      .flatMap(({ file }) => usesAt(file, '@mapIdentifier').map(({ name }) => name)),
  );
  return policies.flatMap((policy) =>
    [
      ...usesAt(policy.file, '@mapIdentifier'),
      ...(select(policy, 'MapName/@ref').length > 0 ? [] : usesAt(policy.file, 'MapName')),
    ].map((use) => ({
      ...use,
      element: policy.element,
      scope: childText(policy, 'Scope') || 'environment',
      isCreated: created.has(use.name),
    })),
  );
}

/** A proxy is deployed under the name in its pom.xml or descriptor, or that of its folder. */
export function deployedNamesOf({ root = '', files, project }: Bundle): string[] {
  const declared = descriptorNames(files, 'APIProxy');
  return unique([project?.pom?.name ?? '', ...declared, nameOf(parentOf(root))]).filter(Boolean);
}

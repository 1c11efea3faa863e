// A value that the build replaces is a placeholder.
import type { Range } from '../text/range';
import { childrenOf, elementsAt, type XmlAttribute, type XmlElement } from '../xml/tree';
import type { Bundle, Conditional, SourceFile } from './model';
import type { BuildToken } from './project/build-config';

/** Keeps the analyses from drawing conclusions from such a Condition, Step or route. */
export function markReplacedAsUncertain(bundle: Bundle): void {
  const { project, flowFiles, endpoints } = bundle;
  markReplacedNames(bundle);
  if (!project?.buildConfig) return;
  const replacesChild = ({ element }: Conditional, name: string): boolean =>
    childrenOf(element, name).some((child) => project.replaces(child));
  const parts = [
    ...flowFiles.flatMap(({ steps, allRules }) => [...steps, ...allRules]),
    ...endpoints.flatMap(({ flows, routeRules }) => [...flows, ...routeRules]),
  ];
  for (const part of parts) {
    part.uncertain ||= replacesChild(part, 'Condition');
    part.owner.templated ||= replacesChild(part, 'TargetEndpoint') || replacesChild(part, 'Name');
  }
}

/** A Step or route whose name a script replaces may lead anywhere. */
function markReplacedNames({ steps, endpoints, targets, build }: Bundle): void {
  for (const step of steps) {
    if (step.reference.match !== 'none' || !step.name?.value || !build.replaces(step.name.value)) continue;
    step.reference = { match: 'undecidable' };
    step.owner.templated = true;
  }
  const names = new Set(targets.map(({ name }) => name.trim()));
  for (const { target, owner } of endpoints.flatMap(({ routeRules }) => routeRules))
    if (target?.value && !names.has(target.value) && build.replaces(target.value)) owner.templated = true;
}

/** Whether every configuration of config.json replaces the text. */
export function liesInReplacedValue({ project }: Bundle, file: SourceFile, range: Range): boolean {
  return project?.buildConfig !== undefined && nodesAround(file, range).some((node) => project.replaces(node));
}

/** Whether the build replaces a value that is wrong as it stands. It is enough that one configuration does. */
export function isReplacedValue({ project, build }: Bundle, file: SourceFile, range: Range, value: string): boolean {
  const nodes = nodesAround(file, range);
  const tokens =
    project?.buildConfig?.configurations.flatMap(({ entries }) => entries.flatMap((entry) => entry.tokens)) ?? [];
  const selectsIt = ({ result }: BuildToken): boolean =>
    Array.isArray(result) && result.some(({ element, attribute }) => nodes.includes(attribute ?? element));
  return tokens.some(selectsIt) || build.replaces(value);
}

/** The elements and attributes whose value holds the range. */
function nodesAround({ roots }: SourceFile, { start, end }: Range): (XmlElement | XmlAttribute)[] {
  return elementsAt(roots, start).flatMap((element) => [
    ...(start >= element.contentStart && end <= element.contentEnd ? [element] : []),
    ...element.attributes.filter((attribute) => start >= attribute.start && end <= attribute.end),
  ]);
}

// A value that every configuration of the build replaces is a placeholder.
import type { Range } from '../../text/range';
import { childrenOf, elementsAt } from '../../xml/tree';
import type { Bundle, Conditional, SourceFile } from '../model';

/** Keeps the analyses from drawing conclusions from such a Condition, Step or route. */
export function doubtWhatIsReplaced({ project, flowFiles, endpoints }: Bundle): void {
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

export function liesInReplacedValue({ project }: Bundle, { roots }: SourceFile, { start, end }: Range): boolean {
  if (!project?.buildConfig) return false;
  return elementsAt(roots, start).some(
    (element) =>
      (project.replaces(element) && start >= element.contentStart && end <= element.contentEnd) ||
      element.attributes.some(
        (attribute) => project.replaces(attribute) && start >= attribute.start && end <= attribute.end,
      ),
  );
}

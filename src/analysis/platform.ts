// Which platform a bundle is for, and which of its parts only one platform has.
import { RESOURCE_TYPES } from '../apigee/resources';
import type { Declaration } from '../apigee/vocabulary';
import { declaredElementsOf, documentsOf, isStub } from '../bundle/documents';
import type { Bundle, SourceFile } from '../bundle/model';
import { groupBy, memoizeByObject } from '../collections';
import { span, type Range } from '../text/range';
import type { Profile } from '../types';
import { childOf, nameRange } from '../xml/tree';

/** A part of the bundle that only one platform has. */
export interface PlatformPart {
  file: SourceFile;
  range: Range;
  /** How a message names it. */
  label: string;
  marks: Pick<Declaration, 'platform' | 'secondHand' | 'elsewhere' | 'retired'>;
}

export const PLATFORM_NAMES: Record<Profile, string> = { x: 'Apigee X', edge: 'Apigee Edge' };

export const platformPartsOf = memoizeByObject((bundle: Bundle): PlatformPart[] => {
  const parts: PlatformPart[] = [];
  for (const document of documentsOf(bundle)) {
    const { file, root } = document;
    for (const { element, declaration } of declaredElementsOf(document)) {
      if (!declaration.platform) continue;
      // Editors leave empty elements behind, but an empty HostedTarget is a whole connection.
      const isOnlyConnection = element.name.endsWith('Target') && !childOf(root, 'HTTPTargetConnection');
      if (element !== root && !isOnlyConnection && isStub(file.text, element)) continue;
      const label =
        element === root && bundle.policies.some((policy) => policy.element === root)
          ? `${root.name} policy`
          : `<${element.name}>`;
      parts.push({ file, range: nameRange(element), label, marks: declaration });
      if (element === root) break;
    }
  }
  for (const [type, [first]] of groupBy(bundle.resources, (resource) => resource.type)) {
    const marks = RESOURCE_TYPES.get(type);
    if (marks?.platform) parts.push({ file: first.blank, range: span(0, 0), label: `resources/${type}/`, marks });
  }
  return parts;
});

/** The profile, or else what the bundle's parts show. Undefined when it may be for either. */
export const platformOf = memoizeByObject((bundle: Bundle): Profile | undefined => {
  if (bundle.external.profile) return bundle.external.profile;
  if (firstPartOfX(bundle)) return 'x';
  return platformPartsOf(bundle).some(({ marks }) => marks.platform === 'edge') ? 'edge' : undefined;
});

function firstPartOfX(bundle: Bundle): PlatformPart | undefined {
  return platformPartsOf(bundle).find(({ marks }) => marks.platform === 'x' && !marks.secondHand);
}

/** How to word something that X alone refuses. Undefined where the bundle is for Edge. */
export function refusalOnX(bundle: Bundle): { isUnsure: boolean; sentence: string } | undefined {
  const platform = platformOf(bundle);
  if (platform === 'edge') return undefined;
  if (!platform) return { isUnsure: true, sentence: 'If the bundle is for Edge, set "profile" to "edge".' };
  const label = bundle.external.profile ? undefined : firstPartOfX(bundle)?.label;
  const article = label?.endsWith('policy') ? 'a ' : '';
  const reason = label ? `the bundle uses ${article}${label}, which only Apigee X has` : 'the profile is x';
  return { isUnsure: false, sentence: `This counts because ${reason}.` };
}

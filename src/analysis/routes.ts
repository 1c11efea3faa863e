// Relates a proxy's RouteRules to the bundle's targets.
import type { Bundle, FlowFile, RouteRule } from '../bundle/model';
import { HOME_OF } from '../bundle/read-bundle';
import { stemOf } from '../bundle/read-policy';
import { memoizeByObject } from '../collections';
import { withoutXmlExtension } from '../sources/paths';
import { couldExpandTo, hasPlaceholder } from '../text/placeholders';
import { typoOf } from '../text/similar';
import type { MappedText } from '../xml/text';

export interface UnmetRoute {
  route: RouteRule;
  name: MappedText;
  kind: 'target' | 'integration';
  /** The endpoint that was probably meant. */
  meant: FlowFile | undefined;
}

const MAX_GUESSES = 50;

/** The destinations that no endpoint of the bundle is named, where the bundle holds enough to tell. */
export const unmetRoutesOf = memoizeByObject((bundle: Bundle): UnmetRoute[] => {
  if (bundle.root === undefined) return [];
  const unmet: UnmetRoute[] = [];
  for (const kind of ['target', 'integration'] as const) {
    const present = bundle.flowFiles.filter(({ file }) => file.place === HOME_OF[kind]);
    const byName = new Map(present.map((each) => [each.name.trim(), each]));
    const templates = [...byName.keys()].filter(hasPlaceholder);
    if (present.some(({ file }) => file.roots.length === 0)) continue;
    for (const route of bundle.endpoints.flatMap(({ routeRules }) => routeRules)) {
      const name = route[kind];
      if (!name?.value || byName.has(name.value) || hasPlaceholder(name.value)) continue;
      if (templates.some((each) => couldExpandTo(each, name.value)) || isBuilt(bundle, kind, name.value)) continue;
      const byFile = present.find(({ file }) => stemOf(file) === withoutXmlExtension(name.value));
      const typo = unmet.length < MAX_GUESSES ? typoOf(name.value, byName.keys()) : undefined;
      unmet.push({ route, name, kind, meant: byFile ?? byName.get(typo ?? '') });
    }
  }
  return unmet;
});

function isBuilt({ build }: Bundle, kind: UnmetRoute['kind'], name: string): boolean {
  return build.suppliesEndpoint(HOME_OF[kind], name) || build.replaces(name);
}

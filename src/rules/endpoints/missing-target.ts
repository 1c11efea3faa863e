import { unmetRoutesOf, type UnmetRoute } from '../../analysis/routes';
import type { Bundle } from '../../bundle/model';
import { HOME_OF } from '../../bundle/read-bundle';
import { stemOf } from '../../bundle/read-policy';
import { nameOf, withoutXmlExtension } from '../../sources/paths';
import { nearestFirst } from '../../text/similar';
import { didYouMean, list, quote } from '../../text/words';
import { proxy, routeTo, target } from '../examples';
import { untrackedMessage, type Rule } from '../rule';

const messages = {
  missing: ({ name, kind, meant }: UnmetRoute, { targets }: Bundle): string => {
    const opening = `No ${kind === 'target' ? 'TargetEndpoint' : 'IntegrationEndpoint'} of this bundle is named ${quote(name.value)}, so the bundle will not deploy.`;
    if (meant && stemOf(meant.file) === withoutXmlExtension(name.value))
      return `${opening} Apigee goes by the name attribute, which in ${nameOf(meant.file.path)} is ${quote(meant.name)}.`;
    const targetNames = targets.map((each) => each.name);
    const names = kind === 'target' ? nearestFirst(name.value, targetNames) : [];
    const present = names.length > 0 ? `It has ${list(names.map(quote))}. ` : '';
    return (
      opening + didYouMean(meant?.name, `${present}If your build replaces the name, list it under "external.values".`)
    );
  },
};

export const missingTarget: Rule = {
  id: 'missing-target',
  defaultLevel: 'error',
  category: 'deployment',
  docs: {
    summary: 'A RouteRule that names no target of the bundle.',
    why: "A RouteRule goes by a target's name attribute, not by the name of its file.",
    wrong: { ...target('backend'), ...proxy(routeTo('default')) },
    right: { ...target('backend'), ...proxy(routeTo('backend')) },
  },
  check({ bundle, report }) {
    for (const unmet of unmetRoutesOf(bundle)) {
      const { route, name, meant } = unmet;
      const path = `${HOME_OF[unmet.kind]}/${name.value}.xml`;
      const place = { file: route.owner.file, range: name.sourceRange() };
      if (bundle.build.isUntracked(path)) report({ ...place, message: untrackedMessage(path) });
      else report({ ...place, message: messages.missing(unmet, bundle), suggestion: meant?.name });
    }
  },
};

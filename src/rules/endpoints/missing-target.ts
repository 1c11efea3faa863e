import { unmetRoutesOf, type UnmetRoute } from '../../analysis/routes';
import { HOME_OF } from '../../bundle/read-bundle';
import { stemOf } from '../../bundle/read-policy';
import { nameOf, withoutXmlExtension } from '../../sources/paths';
import { didYouMean, quote } from '../../text/words';
import { proxy, routeTo, target } from '../examples';
import { untrackedMessage, type Rule } from '../rule';

const messages = {
  missing: ({ name, kind, meant }: UnmetRoute): string => {
    const opening = `No ${kind === 'target' ? 'TargetEndpoint' : 'IntegrationEndpoint'} of this bundle is named ${quote(name.value)}, so the bundle will not deploy.`;
    if (meant && stemOf(meant.file) === withoutXmlExtension(name.value))
      return `${opening} Apigee goes by the name attribute, which in ${nameOf(meant.file.path)} is ${quote(meant.name)}.`;
    return opening + didYouMean(meant?.name, 'Add it, or remove this element to call no backend.');
  },
};

export const missingTarget: Rule = {
  id: 'missing-target',
  defaultLevel: 'error',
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
      if (bundle.isUntracked(path))
        report({ file: route.owner.file, range: name.sourceRange(), message: untrackedMessage(path) });
      else
        report({
          file: route.owner.file,
          range: name.sourceRange(),
          message: messages.missing(unmet),
          suggestion: meant?.name,
        });
    }
  },
};

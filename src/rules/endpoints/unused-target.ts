import { unmetRoutesOf } from '../../analysis/routes';
import { showsAllSteps } from '../../bundle/policy-lookup';
import { couldExpandTo, hasPlaceholder } from '../../text/placeholders';
import { quote } from '../../text/words';
import { plainTextOf } from '../../xml/text';
import { startTagRange, visitElements } from '../../xml/tree';
import { proxy, routeTo, target } from '../examples';
import type { Rule } from '../rule';

const messages = {
  unused: (name: string): string =>
    `No RouteRule names the target ${quote(name)}, so it is never called. Route to it, or delete the file.`,
};

export const unusedTarget: Rule = {
  id: 'unused-target',
  defaultLevel: 'warning',
  category: 'tidy-up',
  docs: {
    summary: 'A TargetEndpoint that no RouteRule names.',
    why: 'Neither its Steps nor its backend are ever reached.',
    wrong: { ...target('backend'), ...proxy('<RouteRule name="none"/>') },
    right: { ...target('backend'), ...proxy(routeTo('backend')) },
  },
  check({ bundle, report }) {
    if (bundle.targets.length === 0 || !showsAllSteps(bundle) || unmetRoutesOf(bundle).length > 0) return;
    // A destination in a misspelt or misplaced element is reported by another rule.
    const named = new Set<string>();
    for (const { file } of bundle.endpoints.filter(({ kind }) => kind === 'proxy')) {
      for (const root of file.roots)
        visitElements(root, (each) => each.name !== 'VirtualHost' && named.add(plainTextOf(file.text, each)));
    }
    const templates = bundle.endpoints
      .flatMap(({ routeRules }) => routeRules.map((route) => route.target?.value ?? ''))
      .filter(hasPlaceholder);
    for (const { file, name } of bundle.targets) {
      const [root] = file.roots;
      const mayBeNamed = named.has(name) || hasPlaceholder(name) || templates.some((each) => couldExpandTo(each, name));
      if (root && !mayBeNamed) report({ file, range: startTagRange(root), message: messages.unused(name) });
    }
  },
};

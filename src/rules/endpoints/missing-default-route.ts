import { follow } from '../../analysis/flow/follow';
import { flowGraphOf } from '../../analysis/flow/graph';
import type { FlowNode } from '../../analysis/flow/node';
import { atomsOf, guardOf, type Formula } from '../../analysis/logic/formula';
import { changesIn, isOpaque } from '../../analysis/variables/effects';
import { builtInNamed, describesDeployment } from '../../apigee/built-in-variables';
import type { Bundle } from '../../bundle/model';
import { startTagRange } from '../../xml/tree';
import { element, policy, proxy, step, target } from '../examples';
import type { Rule } from '../rule';

const READS =
  '<RouteRule name="reads"><Condition>request.verb = "GET"</Condition><TargetEndpoint>orders</TargetEndpoint></RouteRule>';

const NOT_FOUND = element(
  'Flows',
  element(
    'Flow name="unknown"',
    '<Condition>request.verb != "GET"</Condition>',
    `<Request>${step('Not-Found')}</Request>`,
  ),
);

export const missingDefaultRoute: Rule = {
  id: 'missing-default-route',
  defaultLevel: 'warning',
  category: 'behaviour',
  docs: {
    summary: 'RouteRules that all have a Condition, and leave some requests without a route.',
    why: 'A request that no RouteRule matches fails with RouteFailed and status 500. A proxy that turns those requests away first is not reported, nor are routes that only choose by the environment. Adding a RouteRule with no target does not fix it, since that answers 200 with an empty body.',
    wrong: { ...target('orders'), ...proxy(READS) },
    right: { ...target('orders'), ...policy('RaiseFault', 'Not-Found'), ...proxy(NOT_FOUND, READS) },
  },
  check({ bundle, report }) {
    for (const entryPoint of flowGraphOf(bundle).entryPoints) {
      const { file, routeRules, templated } = entryPoint.endpoint;
      const last = routeRules.at(-1);
      if (
        !last ||
        templated ||
        routeRules.some(({ condition, uncertain }) => uncertain || !condition?.parsed.expression)
      )
        continue;
      // The bundle may keep a variable of its own to the values that the rules name.
      const tests = routeRules.map(guardOf).flatMap(atomsOf);
      if (!tests.every((atom) => atom.kind === 'value' && builtInNamed(atom.variable))) continue;

      const leavesUnrouted = (assuming?: Formula): boolean => {
        const { visits, isExact } = follow(entryPoint, {
          changes: changesIn(bundle),
          assuming,
          stopsAt: ({ node }) => mayRefuse(bundle, node),
        });
        return isExact && visits.some(({ node }) => node.kind === 'no-route');
      };
      if (!leavesUnrouted()) continue;
      const deployments = tests.filter((atom) => atom.kind === 'value' && describesDeployment(atom.variable));
      const isRoutedInEach = deployments.length > 0 && deployments.every((each) => !leavesUnrouted(each));
      report({
        file,
        range: startTagRange(last.element),
        message:
          'Every RouteRule has a Condition, so a request that matches none fails with RouteFailed and status 500. Add a last Flow that matches such requests and raises a 404 with a RaiseFault.',
        harmless:
          isRoutedInEach || deployments.length === tests.length
            ? 'the routes only choose by where the proxy is deployed'
            : undefined,
      });
    }
  },
};

/** A Step that we cannot read may turn the request away, if it stands in a Flow for all other requests. */
function mayRefuse(bundle: Bundle, { step, choice }: FlowNode): boolean {
  return step !== undefined && choice !== undefined && !choice.condition?.text.value && isOpaque(bundle, step);
}

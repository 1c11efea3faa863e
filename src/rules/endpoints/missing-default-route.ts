import type {} from '../../analysis/faults/policy-failure';
import { atomsOf, guardOf, TRUE, type Formula } from '../../analysis/logic/formula';
import { Logic } from '../../analysis/logic/logic';
import { builtInNamed, describesDeployment } from '../../apigee/built-in-variables';
import { raisesWhenRun } from '../../bundle/endpoint';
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
  docs: {
    summary: 'RouteRules that all have a Condition, and leave some calls without a route.',
    why: 'A call that no RouteRule matches fails with RouteFailed and status 500. A proxy that turns those calls away first is not reported, nor are routes that only choose by the environment. A RouteRule with no target is no mend: it answers 200 with an empty body.',
    wrong: { ...target('orders'), ...proxy(READS) },
    right: { ...target('orders'), ...policy('RaiseFault', 'Not-Found'), ...proxy(NOT_FOUND, READS) },
  },
  check({ bundle, report }) {
    for (const { file, routeRules, flows, templated } of bundle.endpoints) {
      const last = routeRules.at(-1);
      if (
        !last ||
        templated ||
        routeRules.some(({ condition, uncertain }) => uncertain || !condition?.parsed.expression)
      )
        continue;
      const catchAll = flows.find((flow) => guardOf(flow) === TRUE || flow.condition?.text.value === '');
      if (catchAll && catchAll.request.length > 0) continue;
      const any: Formula = { kind: 'or', operands: routeRules.map(guardOf) };
      // The bundle may keep a variable of its own to the values that the rules name.
      if (!atomsOf(any).every((atom) => atom.kind === 'value' && builtInNamed(atom.variable))) continue;
      const refusals = flows.filter(({ request }) => request.some((each) => !each.condition && raisesWhenRun(each)));
      const served: Formula = { kind: 'or', operands: [any, ...refusals.map(guardOf)] };
      const deployments = atomsOf(any).filter((atom) => atom.kind === 'value' && describesDeployment(atom.variable));
      const logic = new Logic([served]);
      if (logic.where(served) === logic.all) continue;
      const isServedWherever =
        deployments.length > 0 && deployments.every((each) => logic.covers(logic.where(served), logic.where(each)));
      report({
        file,
        range: startTagRange(last.element),
        message:
          'Every RouteRule has a Condition, so a call that matches none fails with RouteFailed and status 500. Add a last Flow that matches such calls and raises a 404 with a RaiseFault.',
        harmless:
          isServedWherever || deployments.length === atomsOf(any).length
            ? 'the routes only choose by where the proxy is deployed'
            : undefined,
      });
    }
  },
};

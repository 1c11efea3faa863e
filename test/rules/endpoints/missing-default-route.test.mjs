import { found } from '../../support/flows.mjs';
import { levels } from '../../support/lint.mjs';
import { bundle, condition, policy, preFlow, proxy, routeRule, step, target } from '../../support/xml.mjs';

test.each([
  ['request.verb != "GET"', 0],
  ['request.verb = "POST"', 1],
])('after a refusal of %s', async (refused, amount) => {
  const route = `<RouteRule name="r">${condition('request.verb = "GET"')}<TargetEndpoint>default</TargetEndpoint></RouteRule>`;
  const files = bundle({
    policies: [policy('RaiseFault', 'Deny')],
    proxy: proxy(preFlow(step('Deny', refused)), route),
    target: target(),
  });
  expect(await found('missing-default-route', files)).toHaveLength(amount);
});

test('a route for one environment and one verb needs a default', async () => {
  const xml = proxy(routeRule('a', 'environment.name = "test" and request.verb = "GET"'));
  expect(await levels(xml)).toEqual(['warning missing-default-route']);
});

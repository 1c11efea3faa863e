import { found } from '../../support/flows.mjs';
import { bundle, policy, preFlow, proxy, step, target } from '../../support/xml.mjs';

test.each([
  ['edge', '2xx,404', ['ResponseCache']],
  ['edge', '2xx,5XX', ['ResponseCache']],
  ['edge', '2xx,3xx', []],
  ['x', '2xx,404', []],
])(
  'on %s with success.codes %s, a cache without ExcludeErrorResponse keeps errors: %j',
  async (profile, codes, expected) => {
    const files = bundle({
      policies: [policy('ResponseCache', 'C', '', '<CacheKey><KeyFragment ref="request.uri"/></CacheKey>')],
      target: target().replace(
        '</URL>',
        `$&<Properties><Property name="success.codes">${codes}</Property></Properties>`,
      ),
    });
    expect(await found('unsafe-cache', files, { profile })).toEqual(expected);
  },
);

test.each([
  ['nothing', [step('C')], 1],
  ['a refusal of every other verb', [step('Deny', 'request.verb != "GET"'), step('C')], 0],
  ['a refusal of every other verb after it', [step('C'), step('Deny', 'request.verb != "GET"')], 0],
  ['a refusal of one verb', [step('Deny', 'request.verb = "DELETE"'), step('C')], 1],
])('with %s to keep writes from the cache', async (_, steps, amount) => {
  const cache = policy('ResponseCache', 'C', '', '<CacheKey><KeyFragment ref="request.uri"/></CacheKey>');
  const route = '<RouteRule name="r"><TargetEndpoint>default</TargetEndpoint></RouteRule>';
  const files = bundle({
    policies: [cache, policy('RaiseFault', 'Deny')],
    proxy: proxy(preFlow(...steps), route),
    target: target(),
  });
  expect(await found('unsafe-cache', files)).toHaveLength(amount);
});

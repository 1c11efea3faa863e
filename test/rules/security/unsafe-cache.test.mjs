import { found } from '../../support/flows.mjs';
import { bundle, policy, target } from '../../support/xml.mjs';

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

import { found, running } from '../../support/flows.mjs';
import { policyWith } from '../../support/xml.mjs';

test.each([
  ['<Prefix>b</Prefix>', '', ['b']],
  ['', '<Scope>Global</Scope>', ['Global']],
  ['<Prefix>a</Prefix>', '<Scope>Global</Scope>', []],
  ['<Prefix ref="p"/>', '', []],
  ['<Prefix>b</Prefix><KeyFragment>more</KeyFragment>', '', []],
  ['<Prefix>b</Prefix>', '<CacheResource>other</CacheResource>', []],
])('a look-up with %s %s beside a population under the Prefix "a": %j', async (key, more, expected) => {
  const keyed = (type, start, rest) =>
    policyWith(type, `<CacheKey>${start}<KeyFragment ref="client.ip"/></CacheKey>${rest}`, type);
  expect(
    await found(
      'cache-key-mismatch',
      running(keyed('LookupCache', key, more), keyed('PopulateCache', '<Prefix>a</Prefix>', '')),
    ),
  ).toEqual(expected);
});

import { briefs, lint } from '../../support/lint.mjs';
import {
  connecting,
  policy,
  policyWith,
  proxy,
  proxyAt,
  proxyFiles,
  settingPayload,
  verifying,
} from '../../support/xml.mjs';

test.each(
  [
    [settingPayload('contentType="applcation/json"', '{}'), 'doubtful-value: applcation/json'],
    [settingPayload('contentType="application/jose"', 'a')],
  ].map(([xml, ...expected]) => [xml, expected]),
)('%s gives %j', async (xml, expected) => {
  expect(await briefs(xml)).toEqual(expected);
});

const URL = '<URL>https://example.com</URL>';

test.each([
  [verifying('<Scope>a,b</Scope>'), 'doubtful-value', 'a,b', 'joined by spaces'],
  [policy('AssignMessage', 'P', 'enabled="no"', ''), 'doubtful-value', 'no', 'true or false'],
  [policyWith('LookupCache', '<CacheKey/>'), 'doubtful-value', 'LookupCache', 'no <AssignTo>'],
  [connecting('<URL>https://https://a</URL>'), 'doubtful-value', 'https://https://a', 'two schemes'],
  [connecting(`${URL}<LoadBalancer><Server name="a"/></LoadBalancer>`), 'doubtful-value', 'LoadBalancer', 'not both'],
  [connecting(`${URL}<Path>/a</Path>`), 'doubtful-value', 'Path', 'only for use with <LoadBalancer>'],
  [proxy('<Flows><Flow/></Flows>'), 'doubtful-value', 'Flow', 'no name'],
])('%s is one finding', async (xml, rule, text, words) => {
  expect(await lint(xml)).toMatchObject([{ rule, text, message: expect.stringContaining(words) }]);
});

test.each([
  ['an ill-named endpoint', proxyFiles(proxyAt('a/b', '/a')), ['doubtful-value: a/b']],
  ['an ill-named route', proxyFiles(proxy('<RouteRule name="a:b"/>')), ['doubtful-value: a:b']],
])('%s', async (_name, input, expected) => {
  expect(await briefs(input)).toEqual(expected);
});

const KEEP = policyWith(
  'PopulateCache',
  '<CacheKey><KeyFragment>a</KeyFragment></CacheKey><CacheResource>c</CacheResource><Source>a</Source>',
  'a',
);
const syslog = (body) => policyWith('MessageLogging', `<Syslog><Message>a</Message>${body}</Syslog>`, 'a');

test.each([
  [KEEP, 'x', ['PopulateCache']],
  [KEEP, 'edge', []],
  [syslog('<SSLInfo><TrustStore>{store}</TrustStore></SSLInfo>'), 'x', ['TrustStore']],
  [
    policyWith(
      'MessageLogging',
      '<File><Message>a</Message><FileName>a</FileName><FileRotationOptions><FileRotationType>TIME_SIZE</FileRotationType></FileRotationOptions></File>',
      'a',
    ),
    'edge',
    [],
  ],
])('%s on %s', async (xml, profile, expected) => {
  expect((await lint(xml, { profile })).map(({ text }) => text)).toEqual(expected);
});

import { briefs, lint } from '../support/lint.mjs';
import { policy, proxy, target } from '../support/xml.mjs';

const endpoint = (name, basePath, host) =>
  `<ProxyEndpoint name="${name}"><HTTPProxyConnection><BasePath>${basePath}</BasePath>${host ? `<VirtualHost>${host}</VirtualHost>` : ''}</HTTPProxyConnection></ProxyEndpoint>`;
const proxies = (...texts) => Object.fromEntries(texts.map((text, index) => [`apiproxy/proxies/p${index}.xml`, text]));
const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const endpoints = (amount) => proxies(...times(amount, (index) => endpoint(`p${index}`, `/p${index}`)));
const flows = (amount) =>
  proxies(
    proxy(
      `<Flows>${times(amount, (index) => `<Flow name="f${index}"><Condition>request.header.a = "v${index}"</Condition></Flow>`).join('')}</Flows>`,
    ),
  );
const minting = (amount) =>
  policy(
    'OAuthV2',
    'Mint',
    '',
    `<Operation>GenerateAccessToken</Operation><Attributes>${times(amount, (index) => `<Attribute name="a${index}">b</Attribute>`).join('')}</Attributes>`,
  );
const template = (text) =>
  policy('AssignMessage', 'A', '', `<AssignVariable><Name>a</Name><Template>${text}</Template></AssignVariable>`);

test.each([
  ['one name twice', proxies(endpoint('a', '/a'), endpoint('a', '/b')), ['duplicate-endpoint: a']],
  ['one base path twice', proxies(endpoint('a', '/a'), endpoint('b', '/a/')), ['duplicate-endpoint: /a/']],
  [
    'a base path in a target, which claims nothing',
    {
      ...proxies(endpoint('a', '/a')),
      'apiproxy/targets/t.xml': target('<HTTPProxyConnection><BasePath>/a</BasePath></HTTPProxyConnection>'),
    },
    ['ignored-element: HTTPProxyConnection'],
  ],
  ['one base path on two hosts', proxies(endpoint('a', '/a', 'default'), endpoint('b', '/a', 'secure')), []],
  ['an ill-named endpoint', proxies(endpoint('a/b', '/a')), ['doubtful-value: a/b']],
  ['an ill-named route', proxies(proxy('<RouteRule name="a:b"/>')), ['doubtful-value: a:b']],
  ['ten endpoints', endpoints(10), []],
  ['eleven endpoints', endpoints(11), ['platform-limit: ProxyEndpoint']],
  ['200 Flows', flows(200), []],
  ['201 Flows', flows(201), ['platform-limit: Flow']],
  ['18 attributes', minting(18), []],
  ['19 attributes', minting(19), ['attribute-limit: <Attribute name="a18">']],
  [
    'a padded call',
    template('{substring( request.path, 0, 4 )}'),
    ['broken-template: ( request.path, 0, 4 ) -> (request.path,0,4)'],
  ],
  ['a space after a comma', template('{substring(request.path, 0, 4)}'), []],
  ['a call in a call', template('{toUpperCase({createUuid()})}'), ['broken-template: {createUuid()}']],
  ['braces round an argument', template('{toUpperCase({request.path})}'), ['broken-template: {request.path}']],
  ['braces in a quoted argument', template("{jsonPath('$.{request.path}',request.content)}"), []],
])('%s', async (_name, input, expected) => {
  expect(await briefs(input)).toEqual(expected);
});

test("Apigee X's limits do not hold on Edge", async () => {
  expect(await briefs(endpoints(11), { profile: 'edge' })).toEqual([]);
});

test.each([
  ['\n', 'x', 'error'],
  ['\r\n  ', 'edge', 'warning'],
  [' ', 'x', 'warning'],
])('a policy name that ends in %j, on %s', async (end, profile, severity) => {
  expect(await lint(`<AssignMessage name="A${end}"/>`, { profile })).toMatchObject([
    { rule: 'policy-name', severity, suggestion: 'A' },
  ]);
});

import { briefs, lint } from '../../support/lint.mjs';
import { bundle, callout, policy, preFlow, proxy, sharedFlow, step, target } from '../../support/xml.mjs';

const BUNDLE = bundle({
  proxy: proxy('<RouteRule name="r"><TargetEndpoint>default</TargetEndpoint></RouteRule>'),
  target: target(),
});
const messagesOf = async (files) => (await lint({ ...BUNDLE, ...files })).map(({ message }) => message);
const saying = (text) => (text === undefined ? [] : [expect.stringContaining(text)]);

test.each([
  ['spare and missing separators', '{"a" [1 2,,], "b": 1,}', undefined],
  ['a comment', '// ours\n{}', 'this is a comment'],
  ['a byte-order mark', '\ufeff{}', 'byte-order mark'],
  ['single quotes', "{'a': 1}", 'double quotes'],
  ['nothing', '', 'it is empty'],
])('edge.json with %s', async (_name, text, expected) => {
  expect(await messagesOf({ 'edge.json': text })).toEqual(saying(expected));
});

const ROUTE = '<RouteRule name="r"><TargetEndpoint>default</TargetEndpoint></RouteRule>';
const balanced = (more = '') =>
  `<TargetEndpoint name="default"><HTTPTargetConnection>${more}<LoadBalancer><Server name="stock"/></LoadBalancer></HTTPTargetConnection></TargetEndpoint>`;
const shop = ({ policies = [], connection, root = 'shop/apiproxy' } = {}) =>
  bundle({
    root,
    policies,
    proxy: proxy(preFlow(...policies.map((_, index) => step(`P${index}`))), ROUTE),
    target: balanced(connection),
  });
const map = (body = '<Get assignTo="size"><Key><Parameter>a</Parameter></Key></Get>') => ({
  policies: [policy('KeyValueMapOperations', 'P0', 'mapIdentifier="settings"', body)],
});
const json = (files) => Object.fromEntries(Object.entries(files).map(([name, value]) => [name, JSON.stringify(value)]));
const edge = (envConfig, more) => json({ 'shop/edge.json': { envConfig, ...more } });
const servers = (...names) => ({ targetServers: names.map((name) => ({ name, port: 80 })) });
const HTTPS = { targetServers: [{ name: 'stock', port: '443' }] };
const SETTINGS = { kvms: [{ name: 'settings', encrypted: true }] };
const product = (...proxies) => edge({}, { orgConfig: { apiProducts: [{ name: 'p', proxies }] } });
const CLOUD = 'src/main/apigee';
const cloud = (deployments, files = {}, options = {}) => ({
  ...shop({ ...options, root: `${CLOUD}/apiproxies/shop/apiproxy` }),
  ...json({
    [`${CLOUD}/environments/dev/deployments.json`]: deployments,
    [`${CLOUD}/environments/dev/targetservers.json`]: servers('stock').targetServers,
    ...files,
  }),
});

test.each([
  ['a server in every environment', { ...shop(), ...edge({ a: servers('stock'), b: servers('stock') }) }, []],
  ['a server that one lacks', { ...shop(), ...edge({ a: servers('stock'), b: servers('other') }) }, ['stock']],
  ['a server that none declares', { ...shop(), ...edge({ a: servers('other') }) }, []],
  ['a near name', { ...shop(), ...edge({ a: servers('Stock') }) }, ['stock -> Stock']],
  [
    "the plugin's folders",
    {
      ...shop(),
      ...json({ 'config/env/a/targetServers-1.json': [{ name: 'stock' }], 'config/env/b/targetServers.json': [] }),
    },
    ['stock'],
  ],
  ['port 443 without TLS', { ...shop(), ...edge({ a: HTTPS }) }, ['stock']],
  [
    'TLS on in the endpoint',
    { ...shop({ connection: '<SSLInfo><Enabled>true</Enabled></SSLInfo>' }), ...edge({ a: HTTPS }) },
    [],
  ],
  ['a map in another scope', { ...shop(map()), ...edge({}, { orgConfig: SETTINGS }) }, ['settings']],
  [
    'a map that a Put makes',
    {
      ...shop(map('<Put><Key><Parameter>a</Parameter></Key><Value>b</Value></Put>')),
      ...edge({ a: SETTINGS, b: { kvms: [] } }),
    },
    [],
  ],
  [
    'an encrypted map on Edge',
    { ...shop(map()), ...edge({ a: SETTINGS }), 'policy-lint.config.json': '{ "profile": "edge" }' },
    ['size'],
  ],
  [
    'an encrypted map on X',
    { ...shop(map()), ...edge({ a: SETTINGS }), 'policy-lint.config.json': '{ "profile": "x" }' },
    [],
  ],
  ['a product with another version', { ...shop(), ...product('shop-v2') }, ['shop-v2']],
  ['a product with a typo', { ...shop(), ...product('shpo') }, ['shpo -> shop']],
  ['a product with both names', { ...shop(), ...product('shop', 'shop-v2') }, []],
  [
    'a broken file that two bundles share',
    { ...shop(), ...shop({ root: 'twin/apiproxy' }), 'edge.json': '{ "a": x }' },
    ['x'],
  ],
  ['a sound workspace', cloud({ proxies: [{ name: 'shop' }] }), []],
  ['a missing bundle', cloud({ proxies: ['shop', 'gone'] }), ['gone']],
  [
    'a missing server',
    cloud({ proxies: ['shop'] }, { [`${CLOUD}/environments/dev/targetservers.json`]: [] }),
    ['stock'],
  ],
  [
    'a shared flow that is not deployed',
    cloud({ proxies: ['shop'] }, {}, { policies: [callout('P0', 'auth')] }),
    ['auth'],
  ],
  ['a proxy that is not deployed', cloud({ proxies: [] }, {}, { policies: [callout('P0', 'auth')] }), []],
  [
    'a hook that is not deployed',
    cloud(
      { proxies: [] },
      { [`${CLOUD}/environments/dev/flowhooks.json`]: { PreProxyFlowHook: { sharedFlow: 'auth' } } },
    ),
    ['auth'],
  ],
  [
    'one base path twice',
    { ...cloud({ proxies: ['twin', 'shop'] }), ...shop({ root: `${CLOUD}/apiproxies/twin/apiproxy` }) },
    ['/a'],
  ],
])('%s', async (_name, files, expected) => {
  expect(await briefs(files)).toEqual(expected.map((text) => `environment-mismatch: ${text}`));
});

test("what they declare stands in for external, under the pom's name for a shared flow", async () => {
  const files = {
    ...shop({
      policies: [policy('AssignMessage', 'P0', '', '<Set><Headers><Header name="a">{tenant}</Header></Headers></Set>')],
    }),
    ...sharedFlow(
      'folder',
      [policy('AssignMessage', 'S', '', '<AssignVariable><Name>tenant</Name><Value>a</Value></AssignVariable>')],
      [step('S')],
    ),
    'folder/pom.xml': '<project><parent><name>other</name></parent><name>tenants</name></project>',
  };
  const options = { rules: { 'unset-variable': 'warning' } };
  expect(await briefs(files, options)).toEqual(['unknown-variable: tenant']);
  expect(await briefs({ ...files, ...edge({ a: { flowhooks: [{ sharedFlow: 'tenants' }] } }) }, options)).toEqual([]);
  const scripted = shop({ policies: [policy('Javascript', 'P0', '', '<ResourceURL>jsc://a.js</ResourceURL>')] });
  expect(await briefs(scripted, options)).toHaveLength(1);
  expect(
    await briefs({ ...scripted, ...edge({ a: { resourcefiles: [{ name: 'a.js', type: 'jsc' }] } }) }, options),
  ).toEqual([]);
});

describe('which files the config plugin reads', () => {
  const pom = (properties = '') => ({ 'shop/pom.xml': `<project><properties>${properties}</properties></project>` });
  const uneven = { a: servers('stock'), b: servers('other') };
  const folders = (base) => json({ [`shop/${base}/env/a/targetServers.json`]: [{ name: 'Stock' }] });
  const both = { ...shop(), ...edge(uneven), ...folders('resources/edge') };
  const [FROM_FILE, FROM_FOLDERS] = ['stock', 'stock -> Stock'];

  test.each([
    ['edge.json, where no folder is set', { ...both, ...pom() }, FROM_FILE],
    [
      'the usual folder, where the pom leaves it open',
      { ...both, ...pom('<apigee.config.dir>${dir}</apigee.config.dir>') },
      FROM_FOLDERS,
    ],
    [
      'the usual folder, where a script sets it',
      { ...both, ...pom(), 'deploy.sh': 'mvn install -Dapigee.config.dir=$1', '.git/HEAD': '' },
      FROM_FOLDERS,
    ],
    [
      'the source of a folder in target/',
      {
        ...shop(),
        ...folders('setup'),
        ...pom('<apigee.config.dir>${project.basedir}/target/setup</apigee.config.dir>'),
      },
      FROM_FOLDERS,
    ],
    [
      'the file that the pom names',
      {
        ...shop(),
        ...json({ 'shop/all.json': { envConfig: uneven } }),
        ...pom('<apigee.config.file>all.json</apigee.config.file>'),
      },
      FROM_FILE,
    ],
  ])('%s', async (_name, files, expected) => {
    expect(await briefs(files)).toEqual([`environment-mismatch: ${expected}`]);
  });
});

test.each([
  [
    'a near name in the environment that lacks it',
    { ...shop(), ...edge({ a: servers('stock'), b: servers('stocks') }) },
    'where this may fail. The nearest name there is "stocks".',
  ],
  [
    'an <SSLInfo> that is there already',
    { ...shop({ connection: '<SSLInfo><Enabled>false</Enabled></SSLInfo>' }), ...edge({ a: HTTPS }) },
    "or in this connection's <SSLInfo>.",
  ],
  [
    "a typo for a workspace's server",
    cloud({ proxies: ['shop'] }, { [`${CLOUD}/environments/dev/targetservers.json`]: [{ name: 'stocks' }] }),
    'has no target server "stock". Did you mean "stocks"?',
  ],
  [
    'a shared flow that there is none of to list',
    cloud({ proxies: ['shop'] }, {}, { policies: [callout('P0', 'auth')] }),
    'the callout fails. The workspace has no shared flow of that name.',
  ],
])('the advice for %s', async (_name, files, ending) => {
  expect((await lint(files)).map(({ message }) => message.slice(-ending.length))).toEqual([ending]);
});

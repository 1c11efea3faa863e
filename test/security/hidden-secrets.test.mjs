import { assign, inlineScript, running } from '../support/flows.mjs';
import { lint } from '../support/lint.mjs';
import { project, read, run, runJson } from '../support/project.mjs';
import { bundle, policy, preFlow, proxy, step } from '../support/xml.mjs';

const calling = (url) =>
  policy('ServiceCallout', 'P', '', `<HTTPTargetConnection><URL>${url}</URL></HTTPTargetConnection>`);
const setting = (part) => policy('AssignMessage', 'P', 'async="true"', `<Set>${part}</Set>`);
const signing = (key) => policy('GenerateJWT', 'P', '', `<Algorithm>HS256</Algorithm><SecretKey>${key}</SecretKey>`);
const basic = (password) =>
  policy('BasicAuthentication', 'P', 'async="true"', `<Operation>Encode</Operation>${password}`);

const FORMS = [
  ...['htps://', 'https:/', 'https//', ''].map((scheme) => (secret) => calling(`${scheme}user:${secret}@example.com`)),
  (secret) => calling(`example.com/?user=a&amp;password=${secret}&amp;b=1`),
  (secret) => calling(`example.com/${'a'.repeat(73)}?api_key=${secret}`),
  (secret) => signing(`<Value ref="${secret}"/>`),
  (secret) => basic(`<Password value="${secret}"/>`),
  (secret) => basic(`<Password ref="${secret}"/>`),
  (secret) => basic(`<pasword>${secret}</pasword>`),
  (secret) => basic(`<Password value=${secret}/>`),
  (secret) => basic(`<Password>a<${secret}&</Password>`),
  (secret) => setting(`<Headers><Header name="Authorization" value="Bearer ${secret}"/></Headers>`),
  (secret) => setting(`<Headers><Header value="${secret}" name="x-api-key"/></Headers>`),
  (secret) => setting(`<Headers><Header name="Authorization"><Value>${secret}</Value></Header></Headers>`),
  (secret) => setting(`<Payload>grant_type=a&client_secret=${secret}&scope=b</Payload>`),
  (secret) => setting(`<Payload contentType="application/json">{"apiKey": "${secret}",}</Payload>`),
  (secret) =>
    policy(
      'KeyValueMapOperations',
      'P',
      'async="true"',
      `<InitialEntries><Entry><Key><Parameter>password</Parameter></Key><Value>${secret}</Value></Entry></InitialEntries>`,
    ),
];

describe.each(['Zq7hunter2Kx9', 'Zq7h'])('the secret %s on a line with a mistake', (secret) => {
  const folder = project(Object.fromEntries(FORMS.map((form, index) => [`${index}.xml`, form(secret)])));

  test('has a finding in each form', () => {
    expect(new Set(runJson(folder).findings.map(({ file }) => file)).size).toBe(FORMS.length);
  });

  test.each(['-f text', '-f json', '-f html', '-f sarif', '--diff'])('is not shown by %s', (flags) => {
    const { stdout, stderr } = run(folder, flags.split(' '));
    expect((stdout + stderr).split('\n').filter((line) => line.includes('Zq7'))).toEqual([]);
  });

  test('is not in the baseline, which hides the findings', () => {
    run(folder, ['--write-baseline', 'known.json']);
    expect(read(folder, 'known.json')).not.toContain('Zq7');
    expect(runJson(folder, ['--baseline', 'known.json']).findings).toEqual([]);
  });
});

test.each([
  'htps://user:Zq7hunter2@example.com',
  'htps://user:**********@example.com',
  'htps://****:**********@example.com',
])('a stored baseline matches by the anchor %s', (anchor) => {
  const folder = project({
    'a.xml': calling('htps://user:Zq7hunter2@example.com'),
    'b.xml': calling('htps://user:Zq7hunter2@example.org'),
    'known.json': JSON.stringify({
      version: 1,
      entries: ['a.xml', 'b.xml'].map((file) => ({ file, rule: 'doubtful-value', anchor, count: 1 })),
    }),
  });
  expect(runJson(folder, ['--baseline', 'known.json']).findings.map(({ file }) => file)).toEqual(['b.xml']);
});

test('a stand-in for a secret is not starred out where it stands for something else', () => {
  const headers = '<Headers><Header name="Authorization">dummy_value</Header></Headers>';
  const xml = calling('dummy_value').replace('<HTTPTarget', `<Request><Set>${headers}</Set></Request>\n$&`);
  expect(run(project({ 'a.xml': xml })).stdout).toContain('<URL> cannot be "dummy_value"');
});

test("a variable's name stays readable", () => {
  expect(run(project({ 'a.xml': signing('<Value ref="config.signing_key"/>') })).stdout).toContain(
    '"config.signing_key"',
  );
});

const KEY = 'Zq7k3Vd81Lm0Xw5Tb';
const reported = async (files, options) =>
  (await lint(files, options)).filter(({ rule }) => rule === 'hardcoded-secret').map(({ text }) => text);
const guarded = (...conditions) =>
  bundle({
    policies: [policy('RaiseFault', 'R')],
    proxy: proxy(preFlow(...conditions.map((condition) => step('R', condition)))),
  });

describe('a literal in a Condition', () => {
  const SECRETS = [
    [`request.header.x-api-key != "${KEY}a"`, `${KEY}a`],
    [`"${KEY}b" NotEquals request.header.x-auth-token`, `${KEY}b`],
    [`request.queryparam.key = &quot;${KEY}c&quot;`, `${KEY}c`],
    [`request.header.Authorization.1 := "Basic ${KEY}d"`, `${KEY}d`],
    [`request.header.x-token ~~ "^(${KEY}e)$"`, `${KEY}e`],
    ['request.header.a = "b" and request.formparam.password != "Zq7h"', 'Zq7h'],
    ['request.header.x-access-token != "opensesame"', 'opensesame'],
  ];

  test.each(SECRETS)('is reported in %s', async (condition, secret) => {
    expect(await reported(guarded(condition))).toEqual([secret]);
  });

  test.each(['-f text', '-f json', '-f html', '-f sarif', 'trace GET /t', 'trace GET /t -f json'])(
    'is not shown by %s',
    (command) => {
      const files = guarded(...SECRETS.map(([condition]) => condition), `request.header.apikey != ${KEY}f`);
      const basePath = /<BasePath>(.*?)</.exec(files['apiproxy/proxies/default.xml'])[1];
      const { stdout } = run(project(files), command.replace('/t', basePath).split(' '));
      expect(stdout).toContain('default.xml');
      expect(stdout).not.toMatch(/Zq7|opensesame/);
    },
  );

  test.each([
    'request.header.Authorization ~ "Bearer *"',
    'request.header.Authorization ~~ "(?i)bearer [a-z0-9]{32}"',
    'request.header.apikey = null or request.header.apikey = ""',
    'request.header.apikey != private.expected_key',
    'request.formparam.grant_type = "password"',
    'request.formparam.token_type_hint = "refresh_token"',
    'gateway.code = "GW-ERR-400-001"',
    'has_token = "yes"',
  ])('stays readable in %s', async (condition) => {
    const files = guarded(condition);
    const basePath = /<BasePath>(.*?)</.exec(files['apiproxy/proxies/default.xml'])[1];
    expect(await reported(files)).toEqual([]);
    const { events } = JSON.parse(run(project(files), ['trace', 'GET', basePath, '-f', 'json']).stdout);
    expect(events.flatMap((event) => event.if).join()).not.toContain('**');
  });
});

test.each([
  setting(`<QueryParams><QueryParam name="key">${KEY}</QueryParam></QueryParams>`),
  setting(`<Headers><Header name="Ocp-Apim-Subscription-Key">${KEY}</Header></Headers>`),
  setting(`<Headers><Header name="X-Auth-Token">${KEY}</Header></Headers>`),
  assign('P', 'request.header.x-api-key', `<Value>${KEY}</Value>`),
  calling(`https://example.com/?a=1&amp;api_key=${KEY}`),
  inlineScript('P', `context.setVariable("request.header.apikey", "${KEY}");`),
  `<TargetEndpoint name="a"><ScriptTarget><ResourceURL>node://a.js</ResourceURL><EnvironmentVariables><EnvironmentVariable name="DB_PASSWORD">${KEY}</EnvironmentVariable></EnvironmentVariables></ScriptTarget></TargetEndpoint>`,
])('the key in %s is reported and hidden', async (xml) => {
  expect(await reported(xml)).toEqual([KEY]);
  expect(run(project({ 'a.xml': xml })).stdout).not.toContain('Zq7');
});

test.each([
  setting('<QueryParams><QueryParam name="key">customerName</QueryParam></QueryParams>'),
  setting('<FormParams><FormParam name="password">DB_PASSWORD</FormParam></FormParams>'),
  setting(`<Headers><Header name="x-public-key">${KEY}</Header></Headers>`),
  setting(`<Payload contentType="application/json">{"access_token": "${KEY}"}</Payload>`),
  assign('P', 'error.token', '<Value>invalid_token</Value>'),
  assign('P', 'forgotPassword', '<Value>/account/reset</Value>'),
  policy('OAuthV2', 'P', '', '<Operation>GenerateAccessToken</Operation><PassWord>sign_in.word</PassWord>'),
])('%s holds no secret to report', async (xml) => {
  expect(await reported(xml)).toEqual([]);
});

test('a password that starts with capitals is no placeholder', async () => {
  const xml = setting('<FormParams><FormParam name="password">ADMIN2031!</FormParam></FormParams>');
  expect(await reported(xml)).toEqual(['ADMIN2031!']);
});

test.each([
  ['external.values', { 'policy-lint.config.json': JSON.stringify({ external: { values: [KEY] } }) }],
  ['a build script', { 'deploy.sh': `sed -i "s/${KEY}/$1/" apiproxy/policies/P.xml` }],
])('a value is excused by %s', async (_name, more) => {
  const files = running(assign('P', 'request.header.apikey', `<Value>${KEY}</Value>`));
  expect(await reported(files)).toEqual([KEY]);
  expect(await reported({ ...files, ...more })).toEqual([]);
});

test("a URL's code is hidden", () => {
  const { stdout } = run(project({ 'a.xml': calling('htps://example.com/run?code=Zq7h==') }));
  expect(stdout).toContain('?code=******');
  expect(stdout).not.toContain('Zq7');
});

test.each([`.='Zq7h'`, 'contains(text(), "Zq7h")'])(
  'the literal of %s in an XPath of config.json is hidden',
  (test) => {
    const tokens = [{ xpath: `//Header[@name='x-tier'][${test}]`, value: 'a' }];
    const configuration = { name: 'a', policies: [], targets: [], proxies: [{ name: 'default.xml', tokens }] };
    const { stdout } = run(
      project({ ...guarded(''), 'config.json': JSON.stringify({ configurations: [configuration] }) }),
    );
    expect(stdout).toContain("[@name='x-tier']");
    expect(stdout).not.toContain('Zq7');
  },
);

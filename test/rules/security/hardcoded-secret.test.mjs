import { assign, found, inlineScript, raisingWhen, running } from '../../support/flows.mjs';
import { lint } from '../../support/lint.mjs';
import { project, run } from '../../support/project.mjs';
import { bundle, policy, preFlow, proxy, step } from '../../support/xml.mjs';

describe('a literal secret', () => {
  const SECRET = 'hunter2Kq9Zx';
  const setting = (part) => policy('AssignMessage', 'P', 'async="true"', `<Set>${part}</Set>`);
  const REPORTED = [
    setting(`<Headers><Header name="Authorization">Basic ${SECRET}</Header></Headers>`),
    setting(`<FormParams><FormParam name="client_secret"><![CDATA[${SECRET}]]></FormParam></FormParams>`),
    assign('P', 'private.db.password', `<Value>${SECRET}</Value>`),
    assign(
      'P',
      'pem',
      `<Value>-----BEGIN PRIVATE KEY-----\n${SECRET.repeat(3)}\n${SECRET.repeat(3)}\n-----END PRIVATE KEY-----</Value><Odd/>`,
    ),
    policy(
      'ServiceCallout',
      'P',
      '',
      `<Request/><HTTPTargetConnection><URL>https://me:${SECRET}@a.example.com</URL></HTTPTargetConnection>`,
    ),
  ];
  const ONLY_HIDDEN = [
    setting(`<Payload contentType="application/json">{"password": "${SECRET}",}</Payload>`),
    setting(`<Headers><Header name="Authorization">${SECRET}</Headr></Headers>`),
  ];

  test.each(REPORTED)('is reported in %s', async (xml) => {
    expect(await found('hardcoded-secret', xml)).toEqual([expect.stringContaining(SECRET)]);
  });

  test.each(['Bearer {private.token}', '${AUTH}', 'Bearer YOUR_TOKEN', 'Basic {encodeBase64(a)}'])(
    'is not %s',
    async (value) => {
      expect(
        await found('hardcoded-secret', setting(`<Headers><Header name="Authorization">${value}</Header></Headers>`)),
      ).toEqual([]);
    },
  );

  test.each([
    ...['text', 'compact', 'json', 'sarif', 'junit', 'checkstyle', 'github', 'gitlab', 'html'].map(
      (format) => `-f ${format}`,
    ),
    '--diff',
    '--write-baseline /dev/stdout',
  ])('is not shown by %s', (flags) => {
    const loose = Object.fromEntries([...REPORTED, ...ONLY_HIDDEN].map((xml, index) => [`${index}.xml`, xml]));
    const guarded = bundle({
      policies: [policy('RaiseFault', 'R')],
      proxy: proxy(preFlow(step('R', `request.header.Authorization != "Bearer ${SECRET}"`))),
    });
    const { stdout, stderr } = run(project({ ...loose, ...guarded }), flags.split(' '));
    expect(stdout).toContain('0.xml');
    expect(stdout + stderr).not.toContain(SECRET);
  });
});

const calling = (url) =>
  policy('ServiceCallout', 'P', '', `<HTTPTargetConnection><URL>${url}</URL></HTTPTargetConnection>`);
const setting = (part) => policy('AssignMessage', 'P', 'async="true"', `<Set>${part}</Set>`);

const KEY = 'Zq7k3Vd81Lm0Xw5Tb';
const reported = async (files, options) =>
  (await lint(files, options)).filter(({ rule }) => rule === 'hardcoded-secret').map(({ text }) => text);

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
    expect(await reported(raisingWhen(condition))).toEqual([secret]);
  });

  test.each(['-f text', '-f json', '-f html', '-f sarif', 'trace GET /t', 'trace GET /t -f json'])(
    'is not shown by %s',
    (command) => {
      const files = raisingWhen(...SECRETS.map(([condition]) => condition), `request.header.apikey != ${KEY}f`);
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
    const files = raisingWhen(condition);
    const basePath = /<BasePath>(.*?)</.exec(files['apiproxy/proxies/default.xml'])[1];
    expect(await reported(files)).toEqual([]);
    const { events } = JSON.parse(run(project(files), ['trace', 'GET', basePath, '-f', 'json']).stdout);
    expect(events).not.toEqual([]);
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
])('a value is exempted by %s', async (_name, more) => {
  const files = running(assign('P', 'request.header.apikey', `<Value>${KEY}</Value>`));
  expect(await reported(files)).toEqual([KEY]);
  expect(await reported({ ...files, ...more })).toEqual([]);
});

import { assign, found, inlineScript, running } from '../support/flows.mjs';
import { project, run } from '../support/project.mjs';
import { bundle, callout, policy, preFlow, proxy, sharedFlow, step, target } from '../support/xml.mjs';

const backend = (settings) =>
  `<TargetEndpoint name="t"><HTTPTargetConnection>${settings}</HTTPTargetConnection></TargetEndpoint>`;
const HTTPS = '<URL>https://a.example.com</URL>';

test.each([
  ['insecure-tls', `${HTTPS}<SSLInfo><Enabled>false</Enabled></SSLInfo>`, ['Enabled']],
  ['insecure-tls', `${HTTPS}<SSLInfo><Enforce>false</Enforce></SSLInfo>`, ['Enforce']],
  ['insecure-tls', `${HTTPS}<SSLInfo><ClientAuthEnabled>true</ClientAuthEnabled></SSLInfo>`, ['SSLInfo']],
  ['insecure-tls', `${HTTPS}<SSLInfo><KeyStore>ref://k</KeyStore></SSLInfo>`, ['KeyStore']],
  ['insecure-tls', `${HTTPS}<SSLInfo><Enabled>{tls}</Enabled><KeyStore/></SSLInfo>`, []],
  ['insecure-tls', HTTPS, []],
  ['load-balancer', '<LoadBalancer><MaxFailures>0</MaxFailures></LoadBalancer>', ['LoadBalancer']],
  [
    'load-balancer',
    '<LoadBalancer><Server name="a"><IsFallback>true</IsFallback></Server></LoadBalancer>',
    ['IsFallback'],
  ],
  ['load-balancer', `${HTTPS}<HealthMonitor><IsEnabled>true</IsEnabled></HealthMonitor>`, ['HealthMonitor']],
  [
    'load-balancer',
    '<LoadBalancer><Server name="a"/><MaxFailures>3</MaxFailures></LoadBalancer><HealthMonitor><IsEnabled>true</IsEnabled></HealthMonitor>',
    [],
  ],
])('%s in %s', async (id, settings, expected) => {
  expect(await found(id, backend(settings))).toEqual(expected);
});

describe('unchecked-auth-failure', () => {
  const KEY = policy('VerifyAPIKey', 'Key', 'continueOnError="true"');
  const DENY = policy('RaiseFault', 'Deny');
  const steps = (...list) => bundle({ policies: [KEY, DENY], proxy: proxy(preFlow(...list)) });
  const tested = step('Deny', 'verifyapikey.Key.failed = true');
  const issuing = policy(
    'OAuthV2',
    'Issue',
    '',
    '<Operation>GenerateAccessToken</Operation><GenerateResponse enabled="false"/><GenerateErrorResponse enabled="true"/>',
  );

  test.each([
    ['no test', steps(step('Key')), 1],
    ['a test that comes first', steps(tested, step('Key')), 1],
    ['a token policy that goes on', running(issuing), 1],
    ['a later test', steps(step('Key'), tested), 0],
    ['a test of the fault', steps(step('Key'), step('Deny', 'fault.name != null')), 0],
    ['a script that looks', running(KEY, inlineScript('JS', 'context.getVariable("verifyapikey.Key.client_id")')), 0],
    ['an unseen shared flow', running(KEY, callout('Call', 'elsewhere')), 0],
  ])('%s', async (_name, files, amount) => {
    expect(await found('unchecked-auth-failure', files)).toHaveLength(amount);
  });
});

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

test('a ResponseCache does not belong in a shared flow', async () => {
  expect(await found('misplaced-policy', sharedFlow('s', [policy('ResponseCache', 'C')], [step('C')]))).toEqual(['C']);
});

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

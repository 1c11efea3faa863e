import { briefs, lint } from '../support/lint.mjs';
import { project, read, run } from '../support/project.mjs';
import {
  BACKEND,
  bundle,
  callout,
  condition,
  policy,
  preFlow,
  proxy,
  sharedFlow,
  step,
  target,
} from '../support/xml.mjs';

const of = (type, body, attributes = '') => policy(type, 'P', attributes, body);
const verifying = (body) => of('OAuthV2', `<Operation>VerifyAccessToken</Operation>${body}`);
const connecting = (body) =>
  `<TargetEndpoint name="t"><HTTPTargetConnection>${body}</HTTPTargetConnection></TargetEndpoint>`;
const URL = '<URL>https://example.com</URL>';

test.each([
  [verifying('<Scopes>a</Scopes>'), 'ignored-element', 'Scopes', 'no scope is checked'],
  [
    verifying('<GrantType>request.formparam.g</GrantType>'),
    'ignored-element',
    'GrantType',
    'VerifyAccessToken does not read <GrantType>',
  ],
  [verifying('<Scope>a,b</Scope>'), 'doubtful-value', 'a,b', 'joined by spaces'],
  [connecting(`${URL}<TrustStore>a</TrustStore>`), 'ignored-element', 'TrustStore', 'not used. Move it into <SSLInfo>'],
  [
    of('AssignMessage', '<Add><Header name="a">b</Header></Add>'),
    'ignored-element',
    'Header',
    'Move it into <Headers>',
  ],
  [of('AssignMessage', '<Add><Verb>POST</Verb></Add>'), 'ignored-element', 'Verb', 'Move it into <AssignMessage><Set>'],
  [of('AssignMessage', '<Payload>a</Payload>'), 'ignored-element', 'Payload', 'Move it into <Set>'],
  [of('AssignMessage', '<AssignTo>a</AssignTo><AssignTo/>'), 'ignored-element', 'AssignTo', 'only once'],
  [of('AssignMessage', 'oops<Set/>'), 'ignored-element', 'oops', 'not text'],
  [of('AssignMessage', '<constructor>a</constructor>'), 'ignored-element', 'constructor', 'no effect'],
  [of('Javascript', '<Source>1</Source>', 'timeout="1"'), 'ignored-element', 'timeout', 'Did you mean "timeLimit"'],
  [of('AssignMessage', '', 'enabled="no"'), 'doubtful-value', 'no', 'true or false'],
  [of('VerifyAPIKey', '<APIKy ref="a"/>'), 'deployment-error', 'APIKy', 'Did you mean "APIKey"'],
  [of('VerifyAPIKey', '<APIKey rf="a"/>'), 'deployment-error', 'rf', 'Did you mean "ref"'],
  [
    of('ServiceCallout', `${URL}<HTTPTargetConnection/>`),
    'deployment-error',
    'URL',
    'Move it into <HTTPTargetConnection>',
  ],
  [of('LookupCache', '<CacheKey/>'), 'doubtful-value', 'LookupCache', 'no <AssignTo>'],
  [of('LookupCache', '<CacheKey/><AssignT>a</AssignT>'), 'ignored-element', 'AssignT', 'Did you mean <AssignTo>'],
  [connecting('<URL>https://https://a</URL>'), 'doubtful-value', 'https://https://a', 'two schemes'],
  [connecting(`${URL}<LoadBalancer><Server name="a"/></LoadBalancer>`), 'doubtful-value', 'LoadBalancer', 'not both'],
  [connecting(`${URL}<Path>/a</Path>`), 'doubtful-value', 'Path', 'only for use with <LoadBalancer>'],
  [connecting('<Path>https://a</Path>'), 'endpoint-structure', 'HTTPTargetConnection', 'no address'],
  [connecting('https://a'), 'endpoint-structure', 'https://a', 'Put this text into <URL>'],
  [
    proxy(`<Flow name="a"><Request>${step('a')}</Request></Flow>`),
    'endpoint-structure',
    'Flow',
    'Move it into <Flows>',
  ],
  [
    proxy(preFlow(step('a'), condition('a = 1'))),
    'endpoint-structure',
    'Condition',
    'Move it into <Step>, which always runs',
  ],
  [proxy(`<PostFlow>${step('a')}</PostFlow>`), 'endpoint-structure', 'Step', 'Move it into <Request>'],
  [
    proxy(`<PostClientFlow><Request>${step('a')}</Request></PostClientFlow>`),
    'endpoint-structure',
    'Step',
    'Only the Response',
  ],
  [proxy(preFlow('<Step><Nme>a</Nme></Step>')), 'endpoint-structure', 'Nme', 'Did you mean "Name"'],
  [
    proxy(`<Flows><PostFlow><Request>${step('a')}</Request></PostFlow></Flows>`),
    'endpoint-structure',
    'PostFlow',
    'Move it into <ProxyEndpoint>',
  ],
  [proxy('<Flows><Flow/></Flows>'), 'doubtful-value', 'Flow', 'no name'],
  ['<Step><Name>a</Name><Conditon>b</Conditon></Step>', 'endpoint-structure', 'Conditon', 'always runs'],
])('%s is one finding', async (xml, rule, text, words) => {
  expect(await lint(xml)).toMatchObject([{ rule, text, message: expect.stringContaining(words) }]);
});

test.each([
  [
    "an editor's empty elements",
    verifying(
      '<FaultRules/><Properties/><Attributes/><ExternalAuthorization>false</ExternalAuthorization><SupportedGrantTypes/><Tokens/><GenerateResponse enabled="true"/>',
    ),
  ],
  [
    'templates where they are allowed',
    of('AssignMessage', '<Set><StatusCode>{error.status.code}</StatusCode><Verb>{request.verb}</Verb></Set>'),
  ],
  ['XML in a payload', of('AssignMessage', '<Set><Payload><Any thing="1"><Set/></Any></Payload></Set>')],
  [
    'placeholders',
    of(
      'Quota',
      '<Interval>${n}</Interval><TimeUnit>{{ unit }}</TimeUnit><Distributed>@on@</Distributed><Allow count="__count__"/>',
    ),
  ],

  ['branches', of('SpikeArrest', '{% if a %}<Rate>1ps</Rate>{% else %}<Rate>2ps</Rate>{% endif %}')],
  ['an included part', of('VerifyAPIKey', "[% include 'key.xml' %]")],
  [
    'a type that only matters when a message is created',
    of('AssignMessage', '<AssignTo createNew="false" type="message"/>'),
  ],
  ['a hosted target', '<TargetEndpoint name="t"><HostedTarget/></TargetEndpoint>'],
  ['a program that writes XML', proxy('{{ print("<Step>" + a + "</Step>");\n }}')],
])('%s: no finding', async (_name, xml) => {
  expect(await briefs(xml)).toEqual([]);
});

test('--fix mends the letter case that stops a deployment, and no switch or guess', () => {
  const quota = (unit, flag, identifier) =>
    of('Quota', `<Interval>1</Interval><TimeUnit>${unit}</TimeUnit><${flag}>true</${flag}><${identifier}/>`);
  const folder = project({ 'a.xml': quota('Day', 'distributed', 'Identifer') });
  run(folder, ['--fix']);
  expect(read(folder, 'a.xml')).toBe(quota('day', 'distributed', 'Identifer'));
});

describe('platforms', () => {
  const HTTPS = policy('AssignMessage', 'Own', '', '<AssignTo transport="https"/>');
  const CORS = policy('CORS', 'Cors', '', '<AllowOrigins>https://example.com</AllowOrigins>');
  const STATISTICS = policy('StatisticsCollector', 'Count', '', '<Statistics/>');
  const EDGE_PROXY = proxy().replace('</BasePath>', '$&<VirtualHost>secure</VirtualHost>');

  test.each([
    ['unknown', [HTTPS], proxy(), undefined, ['warning https']],
    ['shown to be Edge', [HTTPS, STATISTICS], EDGE_PROXY, undefined, []],
    ['shown to be X', [HTTPS, CORS], EDGE_PROXY, undefined, ['error https']],
    ['x', [HTTPS, STATISTICS], EDGE_PROXY, 'x', ['error StatisticsCollector', 'error https']],
    ['apigeex', [HTTPS], proxy(), 'apigeex', ['error https']],
    ['edge', [HTTPS, CORS], proxy(), 'edge', ['error CORS']],
    ['apigee', [HTTPS], proxy(), 'apigee', []],
  ])('%s', async (_name, policies, endpoint, profile, expected) => {
    const findings = await lint(bundle({ policies, proxy: endpoint }), {
      config: { profile },
      rules: { 'wrong-platform': 'error' },
    });
    expect(findings.map(({ severity, text }) => `${severity} ${text}`)).toEqual(expected);
  });

  test('--profile overrides the configuration', () => {
    const folder = project({ 'policy-lint.config.json': '{ "profile": "edge" }', 'a.xml': HTTPS });
    expect([run(folder).status, run(folder, ['--profile', 'x']).status]).toEqual([0, 1]);
  });

  test.each([
    ['x', 'default'],
    ['edge', 'unhandled'],
  ])("on %s a fault that a DefaultFaultRule's Condition excludes is %s", (profile, outcome) => {
    const folder = project(
      bundle({ proxy: proxy(`<DefaultFaultRule>${condition('fault.name = "RaiseFault"')}</DefaultFaultRule>`) }),
    );
    expect(
      JSON.parse(run(folder, ['faults', '-f', 'json', '--profile', profile]).stdout).bundles[0].faults[0].outcome,
    ).toBe(outcome);
  });
});

describe('references', () => {
  const script = (url) => policy('Javascript', 'Js', '', `<ResourceURL>${url}</ResourceURL>`);
  const running = (url, files = {}) => ({
    ...bundle({ policies: [script(url)], proxy: proxy(preFlow(step('Js'))) }),
    ...files,
  });
  const routing = (name, text = target()) =>
    bundle({ proxy: proxy(`<RouteRule name="r"><TargetEndpoint>${name}</TargetEndpoint></RouteRule>`), target: text });
  const A = { 'apiproxy/resources/jsc/a.js': '' };

  test.each([
    ['a script', running('jsc://a.js', A), []],
    ['a script in another case', running('jsc://A.js', A), ['missing-resource: jsc://A.js -> jsc://a.js']],
    [
      'a script in resources/ itself',
      running('jsc://a.js', { 'apiproxy/resources/a.js': '' }),
      ['missing-resource: jsc://a.js'],
    ],
    ['a script that a template makes', running('jsc://a.js', { 'templates/a.template.js': '' }), []],
    [
      'a second script',
      running('jsc://a.js', { ...A, 'apiproxy/resources/jsc/b.js': '', 'apiproxy/resources/java/c.jar': '' }),
      ['unused-resource: '],
    ],
    [
      'an unknown resource folder',
      running('jsc://a.js', { ...A, 'apiproxy/resources/scripts/b.js': '' }),
      ['bundle-layout: '],
    ],
    [
      'a policy without .xml',
      running('jsc://a.js', { ...A, 'apiproxy/policies/Other': '', 'apiproxy/policies/README.md': '' }),
      ['bundle-layout: '],
    ],
    [
      'a policy among the proxies',
      running('jsc://a.js', { ...A, 'apiproxy/proxies/B.xml': policy('AssignMessage', 'B') }),
      ['bundle-layout: AssignMessage'],
    ],
    [
      'a misspelt Step',
      bundle({ policies: [policy('AssignMessage', 'Reply')], proxy: proxy(preFlow(step('Repyl'))) }),
      ['missing-policy: Repyl -> Reply'],
    ],
    [
      'an included flow',
      bundle({ policies: [policy('AssignMessage', 'Reply')], proxy: proxy("[% include 'a' %]") }),
      [],
    ],
    ['a target', routing('default'), []],
    [
      "a target's file name",
      routing('default', `<TargetEndpoint name="other">${BACKEND}</TargetEndpoint>`),
      ['missing-target: default -> other'],
    ],
    ['a target that the build names', routing('{{ backend }}'), []],
    [
      'a misspelt policy type',
      { 'apiproxy/policies/a.xml': '<AssignMesage name="a"/>' },
      ['unknown-policy-type: AssignMesage -> AssignMessage'],
    ],
  ])('%s', async (_name, files, expected) => {
    expect(await briefs(files, { whole: true })).toEqual(expected);
  });

  test.each(['jsc://*.js', 'a.js'])('external.resources declares %s', async (glob) => {
    expect(await briefs(running('jsc://a.js'), { whole: true, config: { external: { resources: [glob] } } })).toEqual(
      [],
    );
  });

  test('a named resource shows its own findings', async () => {
    const files = running('jsc://a.js', { ...A, 'apiproxy/resources/jsc/b.js': '' });
    expect(await briefs(files, { whole: true, paths: ['apiproxy/resources/jsc/b.js'] })).toHaveLength(1);
    expect(await briefs(files, { whole: true, paths: ['apiproxy/policies/Js.xml'] })).toEqual([]);
  });
});

test.each([
  ['PostClientFlow', ['Log', 'Call'], []],
  ['PostClientFlow', ['Set'], ['error Set']],
  ['PostClientFlow', ['Call-Set'], ['warning Call-Set']],
  ['EventFlow content-type="text/event-stream"', ['Call'], ['error Call']],
  ['EventFlow content-type="text/event-stream"', Array(5).fill('Log'), ['warning Log']],
])('%s with %j', async (tag, names, expected) => {
  const set = policy('AssignMessage', 'Set');
  const flow = `<${tag}><Response>${names.map((name) => step(name)).join('')}</Response></${tag.split(' ')[0]}>`;
  const files = {
    ...bundle({
      policies: [policy('MessageLogging', 'Log'), set, callout('Call', 'absent'), callout('Call-Set', 'setting')],
      proxy: proxy(flow),
    }),
    ...sharedFlow('setting', [set], [step('Set')]),
  };
  expect((await lint(files)).map(({ severity, text }) => `${severity} ${text}`)).toEqual(expected);
});

test('explain gives the elements, platforms and deployment errors of a type', () => {
  expect(run(project(), ['explain', 'CORS']).stdout).toMatch(
    /X and hybrid only[^]*AllowOrigins .*Required[^]*MissingAllowOrigins/,
  );
  expect(run(project(), ['explain', 'InvalidAllowedRate']).stdout).toMatch(
    /deployment error of SpikeArrest[^]* at Rate\./,
  );
});

test.each([
  [
    '<RaiseFault name="P"><FaultResponse><AssignVariable><Name/><Value/></AssignVariable></FaultResponse></RaiseFault>',
    [],
  ],
  [
    '<RaiseFault name="P"><FaultResponse><AssignVariable><Name/><Value>1</Value></AssignVariable></FaultResponse></RaiseFault>',
    ['deployment-error'],
  ],
  [
    '<TargetEndpoint name="t"><HTTPTargetConnection><URL>https://example.com</URL><LoadBalancer/></HTTPTargetConnection></TargetEndpoint>',
    [],
  ],
])("an editor's empty stub is left alone until it is half filled: %s", async (xml, expected) => {
  expect((await lint(xml)).map(({ rule }) => rule)).toEqual(expected);
});

import { assign, found, header, inlineScript, running } from '../support/flows.mjs';
import { briefs, lint } from '../support/lint.mjs';
import {
  bundle,
  callout,
  condition,
  policy,
  preFlow,
  proxy,
  rule,
  rules,
  sharedFlow,
  step,
  target,
} from '../support/xml.mjs';

const of = (type, body, name = 'P') => policy(type, name, '', body);
const flow = (name, when, steps = '') => `<Flow name="${name}"><Request>${steps}</Request>${condition(when)}</Flow>`;
const on = (verb, path) => `proxy.pathsuffix MatchesPath "${path}" and request.verb = "${verb}"`;
const ROUTE = '<RouteRule name="r"><TargetEndpoint>default</TargetEndpoint></RouteRule>';

describe('unguarded-route', () => {
  const KEY = step('Key');
  const callIn = async (flows, ...more) => {
    const files = {
      ...bundle({
        policies: [
          policy('VerifyAPIKey', 'Key'),
          policy('RaiseFault', 'Deny'),
          callout('Auth', 'auth'),
          callout('Unseen', 'absent'),
        ],
        proxy: proxy(`<Flows>${flows.join('')}</Flows>`, ...more, ROUTE),
        target: target(),
      }),
      ...sharedFlow('auth', [policy('VerifyAPIKey', 'Inner')], [step('Inner')]),
    };
    return (await lint(files))
      .filter((each) => each.rule === 'unguarded-route')
      .map(({ message }) => message.split(' reaches')[0]);
  };
  const DELETE = flow('delete', on('DELETE', '/pets/*'), KEY);

  test.each([
    ['another verb', [DELETE], 'PATCH /pets/1'],
    ['a check in a shared flow', [flow('get', on('GET', '/pets/{id}'), step('Auth'))], 'PATCH /pets/1'],
    ['a final slash', [flow('pets', 'proxy.pathsuffix MatchesPath "/pets"', KEY)], 'GET /pets/'],
    [
      'a writing Flow that forgot it',
      [DELETE, flow('put', on('PUT', '/pets/*')), flow('rest', undefined, step('Deny'))],
      'PUT /pets/1',
    ],
  ])('names a call past %s', async (_, flows, call) => {
    expect(await callIn(flows)).toEqual([call]);
  });

  test.each([
    ['a last Flow that refuses', [DELETE, flow('get', on('GET', '/pets/*')), flow('rest', undefined, step('Deny'))]],
    ['a path that cannot be named', [flow('get', 'proxy.pathsuffix ~~ "/pets/?" and request.verb = "GET"', KEY)]],
    ['a check in the PreFlow', [DELETE], preFlow(KEY)],
    ['an unseen shared flow', [DELETE], preFlow(step('Unseen'))],
    [
      'a checked call that Apigee answers itself',
      [DELETE],
      `<RouteRule name="none">${condition(on('DELETE', '/pets/*'))}</RouteRule>`,
    ],

    [
      'one checked read among open ones',
      [flow('a', on('GET', '/a1'), KEY), flow('b', on('GET', '/b')), flow('c', on('GET', '/c'))],
    ],
  ])('is silent with %s', async (_, flows, ...more) => {
    expect(await callIn(flows, ...more)).toEqual([]);
  });
});

test.each([
  ['proxy.pathsuffix MatchesPath "/a/pets"', ['/a/pets -> /pets']],
  ['proxy.pathsuffix MatchesPath "pets/*"', ['pets/* -> /pets/*']],
  ['proxy.pathsuffix MatchesPath "/pets/:id"', ['/pets/:id -> /pets/{id}']],
  ['proxy.pathsuffix = "/pets?"', ['/pets?']],
  ['proxy.pathsuffix MatchesPath "/pets?org-code=1"', ['/pets?org-code=1']],
  ['request.verb = "post"', ['post -> POST']],
  ...[
    'request.verb := "post"',
    'request.path MatchesPath "/a/pets"',
    'proxy.pathsuffix MatchesPath "/about"',
    'proxy.pathsuffix MatchesPath "**/pets"',
    'proxy.pathsuffix MatchesPath "/models/*:predict"',
    'proxy.pathsuffix MatchesPath "@Path@"',
    'proxy.pathsuffix = ""',
  ].map((text) => [text, []]),
])('no request passes %s: %j', async (text, expected) => {
  expect(await found('sloppy-condition', proxy(preFlow(step('a', text))))).toEqual(expected);
});

test('a URIPath is held to the same', async () => {
  const extracting = (pattern) => running(of('ExtractVariables', `<URIPath><Pattern>${pattern}</Pattern></URIPath>`));
  expect(await briefs(extracting('/a/pets/{id}'))).toEqual(['sloppy-condition: /a/pets/{id} -> /pets/{id}']);
  expect(await briefs(extracting('/pets/{id}'))).toEqual([]);
});

test('two exclusions joined by "or" rule nothing out, also beside other tests', async () => {
  const text = (other) => step('a', `v = "POST" and t != "a" or v = "${other}" and t != "b"`);
  expect(
    [await found('constant-condition', text('POST')), await found('constant-condition', text('PUT'))].map(
      ({ length }) => length,
    ),
  ).toEqual([1, 0]);
});

describe('wrong-message', () => {
  const inFlows = (request, response) => {
    const steps = (policies) => policies.map((each) => step(/name="([^"]+)"/.exec(each)[1])).join('');
    const sides = `<PreFlow><Request>${steps(request)}</Request><Response>${steps(response)}</Response></PreFlow>`;
    return found(
      'wrong-message',
      bundle({ policies: [...request, ...response], proxy: proxy(sides, ROUTE), target: target() }),
    );
  };
  const status = (code, assignTo = '') => of('AssignMessage', `<Set><StatusCode>${code}</StatusCode></Set>${assignTo}`);
  const ON_RESPONSE = header('P', 'a', '<AssignTo createNew="false">response</AssignTo>');
  const LATE = assign('P', 'request.header.tier');

  test.each([
    [[ON_RESPONSE], [], ['response']],
    [
      [of('AssignMessage', '<AssignTo createNew="true" type="response">response</AssignTo>', 'Make'), ON_RESPONSE],
      [],
      [],
    ],
    [[ON_RESPONSE], [ON_RESPONSE], []],
    [[assign('P', 'response.header.tier')], [], ['response.header.tier']],
    [[status(403)], [], ['403']],
    [[status(200)], [], []],
    [[status(403, '<AssignTo createNew="true" type="response"/>')], [], []],
    [[], [status(201, '<AssignTo createNew="true"/>')], ['AssignTo']],
    [[], [LATE, header('Read', '{response.header.tier}')], ['request.header.tier -> response.header.tier']],
    [[], [LATE, header('Read', '{request.header.Tier}')], []],
    [[], [LATE, of('OAuthV2', '<Operation>GenerateAccessToken</Operation>', 'Issue')], []],
    [[], [inlineScript('P', 'context.setVariable("request.header.a", 1)')], []],
  ])('%j, then %j', async (request, response, expected) => {
    expect(await inFlows(request, response)).toEqual(expected);
  });
});

test.each([
  ['500', undefined, 'AssignMessage', ['Last']],
  ['401', undefined, 'AssignMessage', []],
  ['{code}', undefined, 'AssignMessage', []],
  ['500', 'handled = null', 'AssignMessage', []],
  ['500', undefined, 'RaiseFault', []],
])('an enforced status %s under %s after a rule with %s overwrites: %j', async (code, when, type, expected) => {
  const set = (status) => `<Set><StatusCode>${status}</StatusCode></Set>`;
  const files = bundle({
    policies: [
      of(type, type === 'RaiseFault' ? `<FaultResponse>${set(401)}</FaultResponse>` : set(401), 'First'),
      of('AssignMessage', set(code), 'Last'),
    ],
    proxy: proxy(
      rules(rule('r', 'a = 1', step('First'))),
      `<DefaultFaultRule><AlwaysEnforce>true</AlwaysEnforce>${step('Last', when)}</DefaultFaultRule>`,
    ),
  });
  expect(await found('overwritten-fault-reply', files)).toEqual(expected);
});

test.each([
  [undefined, ['To-B', 'To-A']],
  ['depth = null', []],
])('shared flows that call each other under %s: %j', async (when, expected) => {
  const files = {
    ...sharedFlow('a', [callout('To-B', 'b')], [step('To-B')]),
    ...sharedFlow('b', [callout('To-A', 'a')], [step('To-A', when)]),
  };
  expect(await found('circular-shared-flow', files)).toEqual(expected);
});

test.each([
  ['<Prefix>b</Prefix>', '', ['b']],
  ['', '<Scope>Global</Scope>', ['Global']],
  ['<Prefix>a</Prefix>', '<Scope>Global</Scope>', []],
  ['<Prefix ref="p"/>', '', []],
  ['<Prefix>b</Prefix><KeyFragment>more</KeyFragment>', '', []],
  ['<Prefix>b</Prefix>', '<CacheResource>other</CacheResource>', []],
])('a look-up with %s %s beside a population under the Prefix "a": %j', async (key, more, expected) => {
  const keyed = (type, start, rest) =>
    of(type, `<CacheKey>${start}<KeyFragment ref="client.ip"/></CacheKey>${rest}`, type);
  expect(
    await found(
      'cache-key-mismatch',
      running(keyed('LookupCache', key, more), keyed('PopulateCache', '<Prefix>a</Prefix>', '')),
    ),
  ).toEqual(expected);
});

const signing = (more) =>
  of('GenerateJWT', `<Algorithm>HS256</Algorithm><SecretKey><Value ref="private.k"/></SecretKey>${more}`);
const claim = (attributes, text) =>
  signing(`<AdditionalClaims><Claim name="a" ${attributes}>${text}</Claim></AdditionalClaims>`);
const payload = (attributes, text) => of('AssignMessage', `<Set><Payload ${attributes}>${text}</Payload></Set>`);
const echo = (name, from) =>
  of('AssignMessage', `<Set><Headers><Header name="${name}">{request.header.${from}}</Header></Headers></Set>`);
const JSON_TYPE = 'contentType="application/json"';

test.each(
  [
    [of('VerifyAPIKey', '<APIKey>request.header.apikey</APIKey>'), 'suspicious-ref: request.header.apikey'],
    [signing('<Subject>client.ip</Subject>'), 'suspicious-ref: client.ip'],
    [signing('<Issuer>example.com</Issuer>')],
    [signing('<Subject>{config.subject}</Subject>'), 'broken-template: {config.subject}'],
    [claim('', '{request.verb}'), 'broken-template: {request.verb}'],
    [claim('type="map"', '{request.content}')],
    [
      of('KeyValueMapOperations', '<Get assignTo="a"><Key><Parameter>{client.ip}</Parameter></Key></Get>'),
      'broken-template: {client.ip}',
    ],
    [of('SpikeArrest', '<Rate ref="rates.{tier}">1ps</Rate>'), 'broken-template: rates.{tier}'],
    [payload(JSON_TYPE, '{"error": {fault.name}}'), 'invalid-json-payload: {fault.name} -> "{fault.name}"'],
    [payload(JSON_TYPE, '{"status": {error.status.code}, "body": {error.content}}')],
    [payload('', '{"a": 1,}'), 'invalid-json-payload: ,'],
    [payload('contentType="text/plain"', '{"a": 1,}')],
    [payload('contentType="applcation/json"', '{}'), 'doubtful-value: applcation/json'],
    [payload('contentType="application/jose"', 'a')],
    [
      echo('Access-Control-Allow-Headers', 'Access-Control-Request-Headers'),
      'broken-template: request.header.Access-Control-Request-Headers -> request.header.Access-Control-Request-Headers.values.string',
    ],
    [echo('Content-Type', 'accept')],
    [policy('ServiceCallout', 'P').replace('https://example.com', '{stock.url}/items'), 'deployment-error: URL'],
    [policy('ServiceCallout', 'P').replace('example.com', '{stock.host}')],
  ].map(([xml, ...expected]) => [xml, expected]),
)('%s gives %j', async (xml, expected) => {
  expect(await briefs(xml)).toEqual(expected);
});

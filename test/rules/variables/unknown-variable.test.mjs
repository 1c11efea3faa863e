import { assign, found, header, inlineScript, LENIENT, reading, running } from '../../support/flows.mjs';
import { briefs, lint } from '../../support/lint.mjs';
import { bundle, callout, policy, policyWith, preFlow, proxy, sharedFlow, step } from '../../support/xml.mjs';

const unknown = (files, options) => found('unknown-variable', files, options);
const KEY = policy('VerifyAPIKey', 'Key');

test.each([
  ['request.method', 'request.verb'],
  ['response.headers.X-Id', 'response.header.X-Id'],
  ['reqest.header.a.b', 'request.header.a.b'],
  ['Proxy.basepath', 'proxy.basepath'],
  ['system.timestmp', 'system.timestamp'],
  ['verifyapikey.Kye.client_id', 'verifyapikey.Key.client_id'],
  ['verifyapikey.Key.clent_id', 'verifyapikey.Key.client_id'],
  ['verifyapkey.Key.client_id', 'verifyapikey.Key.client_id'],
  ['order.Id', 'order.id'],
])('%s is a typo for %s', async (written, right) => {
  expect(await unknown(running(KEY, assign('Set', 'order.id'), reading(written)))).toEqual([`${written} -> ${right}`]);
  expect(await unknown(running(KEY, assign('Set', 'order.id'), reading(right)))).toEqual([]);
});

test.each([
  'client_id',
  'request.headers.count',
  'virtualhost.ip',
  'verifyapikey.Key.tier',

  'from.a.hook',
  'app.colour',
])('%s is left alone', async (name) => {
  expect(await unknown(running(KEY, assign('Set', 'order.id'), reading(name)))).toEqual([]);
});

test('a misspelt built-in that is set and never read', async () => {
  expect(await unknown(running(assign('Set', 'target.copy.pathsufix')))).toEqual([
    'target.copy.pathsufix -> target.copy.pathsuffix',
  ]);
});

test.each([
  ['nothing', assign('Other', 'x'), ['tenant']],
  ['a comment in a script', inlineScript('JS', '// context.setVariable("tenant", 1)'), ['tenant']],
  ['another prefix', inlineScript('JS', 'context.setVariable("app_" + k, 1)'), ['tenant']],
  ['a script', inlineScript('JS', 'context.setVariable("tenant", 1)'), []],
  ['a prefix', inlineScript('JS', 'context.setVariable("ten" + k, 1)'), []],
  ['a computed name', inlineScript('JS', 'context.setVariable(k, 1)'), []],
  ['an alias', inlineScript('JS', 'var set = context.setVariable; set("tenant", 1)'), []],
  ['an absent script', policy('Javascript', 'JS', '', '<ResourceURL>jsc://env.js</ResourceURL>'), []],
  ['a Java callout', policy('JavaCallout', 'Java'), []],
  ['an unseen shared flow', callout('Call', 'elsewhere'), []],
  [
    'decoded credentials',
    policy(
      'BasicAuthentication',
      'BA',
      '',
      '<Operation>Decode</Operation><User ref="tenant"/><Password ref="p"/><Source>request.header.a</Source>',
    ),
    [],
  ],
])('a read that fails unless set, after %s', async (_name, before, expected) => {
  expect(await unknown(running(before, header('Read', '{tenant}')))).toEqual(expected);
});

test('shared flows in the run, and external.variables, count as writers', async () => {
  const calling = running(callout('Call', 'lookup'), header('Read', '{tenant}'));
  const setting = (name) => sharedFlow('lookup', [assign('Set', name)], [step('Set')]);
  expect(await unknown({ ...calling, ...setting('tenant') })).toEqual([]);
  expect(await unknown({ ...calling, ...setting('other') })).toEqual(['tenant']);
  expect(await unknown({ ...calling, ...setting('other') }, { config: { external: { variables: ['ten*'] } } })).toEqual(
    [],
  );
});

test('beside unseen code, a typo is a sign whether or not the right name is read too', async () => {
  const policies = [policy('JavaCallout', 'Java'), assign('Set', 'order.id'), reading('order.Id')];
  expect(await unknown(running(...policies))).toEqual(['order.Id -> order.id']);
  expect(await unknown(running(...policies, header('Also', '{order.id}')))).toEqual(['order.Id -> order.id']);
});

test.each(['id', 'order.id2'])(
  '%s is only like order.id, so both facts are stated and nothing is suggested',
  async (name) => {
    expect(await unknown(running(assign('Set', 'order.id'), reading(name)))).toEqual([name]);
  },
);

test("a typo in a key of the bundle's property set", async () => {
  const files = { 'apiproxy/resources/properties/shop.properties': '# a\r\ntimeout = 5\r\n' };
  expect(await unknown({ ...files, ...running(reading('propertyset.shop.timeot')) })).toEqual([
    'propertyset.shop.timeot -> propertyset.shop.timeout',
  ]);
  expect(await unknown({ ...files, ...running(reading('propertyset.shop.host')) })).toEqual([]);
});

const ASK = policy('ServiceCallout', 'Ask', '', '<Response>stock</Response>');
const UNSEEN = callout('Unseen', 'absent');

test.each([
  [[reading('x-request-id')], ['x-request-id -> request.header.x-request-id']],
  [[ASK, reading('Ask.content')], ['Ask.content -> stock.content']],
  [
    [policy('VerifyAPIKey', 'Key', 'enabled="false"'), reading('verifyapikey.Key.client_id')],
    ['verifyapikey.Key.client_id'],
  ],
  [
    [UNSEEN, KEY, reading('verifyapikey.Key2.client_id')],
    ['verifyapikey.Key2.client_id -> verifyapikey.Key.client_id'],
  ],
  [[UNSEEN, KEY, reading('verifyapikey.Other.client_id')], ['verifyapikey.Other.client_id']],
  [[UNSEEN, reading('verifyapikey.Other.client_id')], []],
])('a read that misnames what a policy or the request has, case %#', async (policies, expected) => {
  expect(await found('unknown-variable', running(...policies))).toEqual(expected);
});

test('a template behind a test of its variable is not sure to fail', async () => {
  const files = bundle({
    policies: [header('Read', '{tenant}')],
    proxy: proxy(preFlow(step('Read', 'tenant != null'))),
  });
  expect(await unknown(files)).toEqual([]);
});

const CALLOUT = policy('ServiceCallout', 'Ask').replace('<HTTP', '<Response>stockReply</Response>$&');
const VERIFY = policyWith('OAuthV2', '<Operation>VerifyAccessToken</Operation>', 'Verify');
const getting = (part, variable = 'a') =>
  policyWith('KeyValueMapOperations', `<Get assignTo="${variable}"><Key>${part}</Key></Get>`, 'Get');

describe.each([
  ['a closed proxy', []],
  ['one with an unseen shared flow', [UNSEEN]],
  ['one with a Java callout', [policy('JavaCallout', 'Java')]],
])('in %s', (_, opening) => {
  test.each([
    ['signingKey', assign('Set', 'private.signingKey'), 'private.signingKey'],
    ['tenant-id', assign('Set', 'request.header.tenant-id'), 'request.header.tenant-id'],
    ['stockResponse.status.code', CALLOUT, 'stockReply.status.code'],
    ['Ask.response.content', CALLOUT, 'stockReply.content'],
    ['stockReply.body', CALLOUT, 'stockReply.content'],
    ['verifyapikey.client_id', policy('VerifyAPIKey', 'Key'), 'verifyapikey.Key.client_id'],
    ['oauthv2accesstoken.Verify.accesstoken.tier', VERIFY, 'accesstoken.tier'],
    ['Verify.apiproduct.name', VERIFY, 'apiproduct.name'],
  ])('a read of %s is matched to its write', async (name, writer, right) => {
    expect(await found('unknown-variable', running(...opening, writer, reading(name)))).toEqual([
      `${name} -> ${right}`,
    ]);
  });

  test.each([
    ['flag', 'config.flag'],
    ['tokenCachedValue', 'cachedTokenValue'],
    ['scr.error.code', 'pds.error.code'],
    ['orderTimeInSeconds', 'orderTypeInSeconds'],
    ['segment_1', 'segment_2'],
  ])('a read of %s beside an unread %s gets no suggestion, and no finding after unread code', async (name, written) => {
    expect(await found('unknown-variable', running(...opening, assign('Set', written), reading(name)))).toEqual(
      opening.length === 0 ? [name] : [],
    );
  });

  test.each([
    ['private.signingKey', assign('Set', 'signingKey'), 'signingKey'],
    ['private.stockReply.content', CALLOUT, 'stockReply'],
  ])('a read of %s stays private, and its write is to be renamed', async (name, writer, written) => {
    const findings = await lint(running(...opening, writer, reading(name)));
    expect(
      findings.filter(({ rule }) => rule === 'unknown-variable').map((each) => [each.suggestion, each.message]),
    ).toEqual([[undefined, expect.stringContaining(`"${written}", which is set before it. Rename that`)]]);
  });

  test.each([
    ['a write that is read too', 'flag', [assign('Set', 'config.flag'), header('Also', '{config.flag}')]],

    ['a name with one word in common', 'user_name', [assign('Set', 'user_age')]],
    ['a member that a message has', 'stockReply.header.etag', [CALLOUT]],
  ])('%s is no sign', async (_case, name, before) => {
    expect(await found('unknown-variable', running(...opening, ...before, reading(name)))).toEqual([]);
  });

  test('a write that comes too late is not suggested', async () => {
    expect(await found('unknown-variable', running(...opening, reading('flag'), assign('Set', 'config.flag')))).toEqual(
      [],
    );
  });

  test('a write of nearly the same name that comes too late is reported, with no suggestion', async () => {
    expect(await found('unknown-variable', running(...opening, reading('isError'), assign('Set', 'iserror')))).toEqual([
      'isError',
    ]);
  });

  test('a ref where the word itself is the key', async () => {
    expect(
      await found('unknown-variable', running(...opening, getting('<Parameter ref="region"/>', 'config.region'))),
    ).toEqual(['region']);
  });
});

test('one of two branches that sets another name is found at its write', async () => {
  const branch = (name, variable) =>
    assign(name, variable).replace('</AssignMessage>', '<AssignVariable><Name>region</Name></AssignVariable>$&');
  const files = bundle({
    policies: [
      branch('One', 'backend_target'),
      branch('Two', 'backend_target_project'),
      reading('backend_target_project'),
    ],
    proxy: proxy(preFlow(step('One', 'a = 1'), step('Two', 'a != 1'), step('Read'))),
  });
  expect(await found('unknown-variable', files)).toEqual(['backend_target']);
});

test.each([
  ['["req_scope"].forEach(function (name) { context.setVariable(name, 1); });', 0],
  ['var all = { req_scope: 1 }; for (var name in all) context.setVariable(name, all[name]);', 0],
  ['function set(name) { context.setVariable(name, 1); } set("req_scope");', 0],
  ['["other"].forEach(function (name) { context.setVariable(name, 1); });', 1],
  ['print("req_scope");', 1],
])('after %j a read of req_scope has %i findings', async (code, amount) => {
  const write = assign('A', 'req_scopes', '<Value>a</Value>');
  const files = running(write, inlineScript('JS', code), assign('B', 'request.header.a', '<Ref>req_scope</Ref>'));
  expect((await lint(files)).filter(({ rule }) => rule === 'unknown-variable')).toHaveLength(amount);
});

const issuing = (scope) =>
  policyWith('OAuthV2', `<Operation>GenerateAccessToken</Operation><Scope>${scope}</Scope>`, 'Issue');

test("a token policy's Scope names a variable", async () => {
  expect(await found('unknown-variable', running(issuing('VISITOR')))).toEqual(['VISITOR']);
  expect(await found('unknown-variable', running(assign('Set', 'wanted'), issuing('wanted')))).toEqual([]);
  expect(await found('doubtful-value', running(issuing('read write')))).toEqual(['read write']);
});

test('a policy is not offered its own output', async () => {
  const check = policyWith(
    'VerifyJWT',
    '<Algorithm>RS256</Algorithm><PublicKey><Value ref="a"/></PublicKey><Issuer ref="jwt.issuer"/>',
    'Check',
  );
  expect(await found('unknown-variable', running(check))).toEqual(['jwt.issuer']);
});

test('a message speaks of shared flows only if they were read', async () => {
  const files = running(callout('Call', 'audit'), assign('Set', 'orderId'), reading('orderID'));
  const messageIn = async (all) => (await lint(all)).find(({ rule }) => rule === 'unknown-variable').message;
  expect(await messageIn(files)).toMatch(/^Nothing in this bundle sets/);
  expect(await messageIn({ ...files, ...sharedFlow('audit', [], []) })).toMatch(
    /^Nothing in this bundle or its shared flows sets/,
  );
});

describe('a guess is a name that can be set at that place', () => {
  const guessesFor = async (name, ...before) =>
    (await lint(running(...before, header('Read', `{${name}}`, LENIENT)))).flatMap(
      ({ suggestion }) => suggestion ?? [],
    );
  const VERIFY = policy('OAuthV2', 'Verify', '', '<Operation>VerifyAccessToken</Operation>');
  const CALLOUT = policy('ServiceCallout', 'Call').replace('<HTTP', '<Request variable="stockReq"/>$&');

  test.each([
    ['client_ip', [], ['client.ip']],
    ['accessToken', [], []],
    ['accessToken', [VERIFY], ['access_token']],
    ['jwt.claim.sub', [policy('DecodeJWT', 'P')], ['jwt.P.claim.sub']],
    ['ratelimit.Per-App.used.count', [policy('Quota', 'Daily')], []],
    ['ratelimit.Dialy.used.count', [policy('Quota', 'Daily')], ['ratelimit.Daily.used.count']],
    ['stockRes.content', [CALLOUT], []],
  ])('%s after %j', async (name, before, expected) => {
    expect(await guessesFor(name, ...before)).toEqual(expected);
  });

  test('a callout with no Response is told to keep its reply', async () => {
    const [{ message }] = await lint(running(CALLOUT, header('Read', '{stockRes.content}', LENIENT)));
    expect(message).toContain('Add <Response>stockRes</Response>');
  });
});

test("a Java callout may set a policy's family", async () => {
  expect(
    await briefs(running(policy('JavaCallout', 'J'), header('H', '{hmac.signature.hex}')), {
      off: ['missing-resource'],
    }),
  ).toEqual([]);
});

test('a conversion that nothing reads is named beside a read that nothing sets, with no guess', async () => {
  const convert = policyWith('XMLToJSON', '<OutputVariable>basket</OutputVariable><Format>google</Format>');
  const [finding, ...others] = await lint(running(convert, header('H', '{orderJson}', LENIENT)));
  expect([finding.message, finding.suggestion, others]).toEqual([expect.stringContaining('"basket"'), undefined, []]);
});

test('a typo for what an earlier AssignVariable of the same policy sets is found, and not for a later one', async () => {
  const [set, read] = [
    '<AssignVariable><Name>cartId</Name><Value>1</Value></AssignVariable>',
    '<AssignVariable><Name>copy</Name><Ref>cart_id</Ref></AssignVariable>',
  ];
  const suggestionsIn = async (body) =>
    (await lint(running(policyWith('AssignMessage', body)))).flatMap(({ suggestion }) => suggestion ?? []);
  expect(await suggestionsIn(set + read)).toEqual(['cartId']);
  expect(await suggestionsIn(read + set)).toEqual([]);
});

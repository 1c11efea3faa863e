import { assign, found, header, inlineScript, LENIENT, running } from '../support/flows.mjs';
import { briefs } from '../support/lint.mjs';
import { project, run } from '../support/project.mjs';
import { bundle, callout, policy, preFlow, proxy, sharedFlow, step, target } from '../support/xml.mjs';

const unknown = (files, options) => found('unknown-variable', files, options);
const reading = (name) => header('Read', `{${name}}`, LENIENT);
const KEY = policy('VerifyAPIKey', 'Key');

describe('unknown-variable', () => {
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
  ])('%s is a slip for %s', async (written, right) => {
    expect(await unknown(running(KEY, assign('Set', 'order.id'), reading(written)))).toEqual([
      `${written} -> ${right}`,
    ]);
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
    expect(
      await unknown({ ...calling, ...setting('other') }, { config: { external: { variables: ['ten*'] } } }),
    ).toEqual([]);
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

  test("a slip in a key of the bundle's property set", async () => {
    const files = { 'apiproxy/resources/properties/shop.properties': '# a\r\ntimeout = 5\r\n' };
    expect(await unknown({ ...files, ...running(reading('propertyset.shop.timeot')) })).toEqual([
      'propertyset.shop.timeot -> propertyset.shop.timeout',
    ]);
    expect(await unknown({ ...files, ...running(reading('propertyset.shop.host')) })).toEqual([]);
  });

  test('a slip in a fault variable is one finding, in a template too', async () => {
    expect(await briefs(running(reading('fault.nme')))).toEqual(['fault-variable: fault.nme -> fault.name']);
  });
});

describe('variable-order', () => {
  const order = (files) => found('variable-order', files);

  test.each([
    ['{tier}', ['tier']],
    ['{tier:none}', []],
    ['{target.url}', ['target.url']],
    ['{verifyapikey.Key.client_id}', ['verifyapikey.Key.client_id']],
    ['{message.content}', []],
  ])('%s before its writer', async (template, expected) => {
    expect(await order(running(header('Read', template), assign('Set', 'tier'), KEY))).toEqual(expected);
  });

  test('a message named response may be made early', async () => {
    const make = policy('AssignMessage', 'Make', '', '<AssignTo createNew="true" type="response">response</AssignTo>');
    expect(await order(running(make, reading('response.content')))).toEqual([]);
  });

  test('target.url counts only when set in the target', async () => {
    const policies = [assign('Set', 'target.url')];
    const route = '<RouteRule name="r"><TargetEndpoint>default</TargetEndpoint></RouteRule>';
    expect(await order(bundle({ policies, proxy: proxy(preFlow(step('Set')), route), target: target() }))).toEqual([
      'target.url',
    ]);
    expect(await order(bundle({ policies, proxy: proxy(route), target: target(preFlow(step('Set'))) }))).toEqual([]);
  });
});

test('a variable copied from a message may be a message', async () => {
  const copy = policy('AssignMessage', 'Copy', '', '<Copy source="saved"><Payload>true</Payload></Copy>');
  expect(await found('message-holds-text', running(assign('Set', 'saved'), copy))).toEqual(['saved']);
  expect(await found('message-holds-text', running(assign('Set', 'saved', '<Ref>request</Ref>'), copy))).toEqual([]);
});

test('explain tells of a built-in, corrects a guess, and lists the uses of any variable', () => {
  const cwd = project(running(assign('Set', 'tier'), reading('tier')));
  expect(run(cwd, ['explain', 'response.header.etag']).stdout).toMatch(
    /header of the response[^]*target's response flow/,
  );
  expect(run(cwd, ['explain', 'request.method'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"request.verb"'),
  });
  expect(run(cwd, ['explain', 'tier', '.']).stdout).toMatch(
    /set +apiproxy\/policies\/Set\.xml:1:\d+ +Set +proxy request\n +read +apiproxy\/policies\/Read\.xml/,
  );
  expect(run(cwd, ['explain', 'absent', '.']).status).toBe(2);
});

const ASK = policy('ServiceCallout', 'Ask', '', '<Response>stock</Response>');
const UNSEEN = callout('Call', 'elsewhere');

test.each([
  ['unknown-variable', [reading('x-request-id')], ['x-request-id -> request.header.x-request-id']],
  ['unknown-variable', [ASK, reading('Ask.content')], ['Ask.content -> stock.content']],
  [
    'unknown-variable',
    [policy('VerifyAPIKey', 'Key', 'enabled="false"'), reading('verifyapikey.Key.client_id')],
    ['verifyapikey.Key.client_id'],
  ],
  [
    'unknown-variable',
    [UNSEEN, KEY, reading('verifyapikey.Key2.client_id')],
    ['verifyapikey.Key2.client_id -> verifyapikey.Key.client_id'],
  ],
  ['unknown-variable', [UNSEEN, KEY, reading('verifyapikey.Other.client_id')], ['verifyapikey.Other.client_id']],
  ['unknown-variable', [UNSEEN, reading('verifyapikey.Other.client_id')], []],
  ['fault-variable', [UNSEEN, KEY, reading('oauthV2.Other.failed')], ['oauthV2.Other.failed']],
  ['fault-variable', [UNSEEN, KEY, reading('oauthV2.Other.failed'), header('Also', '{oauthV2.Key.failed}')], []],
  ['fault-variable', [UNSEEN, KEY, reading('oauthV2.Key2.failed')], ['oauthV2.Key2.failed -> oauthV2.Key.failed']],
  ['variable-order', [reading('developer.app.id'), KEY], ['developer.app.id']],
  ['variable-order', [KEY, reading('developer.app.id')], []],
  ['broken-template', [header('Id', 'createUuid()')], ['createUuid() -> {createUuid()}']],
])('%s, case %#', async (id, policies, expected) => {
  expect(await found(id, running(...policies))).toEqual(expected);
});

test('a template behind a test of its variable is not sure to fail', async () => {
  const files = bundle({
    policies: [header('Read', '{tenant}')],
    proxy: proxy(preFlow(step('Read', 'tenant != null'))),
  });
  expect(await unknown(files)).toEqual([]);
});

import { assign } from '../support/flows.mjs';
import { project, run, runJson } from '../support/project.mjs';
import {
  bundle,
  callout,
  condition,
  policy,
  preFlow,
  proxy,
  RESERVED,
  rule,
  rules,
  sharedFlow,
  step,
  target,
} from '../support/xml.mjs';

const flow = (name, when, request, response = '') =>
  `\n<Flow name="${name}"><Request>${request}</Request><Response>${response}</Response>${condition(when)}</Flow>`;
const plain = (...names) => names.map((name) => policy('AssignMessage', name));
const at = (basePath, text) => text.replace('<BasePath>/a<', `<BasePath>${basePath}<`);

const SHOP = {
  ...bundle({
    policies: [
      callout('Call-Auth', 'auth'),
      policy('RaiseFault', 'Not-Found'),
      assign('Mark', 'seen', '<Value>yes</Value>'),
      ...plain('Debug', 'Seen', 'Paged', 'Shape', 'Slow', 'Bad-Key', 'Timeout', 'Fallback', 'To-Backend'),
    ],
    proxy: at(
      '/shop',
      proxy(
        preFlow(
          step('Call-Auth'),
          step('Mark'),
          step('Debug', 'request.verb = "GET" and request.header.X-Debug = "1"'),
        ),
        `<Flows>${flow('order', 'proxy.pathsuffix MatchesPath "/orders/*" and request.verb = "GET"', step('Seen', 'seen = "yes"') + step('Paged', 'request.queryparam.page != null'), step('Shape') + step('Slow', 'response.status.code >= 300'))}${flow('rest', undefined, step('Not-Found'))}</Flows>`,
        rules(rule('key', 'oauthV2.Key.failed = true', step('Bad-Key'))),
        `<DefaultFaultRule>${step('Fallback')}</DefaultFaultRule>`,
        '<RouteRule name="main"><TargetEndpoint>default</TargetEndpoint></RouteRule>',
      ),
    ),
    target: target(
      preFlow(step('To-Backend')),
      rules(rule('slow', 'fault.name = "GatewayTimeout"', step('Timeout'))),
    ).replace('//example', '//user:Zq7hunter2@example'),
  }),
  ...sharedFlow('auth', [policy('VerifyAPIKey', 'Key')], [step('Key')]),
};
const shop = project(SHOP);
const stepsOf = (...args) =>
  runJson(shop, ['trace', ...args])
    .events.filter(({ kind }) => kind === 'step')
    .map((event) => [event.name, ...event.if].join(' if '));

test('the text shows each Step with its place, the Flow, the route and what is open', () => {
  const { status, stdout } = run(shop, ['trace', 'GET', '/shop/orders/42']);
  expect([status, stdout.replace(/(?<=\S) {2,}/g, ' | ')]).toEqual([
    0,
    `GET /shop/orders/42
apiproxy: proxies/default, base path /shop, path suffix "/orders/42"

Request, proxies/default
  PreFlow | apiproxy/proxies/default.xml:1
    Call-Auth (FlowCallout), calls auth | apiproxy/proxies/default.xml:1
      Key (VerifyAPIKey) | auth/sharedflowbundle/sharedflows/default.xml:1
    Mark (AssignMessage) | apiproxy/proxies/default.xml:1
    Debug (AssignMessage) | apiproxy/proxies/default.xml:1 | if request.header.X-Debug = "1"
  Flow "order" | apiproxy/proxies/default.xml:3
    Seen (AssignMessage) | apiproxy/proxies/default.xml:3
  RouteRule "main", to targets/default | apiproxy/proxies/default.xml:9

Request, targets/default
  PreFlow | apiproxy/targets/default.xml:1
    To-Backend (AssignMessage) | apiproxy/targets/default.xml:1
  Backend https://user:**********@example.com | apiproxy/targets/default.xml:4

Response, proxies/default
  Flow "order" | apiproxy/proxies/default.xml:3
    Shape (AssignMessage) | apiproxy/proxies/default.xml:3
    Slow (AssignMessage) | apiproxy/proxies/default.xml:3 | if response.status.code >= 300

To settle an "if", add -H 'name: value' or --set variable=value.
`,
  ]);
});

test('headers, the query and --set settle what was open', () => {
  expect(stepsOf('get', '/shop/orders/42?page=2', '-H', 'x-debug: 1', '--set', 'response.status.code=302')).toEqual(
    'Call-Auth Key Mark Debug Seen Paged To-Backend Shape Slow'.split(' '),
  );
  expect(
    stepsOf('GET', '/shop/orders/42', '-H', 'X-Debug:', '--set', 'response.status.code=200', '--set', 'seen=null'),
  ).toEqual('Call-Auth Key Mark To-Backend Shape'.split(' '));
});

test('a certain RaiseFault goes on through the fault rules', () => {
  expect(stepsOf('PUT', '/shop/orders/42')).toEqual(['Call-Auth', 'Key', 'Mark', 'Not-Found', 'Fallback']);
});

test('--fault starts at the rules of the endpoint where the fault arises', () => {
  expect(stepsOf('GET', '/shop/orders/1', '--fault', 'InvalidApiKey')).toEqual(['Bad-Key']);
  expect(stepsOf('GET', '/shop/orders/1', '--fault', 'GatewayTimeout')).toEqual([
    'Timeout',
    "Fallback if Apigee runs it after a target's rule",
  ]);
  expect(run(shop, ['trace', 'GET', '/shop/orders/1', '--fault', 'InvalidApiKy']).stderr).toContain(
    'Did you mean "InvalidApiKey"',
  );
});

describe('the proxy is chosen by its base path', () => {
  const folder = project(
    Object.assign(
      {},
      ...['/shop', '/shop/v2', '/*/v3', '/twin', '/twin/'].map((path, index) =>
        bundle({ root: `${index}/apiproxy`, proxy: at(path, proxy()) }),
      ),
    ),
  );

  test.each([
    ['/shop', '/shop', ''],
    ['/shop/v21', '/shop', '/v21'],
    ['https://example.com/shop/v2/a/', '/shop/v2', '/a/'],
    ['/shop/v3', '/*/v3', ''],
  ])('%s goes to %s', (path, basePath, pathSuffix) => {
    expect(runJson(folder, ['trace', 'GET', path])).toMatchObject({ status: 0, basePath, pathSuffix });
  });

  test.each([
    [['GET', '/shopping'], /no base path matches \/shopping[^]*\/shop\/v2 +1\/apiproxy/],
    [['GET', '/twin/a'], /2 proxies take[^]*3\/apiproxy[^]*4\/apiproxy/],
    [['GET', 'shop'], /starts with a slash/],
    [['GET', '/shop', '-H', 'accept'], /-H 'name: value'/],
  ])('%j is refused', (args, words) => {
    expect(run(folder, ['trace', ...args])).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(words),
    });
  });
});

test('a folder named trace is still linted', () => {
  const folder = project({ ...SHOP, 'trace/a.xml': RESERVED, 'more/b.xml': RESERVED });
  expect(runJson(folder, ['trace']).findings).toHaveLength(1);
  expect(runJson(folder, ['--quiet', 'trace', 'more', `${folder}/more`]).findings).toHaveLength(2);
  expect(runJson(folder, ['trace', 'GET', '/shop']).basePath).toBe('/shop');
});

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
    if request.header.X-Debug = "1"
      Debug (AssignMessage) | apiproxy/proxies/default.xml:1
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
    if response.status.code >= 300
      Slow (AssignMessage) | apiproxy/proxies/default.xml:3

To settle the most, add:
  -H 'x-debug: <value>' | 1 line
  --set response.status.code=<value> | 1 line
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

describe('what Apigee does unasked', () => {
  const ROUTE = '<RouteRule name="main"><TargetEndpoint>default</TargetEndpoint></RouteRule>';
  const onWayBack = (...steps) => `<PostFlow><Response>${steps.join('')}</Response></PostFlow>`;
  /** Each Step, backend and fault, with a ? where it is not certain. */
  const traced = (files, ...args) =>
    runJson(project(files), ['trace', ...args])
      .events.filter(({ kind }) => kind !== 'flow' && kind !== 'route')
      .map(({ kind, name, if: open }) => (kind === 'step' ? name : kind) + (open.length > 0 ? '?' : ''))
      .join(' ');
  const routed = (policies, parts, ofTarget = '') =>
    bundle({ policies: [...policies, ...plain('A', 'B', 'C')], proxy: proxy(parts, ROUTE), target: target(ofTarget) });

  test('a CORS policy answers a preflight', () => {
    const files = (body) =>
      routed([policy('CORS', 'Cors', '', body)], preFlow(step('Cors'), step('A')) + onWayBack(step('B')));
    expect(traced(files(''), 'OPTIONS', '/a')).toBe('Cors answer B');
    expect(traced(files(''), 'GET', '/a')).toBe('Cors A backend B');
    expect(traced(files('<GeneratePreflightResponse>false</GeneratePreflightResponse>'), 'OPTIONS', '/a')).toBe(
      'Cors A backend B',
    );
  });

  test("a cache hit goes on after the cache's other Step", () => {
    const files = routed(
      [policy('ResponseCache', 'Keep')],
      preFlow(step('Keep'), step('A')) + onWayBack(step('B'), step('Keep'), step('C')),
    );
    expect(traced(files, 'GET', '/a', '--set', 'responsecache.Keep.cachehit=true')).toBe('Keep answer C');
    expect(traced(files, 'GET', '/a')).toBe('Keep answer? A? backend? B? Keep? C');
  });

  test("a backend's 500 is a fault, unless it is a success code", () => {
    const files = routed(
      [],
      onWayBack(step('A'), step('C', 'response.status.code = 500')),
      rules(rule('r', 'response.status.code = 500', step('B'))),
    );
    expect(traced(files, 'GET', '/a', '--set', 'response.status.code=500')).toBe('backend fault B');
    expect(traced(files, 'GET', '/a')).toBe('backend A');
    const path = 'apiproxy/targets/default.xml';
    const lenient = {
      ...files,
      [path]: files[path].replace(
        '</URL>',
        '$&<Properties><Property name="success.codes">2xx,5xx</Property></Properties>',
      ),
    };
    expect(traced(lenient, 'GET', '/a', '--set', 'response.status.code=500')).toBe('backend A C');
  });

  test('unread code, an include and a flow hook may set a parameter, and are named', () => {
    const tested = step('A', 'request.queryparam.q = null');
    const hooked = {
      'edge.json': '{ "envConfig": { "e": { "flowhooks": [{ "name": "PreProxyFlowHook", "sharedFlow": "h" }] } } }',
    };
    expect(traced(routed([], preFlow(tested)), 'GET', '/a')).toBe('A backend');
    expect(traced(routed([callout('Call', 'absent')], preFlow(step('Call'), tested)), 'GET', '/a')).toBe(
      'Call A? backend',
    );
    expect(traced(routed([], `[% include 'x.xml' %]${preFlow(tested)}`), 'GET', '/a')).toBe('unread A? backend');
    expect(traced({ ...routed([], preFlow(tested)), ...hooked }, 'GET', '/a')).toBe('unread A? backend');
  });

  test.each([
    ['request.header.x = "a"', ['-H', 'x: a', '-H', 'x: b'], 'A'],
    ['request.header.x.2 = "b"', ['-H', 'x: a, b'], 'A'],
    ['request.formparam.f = "a b"', ['-d', 'e=1', '-d', 'f=a+b'], 'A'],
    ['request.formparam.f = null', [], 'A?'],
    ['proxy.name = "default"', [], 'A'],
    ['request.queryparam.absent &lt; 5', [], 'A'],
    ['request.queryparam.absent > 5', [], 'A?'],
    ['request.queryparam.n > "10"', [], 'A'],
    ['request.queryparam.n > 10', [], 'A?'],
    ['request.queryparam.n > 1', [], 'A'],
    ['response.status.code = 200.0d', ['--set', 'response.status.code=200'], 'A'],
  ])('%s with %j gives %s', (when, args, expected) => {
    expect(traced(routed([], preFlow(step('A', when))), 'POST', '/a?n=9', ...args)).toBe(`${expected} backend`);
  });

  test("a FlowCallout's parameter holds in its shared flow", () => {
    const calling = callout('Call', 'f').replace(
      '<Shared',
      '<Parameters><Parameter name="mode">strict</Parameter></Parameters>$&',
    );
    const shared = sharedFlow('f', plain('Strict', 'Lax'), [
      step('Strict', 'mode = "strict"'),
      step('Lax', 'mode = "lax"'),
    ]);
    expect(traced({ ...routed([calling], preFlow(step('Call'))), ...shared }, 'GET', '/a')).toBe('Call Strict backend');
  });

  test('a wildcard in the base path is not in request.path, and config.json may give the base path', () => {
    const files = bundle({
      policies: plain('A'),
      proxy: at('/*/x', proxy(preFlow(step('A', 'request.path = "/blue/x"')))),
    });
    expect(traced(files, 'GET', '/blue/x')).toBe('A');
    const tokens = [{ xpath: '//BasePath', value: '/blue/x/y' }];
    const config = JSON.stringify({
      configurations: [{ name: 'e', policies: [], targets: [], proxies: [{ name: 'default.xml', tokens }] }],
    });
    expect(runJson(project({ ...files, 'config.json': config }), ['trace', 'GET', '/blue/x/y/z'])).toMatchObject({
      basePath: '/blue/x/y',
      pathSuffix: '/z',
    });
  });

  test.each(['<Path>/inner</Path>', '<APIProxy>two</APIProxy><ProxyEndpoint>default</ProxyEndpoint>'])(
    'a proxy chained by %s is followed',
    (address) => {
      const outer = {
        ...routed([], onWayBack(step('A'))),
        'apiproxy/targets/default.xml': `<TargetEndpoint name="default"><LocalTargetConnection>${address}</LocalTargetConnection></TargetEndpoint>`,
      };
      const inner = bundle({
        root: 'two/apiproxy',
        policies: plain('Inner'),
        proxy: at('/inner', proxy(preFlow(step('Inner', 'proxy.pathsuffix = "/b"')))),
      });
      expect(traced({ ...outer, ...inner }, 'GET', '/a/b')).toBe('backend Inner A');
      expect(run(project(outer), ['trace', 'GET', '/a/b']).stdout).toContain('not followed');
    },
  );

  test('8,000 Flows get an answer', () => {
    const flows = Array.from({ length: 8000 }, (_, index) => flow(index, `proxy.pathsuffix = "/${index}"`, step('A')));
    expect(traced(routed([], `<Flows>${flows.join('')}</Flows>`), 'GET', '/a/7999')).toBe('A backend');
  });

  test('no line is wider than the terminal', () => {
    const long = Array.from({ length: 12 }, (_, index) => `request.header.h${index} = "a"`).join(' or ');
    const { stdout } = run(project(routed([], preFlow(step('A', long)))), ['trace', 'GET', '/a'], {
      env: { COLUMNS: '60' },
    });
    expect(stdout).toContain('request.header.h11');
    expect(stdout.split('\n').filter(({ length }) => length > 60)).toEqual([]);
  });
});

test('a backend is not stated as certain where a Step sets target.url', () => {
  const files = bundle({
    policies: [assign('Move', 'target.url', '<Value>https://other.example.com</Value>')],
    proxy: proxy('<RouteRule name="r"><TargetEndpoint>default</TargetEndpoint></RouteRule>'),
    target: target(preFlow(step('Move'))),
  });
  expect(run(project(files), ['trace', 'GET', '/a']).stdout).toContain('unless Move sets another target.url');
});

test('no option is advised for a variable whose value is given', () => {
  const files = bundle({ policies: plain('Big'), proxy: proxy(preFlow(step('Big', 'request.queryparam.n > 9'))) });
  const { stdout } = run(project(files), ['trace', 'GET', '/a?n=10']);
  expect(stdout).toContain('if request.queryparam.n > 9');
  expect(stdout).not.toContain('To settle');
});

import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { project, run, runJson, write } from '../support/project.mjs';
import {
  bundle,
  callout,
  condition,
  policy,
  preFlow,
  proxy,
  RESERVED,
  sharedFlow,
  step,
  target,
} from '../support/xml.mjs';

const ROUTE = '<RouteRule name="r"><TargetEndpoint>default</TargetEndpoint></RouteRule>';
const on = (verb, pattern) => `proxy.pathsuffix MatchesPath "${pattern}" and request.verb = "${verb}"`;
const flow = (when, steps = '') => `\n<Flow name="f"><Request>${steps}</Request>${condition(when)}</Flow>`;
const flows = (...list) => `<Flows>${list.join('')}</Flows>`;
const raising = (name, status) =>
  policy('RaiseFault', name, '', `<FaultResponse><Set><StatusCode>${status}</StatusCode></Set></FaultResponse>`);
const KEY = step('Key');
const POLICIES = [
  policy('VerifyAPIKey', 'Key'),
  policy('VerifyAPIKey', 'Other'),
  policy('VerifyAPIKey', 'Lenient', 'continueOnError="true"'),
  policy('VerifyAPIKey', 'Off', 'enabled="false"'),
  raising('Missing', 404),
  raising('Deny', 401),
  callout('Absent', 'absent'),
  callout('Auth', 'auth'),
];
const shop = (...parts) => ({
  ...bundle({ policies: POLICIES, proxy: proxy(...parts, ROUTE), target: target() }),
  ...sharedFlow('auth', [policy('VerifyAPIKey', 'Inner')], [step('Inner')]),
});
const answering = (steps) =>
  bundle({ policies: POLICIES, proxy: proxy(`<PreFlow><Response>${steps}</Response></PreFlow>`) });
const ORDERS = flows(
  flow(on('GET', '/orders/*'), KEY),
  flow(on('PUT', '/orders/*'), KEY),
  flow(on('GET', '/ping')),
  flow(undefined, step('Missing')),
);

test('the table has a row for each outcome, and the first that matches wins', () => {
  const cwd = project(shop(ORDERS));
  expect(run(cwd, ['routes'])).toEqual({
    status: 0,
    stderr: '',
    stdout: `apiproxy: proxies/default, base path /a
  VERBS    PATHS      CHECKS  ENDS AT
  GET PUT  /orders/*  Key     target default
  GET      /ping      none    target default
  any      any other  -       fault 404

The first row that matches wins. Flow hooks are not seen, nor what a script or the backend checks.
`,
  });
  const [endpoint] = runJson(cwd, ['routes']).endpoints;
  expect(endpoint).toMatchObject({ bundle: 'apiproxy', endpoint: 'proxies/default', basePath: '/a' });
  expect([endpoint.routes[0], endpoint.routes[2]]).toEqual([
    {
      verbs: ['GET', 'PUT'],
      paths: ['/orders/*'],
      file: 'apiproxy/proxies/default.xml',
      line: 2,
      access: 'checked',
      checks: ['Key'],
      end: { kind: 'target', name: 'default' },
    },
    {
      verbs: [],
      paths: [],
      file: 'apiproxy/proxies/default.xml',
      line: 5,
      access: 'none',
      checks: [],
      end: { kind: 'fault', status: 404 },
    },
  ]);
  expect(run(cwd, ['-f', 'html']).stdout).toMatch(/Routes below \/a.*<td>GET PUT<\/td>/);
});

test.each([
  ['a shared flow', [step('Auth')], { access: 'checked', checks: ['Inner'] }],
  ['an absent shared flow', [step('Absent')], { access: 'unknown', unread: ['shared flow absent'] }],
  ['an absent shared flow beside a check', [step('Absent'), KEY], { access: 'checked' }],
  ['an include', ["[% include 'auth.xml' %]"], { access: 'unknown' }],
  [
    'a Condition on a header',
    [step('Key', 'request.header.a = "1"')],
    { access: 'conditional', conditions: ['request.header.a = "1"'] },
  ],
  ['a Condition that cannot be read', [step('Key', 'a ===')], { access: 'unknown' }],
  [
    'one of two checks',
    [step('Key', 'a = 1'), step('Other', 'a != 1')],
    { access: 'checked', checks: ['Key', 'Other'], eitherOr: true },
  ],
  [
    'a second check after a failure',
    [step('Lenient'), step('Other', 'oauthV2.Lenient.failed = true')],
    { access: 'checked' },
  ],
  ['an ignored failure', [step('Lenient')], { access: 'ignored', checks: ['Lenient'] }],
  [
    "a test of the policy's fault",
    [step('Lenient'), step('Deny', 'oauthV2.Lenient.fault.name != null')],
    { access: 'checked' },
  ],
  [
    'a test of its output',
    [step('Lenient'), step('Deny', 'verifyapikey.Lenient.client_id != expected')],
    { access: 'checked' },
  ],
  ['a disabled check', [step('Off')], { access: 'none', disabled: ['Off'] }],
  ['a 401 of its own', [step('Deny', 'request.header.a = null')], { access: 'none', refusals: ['Deny'] }],
])('%s', (_, steps, expected) => {
  expect(runJson(project(shop(preFlow(...steps))), ['routes']).endpoints[0].routes).toMatchObject([expected]);
});

test("secrets stay hidden, and users' text stays text in Markdown", () => {
  const when = 'request.header.x-api-key != "Zq7hunter2Xk9" and proxy.pathsuffix = "/&lt;b>|[a](b)@you"';
  const cwd = project(shop(preFlow(step('Key', when))));
  for (const format of ['text', 'json', 'markdown'])
    expect(run(cwd, ['routes', '-f', format]).stdout).toMatch(/^(?![^]*hunter)[^]*x-api-key/);
  expect(run(cwd, ['routes', '-f', 'markdown']).stdout).toContain(String.raw`| any | /\<b\>\|\[a\](b)@&#8288;you |`);
});

test('too many Flows give one unknown row', () => {
  const many = Array.from({ length: 3000 }, (_, index) => flow(on('GET', `/${index}`), KEY));
  expect(runJson(project(shop(flows(...many))), ['routes']).endpoints[0].routes).toMatchObject([{ access: 'unknown' }]);
});

test('a folder named routes is still linted', () => {
  const cwd = project({ ...shop(), 'routes/a.xml': RESERVED });
  expect(runJson(cwd, ['routes']).findings).toHaveLength(1);
  expect(runJson(cwd, ['routes', '.']).endpoints).toHaveLength(1);
});

test('a value that looks like a key is hidden under any header name', () => {
  const bypass = step('Key', 'request.header.x-internal != "9f8e7d6c5b4a39281706f5e4d3c2b1a0"');
  const { stdout } = run(project(shop(preFlow(bypass))), ['routes', '-f', 'markdown']);
  expect(stdout).toContain('x-internal');
  expect(stdout).not.toContain('9f8e7d6c');
});

test('a check in the response counts only where no backend was called before it', () => {
  const accessIn = (files) => runJson(project(files), ['routes']).endpoints[0].routes.map(({ access }) => access);
  expect(accessIn(answering(KEY))).toEqual(['checked']);
  expect(accessIn(shop(`<PreFlow><Response>${KEY}</Response></PreFlow>`))).toEqual(['none']);
});

describe('--since', () => {
  const git = (cwd, ...args) =>
    spawnSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.com', ...args], { cwd });
  function changed(before, after) {
    const cwd = project(before);
    for (const args of [
      ['init', '-q'],
      ['add', '.'],
      ['commit', '-qm', 'a'],
    ])
      git(cwd, ...args);
    for (const name of Object.keys(before)) fs.rmSync(path.join(cwd, name));
    return write(cwd, after);
  }
  const since = (before, after) => runJson(changed(before, after), ['routes', '--since', 'HEAD']);
  const moved = (files) => Object.fromEntries(Object.entries(files).map(([name, text]) => [`moved/${name}`, text]));
  const ALL = shop(preFlow(KEY));
  const second = (...parts) => ({
    'apiproxy/proxies/admin.xml': proxy(...parts, ROUTE)
      .replace('"default"', '"admin"')
      .replace('>/a<', '>/a/admin<'),
  });
  const opening = (...openRoutes) => ({ 'policy-lint.config.json': JSON.stringify({ openRoutes }) });
  const BUT_DOCS = shop(preFlow(step('Key', 'not (proxy.pathsuffix MatchesPath "/docs/**")')));

  test.each([
    ['a check that is removed', ALL, shop(), 1],
    ['a check that is disabled', ALL, shop(preFlow(step('Off'))), 1],
    ['a check that becomes conditional', ALL, shop(preFlow(step('Key', 'request.header.a = null'))), 1],
    ['a check that a URI now skips', ALL, shop(preFlow(step('Key', 'request.uri != "/a/admin"'))), 1],
    ['a failure that is now ignored', ALL, shop(preFlow(step('Lenient'))), 1],
    [
      'a check that leaves a shared flow',
      shop(preFlow(step('Auth'))),
      { ...shop(preFlow(step('Auth'))), ...sharedFlow('auth', [], []) },
      1,
    ],
    ['a new open endpoint below a checked one', ALL, { ...ALL, ...second() }, 1],
    ['a checked endpoint that goes from below an open one', { ...shop(), ...second(preFlow(KEY)) }, shop(), 1],
    ['a bundle that moves and loses its check', ALL, moved(shop()), 1],
    ['a path that opens', ALL, BUT_DOCS, 1],
    ['a path that opens, with a part under openRoutes', ALL, { ...BUT_DOCS, ...opening('* /a/docs/*') }, 1],
    ['a path that opens under openRoutes', ALL, { ...BUT_DOCS, ...opening('* /a/docs/**') }, 0],
    ['a health path that opens', ALL, shop(preFlow(step('Key', `not (${on('GET', '/ping')})`))), 0],
    ['a renamed check', ALL, shop(preFlow(step('Other'))), 0],
    ['a check that moves out of view', ALL, shop(preFlow(step('Absent'))), 0],
    ['a request that is now refused', ALL, shop(preFlow(step('Missing'))), 0],
    ['a new check', shop(), ALL, 0],
  ])('%s', (_, before, after, status) => {
    const result = since(before, after);
    expect([result.status, result.changes.length > 0, result.changes.some(({ losesCheck }) => losesCheck)]).toEqual([
      status,
      true,
      status === 1,
    ]);
  });

  const CHAINED = {
    ...shop(),
    'apiproxy/targets/default.xml':
      '<TargetEndpoint name="default"><LocalTargetConnection><Path>/inner</Path></LocalTargetConnection></TargetEndpoint>',
  };
  test.each([
    ['a check that moves out of view', ALL, shop(preFlow(step('Absent'))), 'may now be served unchecked'],
    ['an unread shared flow that goes', shop(preFlow(step('Absent'))), shop(), 'may now be served unchecked'],
    ['a refusal that goes', shop(preFlow(step('Missing'))), shop(), 'may now be served unchecked'],
    ['a check that leaves a proxy with no backend', answering(KEY), answering(''), 'may now be served unchecked'],
    ['a chained proxy that is bypassed', CHAINED, shop(), 'may now be served unchecked'],
    ['a loss under openRoutes', ALL, { ...shop(), ...opening('* **') }, 'loses its check, which "openRoutes" allows'],
    ['a new check', shop(), ALL, 'no request to a backend loses its check'],
  ])('the verdict on %s claims no more than is known', (_, before, after, words) => {
    const { status, stdout } = run(changed(before, after), ['routes', '--since', 'HEAD']);
    expect([status, stdout.replaceAll('\n', ' ')]).toEqual([0, expect.stringContaining(words)]);
  });

  test('paths with no proxy in a revision are not passed in silence', () => {
    const cwd = changed(ALL, moved(shop()));
    expect(run(cwd, ['routes', '--since', 'HEAD', 'moved']).stderr).toContain('held no proxy at HEAD');
    const flowOnly = sharedFlow('auth', [], []);
    expect(run(changed(flowOnly, flowOnly), ['routes', '--since', 'HEAD'])).toMatchObject({ status: 2, stdout: '' });
  });

  test('an entry of openRoutes with no verb is explained', () => {
    expect(run(project({ ...ALL, ...opening('/a/ping') }), ['routes']).stderr).toContain(
      'must be a verb or *, and a path',
    );
  });

  test('a check or a bundle that only moves is no change', () => {
    expect(since(ALL, moved(shop(flows(flow(undefined, KEY)))))).toMatchObject({ status: 0, changes: [] });
  });

  test('the text names the rows that differ', () => {
    const cwd = changed(shop(ORDERS), shop(ORDERS.replace(KEY, '')));
    expect(run(cwd, ['routes', '--since', 'HEAD']).stdout).toMatch(
      /\n {2}GET +\/orders\/\* +Key, to target default +LOSES ITS CHECK: none, to target default\n\n1 row changed since HEAD/,
    );
  });

  test('a bad ref, a shallow clone and no repository each get a message', () => {
    const cwd = changed(ALL, ALL);
    git(cwd, 'commit', '--allow-empty', '-qm', 'b');
    git(cwd, 'clone', '-q', '--depth=1', `file://${cwd}`, 'shallow');
    const refusal = (folder, ref, words) =>
      expect(run(folder, ['routes', `--since=${ref}`])).toMatchObject({
        status: 2,
        stdout: '',
        stderr: expect.stringContaining(words),
      });
    refusal(cwd, 'absent', 'knows no commit "absent"');
    refusal(cwd, '--output=written', 'knows no commit');
    refusal(path.join(cwd, 'shallow'), 'HEAD~1', 'shallow clone');
    refusal(project(ALL), 'HEAD', 'needs a git repository');
    expect(fs.existsSync(path.join(cwd, 'written'))).toBe(false);
  });
});

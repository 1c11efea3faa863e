import { editorOn } from '../../support/editor.mjs';
import { briefs, lint } from '../../support/lint.mjs';
import { project, run, runJson } from '../../support/project.mjs';
import { bundle, policy, proxy, sharedFlow, step, target } from '../../support/xml.mjs';

const SECRET = 'k9Zq7Lm2Xw4';
const BUNDLE = bundle({
  proxy: proxy('<RouteRule name="r"><TargetEndpoint>default</TargetEndpoint></RouteRule>'),
  target: target(),
});
const entry = (xpath, name = 'default.xml') => ({ name, tokens: [{ xpath, value: SECRET }] });
const configuration = (name, ...targets) => ({ name, policies: [], proxies: [], targets });
const built = (...configurations) => ({ ...BUNDLE, 'config.json': JSON.stringify({ configurations }) });
const withXPath = (xpath) => built(configuration('prod', entry(xpath)));

test.each([
  ['an XPath that matches', withXPath("/TargetEndpoint[@name='default']//URL/text()"), []],
  ['an attribute', withXPath('/*/@name'), []],
  ['another letter case', withXPath('//url'), ['//url']],
  ['a malformed XPath', withXPath('//URL['), ['//URL[']],
  ['a wrong file name', built(configuration('prod', entry('//URL', 'Default.xml'))), ['Default.xml -> default.xml']],
  [
    'one mistake in two configurations',
    built(configuration('a', entry('/x')), configuration('b', entry('/x'))),
    ['/x'],
  ],
  ['a repeated entry', built(configuration('a', entry('//URL'), entry('//URL'))), ['default.xml']],
  ['a repeated configuration', built(configuration('a'), configuration('a')), ['a']],
  ['a missing list', built({ name: 'a', targets: [] }), ['a']],
  [
    'an element that a fragment may add',
    { ...withXPath('//Step'), 'apiproxy/targets/default.xml': target('#checks#') },
    [],
  ],
  [
    'a profile with no configuration',
    {
      ...withXPath('//URL'),
      'pom.xml':
        '<project><profiles><profile><properties><apigee.profile>test</apigee.profile></properties></profile></profiles></project>',
    },
    ['['],
  ],
  [
    'comments and a byte-order mark',
    { ...BUNDLE, 'config.json': `\ufeff// ours\n${withXPath('/x')['config.json']}` },
    ['/x'],
  ],
  ["another tool's file", { ...BUNDLE, 'config.json': '{ "configurations": [ broken' }, []],
])('%s', async (_name, files, expected) => {
  expect(await briefs(files)).toEqual(expected.map((text) => `build-config: ${text}`));
});

test('a wrong value is a placeholder if any configuration replaces it', async () => {
  const standIn = { 'apiproxy/targets/default.xml': target().replace('https://example.com', 'fill me in') };
  expect(await briefs({ ...withXPath('//URL'), ...standIn })).toEqual([]);
  expect(await briefs({ ...built(configuration('a', entry('//URL')), configuration('b')), ...standIn })).toEqual([]);
  expect(await briefs({ ...built(configuration('b')), ...standIn })).toEqual(['doubtful-value: fill me in']);
});

test.each(['text', 'json', 'html', 'sarif'])('no value shows in the %s report, even of a broken file', (format) => {
  const sound = withXPath('/x');
  for (const text of [sound['config.json'], sound['config.json'].replace(`"${SECRET}"`, `"a"${SECRET}"`)]) {
    const { stdout } = run(project({ ...sound, 'config.json': text }), ['-f', format]);
    expect(stdout).toContain('config.json');
    expect(stdout).not.toContain(SECRET);
  }
});

test('the file is reported when it or its whole bundle is asked for, and a baseline hides it', () => {
  const folder = project(withXPath('/x'));
  const amount = (...args) => runJson(folder, args).findings.length;
  expect([amount('config.json'), amount('apiproxy'), amount('apiproxy/targets/default.xml')]).toEqual([1, 1, 0]);
  run(folder, ['--write-baseline', 'known.json']);
  expect(amount('--baseline', 'known.json')).toBe(0);
});

test('the language server follows its unsaved text', async () => {
  const editor = await editorOn(withXPath('//URL'));
  expect(await editor.check('config.json', withXPath('/x')['config.json'])).toMatchObject([{ code: 'build-config' }]);
});

const TOKEN = '{"xpath": "//URL", "value": "https://a.example"}';
const entryWith = (tokens = TOKEN, name = 'default.xml') => `{"name": "${name}", "tokens": [${tokens}]}`;
const configWith = (entries = entryWith(), lists = '"proxies": [],') =>
  `{"configurations": [{"name": "prod", ${lists} "targets": [${entries}]}]}`;
const configOf = (...xpaths) =>
  configWith(entryWith(xpaths.map((xpath) => JSON.stringify({ xpath, value: 'v' })).join(',\n')));
const pom = (version, more = '') =>
  `<project>${more}<build><plugins><plugin><artifactId>apigee-edge-maven-plugin</artifactId><version>${version}</version></plugin></plugins></build></project>`;
const messagesOf = async (files) => (await lint({ ...BUNDLE, ...files })).map(({ message }) => message);
const saying = (text) => (text === undefined ? [] : [expect.stringContaining(text)]);

test.each([
  ['bare words and single quotes', configWith(entryWith("{xpath: '//URL', value: https}")), undefined],
  ['= and ;', configWith(entryWith('{"xpath" => "//URL"; "value" = "v"}')), undefined],
  ['three kinds of comment', `# a\n// b\n/* c */${configWith()}`, undefined],
  [
    'a dead XPath under bare keys',
    "{configurations: [{name: a, proxies: [], targets: [{name: 'default.xml', tokens: [{xpath: '/x', value: v}]}]}]}",
    'matches nothing',
  ],
  ['a comment at the end', `${configWith()} // done`, 'a comment follows the end'],
  ['a spare comma in an object', configWith(entryWith(TOKEN.replace('}', ',}'))), 'one too many'],
  ['a missing comma', configWith(entryWith(TOKEN + TOKEN)), 'a comma is missing'],
  ['a spare comma among tokens', configWith(entryWith(`${TOKEN},`)), 'reads a null'],
  ['a spare comma that the plugin never reaches', configWith(`${entryWith()},`), undefined],
  ['a spare comma that it reaches', configWith(`,${entryWith()}`), 'reads a null'],
  ['no tokens', configWith(entryWith().replace('tokens', 'token')), 'does not take "token" for "tokens"'],
  ['no name', configWith('{"tokens": []}'), 'no "name"'],
  ['no xpath', configWith(entryWith('{"value": "v"}')), 'no "xpath"'],
  ['no value', configWith(entryWith('{"xpath": "//URL"}')), 'Maven empties'],
  ['an object for a list', configWith(entryWith(), '"proxies": {},'), 'needs a list'],
  ['a misspelt list', configWith(entryWith(), '"proxy": [],'), 'does not take "proxy" for "proxies"'],
  ['an XPath that gives a number', configOf('count(//URL)'), 'selects nodes'],
  ['a function of XPath 2.0', configOf("//URL[ends-with(., 'm')]"), 'selects nodes'],
  ['a file name without .xml', configWith(entryWith(TOKEN, 'default')), 'Did you mean "default.xml"?'],
  ['an unrelated file name', configWith(entryWith(TOKEN, 'orders.xml')), 'values. That folder has "default.xml".'],
])('config.json with %s', async (_name, text, expected) => {
  expect(await messagesOf({ 'config.json': text })).toEqual(saying(expected));
});

test.each([
  ['1.1.7', pom('1.1.7'), 'build fails. Add'],
  ['1.2', pom('1.2'), undefined],
  ['2.5.2', pom('2.5.2'), 'build fails. Add'],
  ['a property', pom('${v}', '<properties><v>1.3.4</v></properties>'), undefined],
  ["its parent's", '<project><parent><relativePath>shared.xml</relativePath></parent></project>', undefined],
  ['unknown', pom('${v}'), 'unless the deploy plugin is of version 1.2 to 1.3.4'],
])('an absent list where the version is %s', async (_name, text, expected) => {
  const files = { 'config.json': configWith(entryWith(), ''), 'pom.xml': text, 'shared.xml': pom('1.3.0') };
  expect(await messagesOf(files)).toEqual(saying(expected));
});

test.each([
  ['1.3.4', []],
  ['2.0.0', ['build-config: default.xml']],
])('a sharedflows entry under version %s', async (version, expected) => {
  const entry = entryWith('{"xpath": "/SharedFlow/@name", "value": "v"}');
  const files = {
    ...sharedFlow('auth', [policy('VerifyAPIKey', 'P', '', '<APIKey ref="request.header.key"/>')], [step('P')]),
    'auth/pom.xml': pom(version),
    'auth/config.json': `{"configurations": [{"name": "a", "policies": [], "sharedflows": [${entry}]}]}`,
  };
  expect(await briefs(files)).toEqual(expected);
});

test.each([
  ['/TargetEndpoint/Description/Body/@id', undefined],
  ["//*[name() = 's:Body']", undefined],
  ['/TargetEndpoint/Description/s:Body', 'matches nothing'],
])('%s on elements with a prefix', async (xpath, expected) => {
  const files = {
    ...BUNDLE,
    'apiproxy/targets/default.xml': target('<Description><s:Body xmlns:s="urn:s" s:id="1"/></Description>'),
    'config.json': configOf(xpath),
  };
  const findings = (await lint(files)).filter(({ rule }) => rule === 'build-config');
  expect(findings.map(({ message }) => message)).toEqual(saying(expected));
});

const ENDLESS = `${'//*['.repeat(30)}//*${']'.repeat(30)}`;
const HUGE = ' '.repeat(6 * 2 ** 20);

test.each([
  ['config.json', 'an XPath on line 2 would take too much work', configOf('//URL', ENDLESS)],
  ['config.json', 'would take too much work', configOf(`/*${'/*/..'.repeat(3)}${'//*/ancestor::*'.repeat(40)}`)],
  ['config.json', 'and 1993 more would take too much work', configOf(...Array(2000).fill(ENDLESS))],
  ['config.json', 'could not be evaluated', configOf('//comment()')],
  ['config.json', 'template', configWith('{% if a %}{% endif %}')],
  ['config.json', 'it is empty', ''],
  ['config.json', '5 MiB', HUGE],
  ['edge.json', '5 MiB', HUGE],
  ['edge.json', 'nested too deeply', '['.repeat(100_000)],
  ['config/env/a/kvms.json', 'not the list', '{}'],
  ['pom.xml', 'it is empty', ''],
  ['pom.xml', '5 MiB', HUGE],
])('%s is listed as unchecked: %s', (file, reason, text) => {
  expect(runJson(project({ ...BUNDLE, [file]: text }), ['apiproxy'])).toMatchObject({
    findings: [],
    unchecked: [{ file, reason: expect.stringContaining(reason) }],
  });
});

test('an empty config.json beside a pom stops the build', async () => {
  expect(await messagesOf({ 'config.json': '', 'pom.xml': '<project/>' })).toEqual(saying('it is empty'));
});

test('an XPath that never ends leaves the next one checked', async () => {
  expect(await messagesOf({ 'config.json': configOf(ENDLESS, '/x') })).toEqual(saying('matches nothing'));
});

const rulesIn = async (files) => (await lint(files)).map((each) => each.rule);

test("a URL that Maven's config.json replaces may be anything", async () => {
  const files = bundle({ target: target().replace('https://example.com', 'backend') });
  const config = (xpath) => ({
    'config.json': JSON.stringify({
      configurations: [
        { name: 'test', targets: [{ name: 'default.xml', tokens: [{ xpath, value: 'https://example.com' }] }] },
      ],
    }),
  });
  expect(await rulesIn({ ...files, ...config('/TargetEndpoint/HTTPTargetConnection/URL') })).toEqual([]);
  expect(await rulesIn({ ...files, ...config('/TargetEndpoint/Description') })).toEqual([
    'doubtful-value',
    'build-config',
  ]);
});

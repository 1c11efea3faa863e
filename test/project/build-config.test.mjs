import { editorOn } from '../support/editor.mjs';
import { briefs } from '../support/lint.mjs';
import { project, run, runJson } from '../support/project.mjs';
import { bundle, proxy, target } from '../support/xml.mjs';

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

import { zipSync } from 'fflate';
import fs from 'node:fs';
import path from 'node:path';
import { lintPaths } from '../../src/index';
import { assign, header, running } from '../support/flows.mjs';
import { briefs } from '../support/lint.mjs';
import { project, run, runJson } from '../support/project.mjs';
import { bundle, policy, preFlow, proxy, RESERVED, rule, setInfo, step } from '../support/xml.mjs';

const BROKEN = bundle({ policies: [RESERVED], proxy: proxy(preFlow(step('Tag'), step('Absent'))) });
const under = (prefix, files) => Object.fromEntries(Object.entries(files).map(([name, text]) => [prefix + name, text]));
const zip = (files) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([name, text]) => [name, [new Uint8Array(Buffer.from(text)), { level: 0 }]]),
    ),
  );

async function filesReported(cwd, paths = ['.'], options = {}) {
  const { findings, problems } = await lintPaths(paths, { cwd, ...options });
  expect(problems).toEqual([]);
  return findings.map(({ file }) => file);
}

test('many bundles and loose files are one run, in a stable order', async () => {
  const cwd = project({
    ...under('b/', BROKEN),
    ...under('a/', BROKEN),
    'loose.XML': RESERVED,
    'rule.xml': rule('r', 'a ='),
    'pom.xml': '<project/>',
  });
  const { findings, summary } = await lintPaths(['rule.xml', 'b', '.', 'a'], { cwd });
  expect(findings.map(({ file }) => file[0]).join('')).toBe('aabblr');
  expect(summary).toEqual({ files: 6, bundles: 2, errors: 6, warnings: 0 });
});

test('a bundle need not be called apiproxy', async () => {
  expect(
    await briefs(bundle({ root: 'orders', policies: [setInfo()], proxy: proxy(preFlow(step('Absent'))) }), {
      off: ['unused-policy'],
    }),
  ).toEqual(['missing-policy: Absent']);
});

test.each([
  ['pom.xml', '<project><broken></project>'],
  ['policies/azure.xml', '<policies><inbound/></policies>'],
  ['flow.xml', '<Flow xmlns="http://soap.sforce.com/2006/04/metadata"><Condition>a +</Condition><Request/></Flow>'],
  ['script.xml', '<Script>echo</Script>'],
  ['README.md', `Write this:\n${RESERVED}`],
  ['apiproxy/resources/xsl/sample.xml', RESERVED],
  ['logo.png', Buffer.from([0x89, 0x50, 0xff, 0])],
])("%s is not Apigee's, even when named", async (name, content) => {
  expect(await lintPaths([name], { cwd: project({ [name]: content }) })).toMatchObject({
    summary: { files: 0 },
    findings: [],
    problems: [],
  });
});

test('walks skip node_modules, resources and what git ignores, unless it is asked for', async () => {
  const skipped = [
    'node_modules/a.xml',
    '.git/a.xml',
    'apiproxy/resources/a.xml',
    'api/target/a.xml',
    'api/gen/a.xml',
    'api/local.xml',
    'api/._a.xml',
  ];
  const cwd = project({
    ...Object.fromEntries([...skipped, 'api/gen/keep.xml', 'src/resources/a.xml'].map((name) => [name, RESERVED])),
    '.gitignore': 'target/\r\n',
    '.git/info/exclude': 'local.xml',
    'api/gen/.gitignore': '*.xml\n!keep.xml',
  });
  expect(await filesReported(cwd)).toEqual(['api/gen/keep.xml', 'src/resources/a.xml']);
  expect(await filesReported(cwd, ['api'])).toEqual(['api/gen/keep.xml']);
  expect(await filesReported(cwd, ['api/target'])).toEqual(['api/target/a.xml']);
});

test('an ignored policy still counts as present', async () => {
  expect(
    await briefs({ ...bundle({ policies: [RESERVED], proxy: proxy(preFlow(step('Tag'))) }), '.gitignore': 'Tag.xml' }),
  ).toEqual([]);
});

test.each([
  ['my [v1] (old)/a*.xml'],
  ['my [v1] (old)'],
  ['my [v1] (old)\\a*.xml'],
  ['**/a?.xml'],
  ['my*'],
  ['.\\my*\\*.xml'],
])('%s finds the file', async (given) => {
  expect(await filesReported(project({ 'my [v1] (old)/a*.xml': RESERVED, 'other/b.xml': RESERVED }), [given])).toEqual([
    'my [v1] (old)/a*.xml',
  ]);
});

test('linked folders are followed once, loops included', async () => {
  const [cwd, outside] = [project({ 'real/a.xml': RESERVED }), project({ 'b.xml': RESERVED })];
  fs.symlinkSync('real', path.join(cwd, 'alias'));
  fs.symlinkSync('..', path.join(cwd, 'real/loop'));
  fs.symlinkSync(outside, path.join(cwd, 'outside'));
  expect(await filesReported(cwd)).toEqual(['outside/b.xml', 'real/a.xml']);
});

test('a linked policies folder serves each bundle that links it', async () => {
  const endpoint = bundle({ proxy: proxy(preFlow(step('Tag'), step('Absent'))) });
  const cwd = project({ ...under('a/', endpoint), ...under('b/', endpoint), 'common/Tag.xml': setInfo() });
  for (const name of ['a', 'b']) fs.symlinkSync('../../common', path.join(cwd, name, 'apiproxy/policies'));
  expect(await filesReported(cwd)).toEqual(['a/apiproxy/proxies/default.xml', 'b/apiproxy/proxies/default.xml']);
});

test("endpoints that two bundles share are judged with each one's policies", async () => {
  const cwd = project({
    ...under('a/', bundle({ policies: [setInfo()], proxy: proxy(preFlow(step('Tag'))) })),
    ...under('b/', bundle({ policies: [policy('Quota', 'Other')] })),
  });
  fs.symlinkSync('../../a/apiproxy/proxies', path.join(cwd, 'b/apiproxy/proxies'));
  expect(await filesReported(cwd, ['.'], { rules: { 'unused-policy': 'off' } })).toEqual([
    'b/apiproxy/proxies/default.xml',
  ]);
});

test('a pom in a folder named proxies makes no bundle', async () => {
  expect(
    await filesReported(project({ 'proxies/pom.xml': '<project/>', ...under('resources/a/', BROKEN) })),
  ).toHaveLength(2);
});

test.each([[['!old/**']], [['.', '!old']], [['!**/old/*.xml', '**/*.xml']], [['new', 'old/a.xml', '!./old/']]])(
  '%j leaves old out',
  async (paths) => {
    expect(await filesReported(project({ 'old/a.xml': RESERVED, 'new/a.xml': RESERVED }), paths)).toEqual([
      'new/a.xml',
    ]);
  },
);

test('an unreadable file is reported, its Step is not blamed, and the rest are linted', () => {
  const cwd = project(BROKEN);
  fs.symlinkSync('gone', path.join(cwd, 'apiproxy/policies/Absent.xml'));
  expect(runJson(cwd)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('cannot read apiproxy/policies/Absent.xml'),
    findings: [{ rule: 'reserved-attribute' }],
  });
});

test('a named file shows its own findings, or with wholeBundle each of its bundle once', async () => {
  const cwd = project({ ...BROKEN, ...bundle({ policies: [policy('Quota', 'A'), policy('Quota', 'B')] }) });
  const named = ['apiproxy/policies/A.xml', 'apiproxy/policies/B.xml'];
  const rules = { 'unused-policy': 'off' };
  expect(await filesReported(cwd, named, { rules })).toEqual([]);
  expect(await filesReported(cwd, ['apiproxy/proxies/default.xml'])).toEqual(['apiproxy/proxies/default.xml']);
  expect(await filesReported(cwd, named, { rules, wholeBundle: true })).toEqual(Object.keys(BROKEN));
});

test('standard input stands in for the file it is named after', () => {
  const cwd = project(BROKEN);
  const args = ['-', '--stdin-filename', 'apiproxy/policies/Tag.xml'];
  expect(
    runJson(cwd, [...args, '--whole-bundle'], { input: policy('Quota', 'Absent') }).findings.map(({ rule: id }) => id),
  ).toEqual(['inexact-policy-reference']);
  expect(runJson(cwd, args, { input: policy('Quota', 'a/b') }).findings).toMatchObject([
    { file: 'apiproxy/policies/Tag.xml', rule: 'policy-name' },
  ]);
  expect(runJson(cwd, ['-'], { input: RESERVED }).findings).toMatchObject([{ file: '<stdin>' }]);
});

describe('zips', () => {
  test('an empty policies folder counts', () => {
    const files = { 'apiproxy/policies/': '', ...bundle({ proxy: proxy(preFlow(step('Absent'))) }) };
    expect(runJson(project({ 'b.zip': zip(files) }), ['b.zip']).findings).toMatchObject([{ rule: 'missing-policy' }]);
  });

  test('one that a walk meets is mentioned, and another archive is refused', () => {
    const cwd = project({ 'a.xml': setInfo(), 'b.zip': zip(BROKEN), 'c.tgz': 'x' });
    expect(run(cwd)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/zip.*: b\.zip\.\n.*1 file went unchecked/),
    });
    expect(runJson(cwd, ['.', 'b.zip']).unchecked).toBeUndefined();
    expect(run(cwd, ['c.tgz'])).toMatchObject({ status: 2, stderr: expect.stringContaining('Unpack it') });
  });

  test.each([
    ['plain', '', BROKEN],
    [
      'wrapped, from a Mac',
      'export/',
      { ...under('export/', BROKEN), '__MACOSX/export/apiproxy/policies/._Tag.xml': '\0\x05' },
    ],
    [
      'with Windows separators',
      '',
      Object.fromEntries(Object.entries(BROKEN).map(([name, text]) => [name.replaceAll('/', '\\'), text])),
    ],
  ])('%s', (_name, wrapper, files) => {
    const cwd = project({ 'b.ZIP': zip(files) });
    const { findings, summary } = runJson(cwd, ['b.ZIP']);
    expect(findings.map(({ file }) => file)).toEqual(Object.keys(under(`b.ZIP/${wrapper}`, BROKEN)));
    expect(summary.bundles).toBe(1);
    expect(fs.readdirSync(cwd)).toEqual(['b.ZIP']);
  });

  test.each([
    ['no zip at all', 'text', 'not a sound zip'],
    ['cut short', zip(BROKEN).subarray(0, 300), 'not a sound zip'],
    [
      'damaged',
      Buffer.from(Buffer.from(zip(BROKEN)).toString('latin1').replace('scope', 'scopf'), 'latin1'),
      'checksum',
    ],
    ['climbing out', zip({ '../a.xml': RESERVED }), 'not a sound zip'],
    ['without a bundle', zip({ 'a.txt': '' }), 'nothing to lint'],
  ])('one that is %s exits 2', (_name, bytes, words) => {
    expect(run(project({ 'b.zip': bytes }), ['b.zip'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(words),
    });
  });
});

const TYPO = header('Typo', '{request.method}');

const FINE = running(assign('A', 'a'));

test("Maven's copy is passed over, unless it is named or has no source beside it", () => {
  const copy = bundle({ root: 'target/apiproxy', policies: [TYPO], proxy: proxy(preFlow(step('Typo'))) });
  const folder = project({ ...FINE, ...copy });
  expect(runJson(folder)).toMatchObject({ findings: [], unchecked: [{ file: 'target/apiproxy' }] });
  expect([runJson(folder, ['target']).findings.length, runJson(project(copy)).findings.length]).toEqual([1, 1]);
});

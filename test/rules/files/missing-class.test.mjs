import { zipSync } from 'fflate';
import { briefs } from '../../support/lint.mjs';
import { jar, project, runJson } from '../../support/project.mjs';
import { withJars } from '../../support/resources.mjs';

const MAIN_JAR = { 'java/a.jar': jar('x/Main.class', 'x/Main$Inner.class') };

test.each([
  ['a class in the named jar', withJars('x.Main', MAIN_JAR), []],
  ['a nested class', withJars('x.Main.Inner', MAIN_JAR), []],
  ['a class in another jar', withJars('y.Other', { ...MAIN_JAR, 'java/b.jar': jar('y/Other.class') }), []],
  ['an empty stand-in for a jar', withJars('y.Other', { ...MAIN_JAR, 'java/b.jar': '' }), []],
  ['a class in another package', withJars('com.example.Main', MAIN_JAR), ['missing-class: com.example.Main -> x.Main']],
])('%s', async (_name, files, expected) => {
  expect(await briefs(files)).toEqual(expected);
});

test.each([
  ['the repository has the source', { ...withJars('x.Main', { 'java/a.jar': '' }), 'src/Main.java': '' }],
  ['another jar has the class', withJars('x.Main', { 'java/a.jar': '', 'java/b.jar': MAIN_JAR['java/a.jar'] })],
])('an empty jar needs no note where %s', (_name, files) => {
  const { findings, summary, unchecked = [] } = runJson(project(files));
  expect(summary.bundles).toBe(1);
  expect([...findings, ...unchecked]).toEqual([]);
});

test('a jar inside a zip is read', () => {
  const entries = Object.entries(withJars('x.Mian', MAIN_JAR)).map(([name, content]) => [name, Buffer.from(content)]);
  const folder = project({ 'a.zip': Buffer.from(zipSync(Object.fromEntries(entries))) });
  expect(runJson(folder, ['a.zip']).findings).toMatchObject([{ rule: 'missing-class', suggestion: 'x.Main' }]);
});

test.each([
  ['a damaged jar', () => withJars('x.Main', { 'java/a.jar': 'not a zip at all, though long enough' }), 'no valid jar'],
  [
    'a jar of very many files',
    () => withJars('x.Main', { 'java/a.jar': jar(...Array.from({ length: 10_001 }, (_, index) => `f${index}`)) }),
    'lists more than',
  ],
  ['an empty jar', () => withJars('x.Main', { 'java/a.jar': '' }), 'empty file'],
  ['a jar of jars', () => withJars('x.Main', { 'java/a.jar': jar('lib/b.jar') }), 'other archives'],
  ['a huge jar', () => withJars('x.Main', { 'java/a.jar': Buffer.alloc(16 * 2 ** 20) }), '15 MiB'],
])('%s is listed as unchecked', (_name, files, reason) => {
  expect(runJson(project(files()), [], { nodeArgs: ['--max-old-space-size=512'] })).toMatchObject({
    status: 0,
    findings: [],
    unchecked: [{ reason: expect.stringContaining(reason) }],
  });
});

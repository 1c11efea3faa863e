import { zipSync } from 'fflate';
import { briefs } from '../../support/lint.mjs';
import { jar, project, runJson } from '../../support/project.mjs';
import { withJars } from '../../support/resources.mjs';

const MAIN_JAR = { 'java/a.jar': jar('x/Main.class', 'x/Main$Inner.class') };

test.each([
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

import { assign, running } from '../../support/flows.mjs';
import { briefs, lint } from '../../support/lint.mjs';
import { program, runningUrl } from '../../support/resources.mjs';

const A_JS = { 'apiproxy/resources/jsc/a.js': '' };

test('a second script', async () => {
  const files = runningUrl('jsc://a.js', {
    ...A_JS,
    'apiproxy/resources/jsc/b.js': '',
    'apiproxy/resources/java/c.jar': '',
  });
  expect(await briefs(files)).toEqual(['unused-resource: ']);
});

test('a named resource shows its own findings', async () => {
  const files = runningUrl('jsc://a.js', { ...A_JS, 'apiproxy/resources/jsc/b.js': '' });
  expect(await briefs(files, { paths: ['apiproxy/resources/jsc/b.js'] })).toHaveLength(1);
  expect(await briefs(files, { paths: ['apiproxy/policies/Js.xml'] })).toEqual([]);
});

test('a helper that is loaded with require is not called unused', async () => {
  const found = await lint(program('require("./zones");', { others: { 'zones.js': 'module.exports = 1;' } }));
  expect(found).toMatchObject([{ text: 'require', message: expect.stringContaining('<IncludeURL>') }]);
});

const rulesIn = async (files) => (await lint(files)).map((each) => each.rule);
const FINE = running(assign('A', 'a'));

test('unit tests among the resources are left alone', async () => {
  const tests = {
    'apiproxy/resources/jsc/a.test.js': 'describe("a", check);',
    'apiproxy/resources/spec/ASpec.js': '',
  };
  expect(await rulesIn({ ...FINE, ...tests, 'apiproxy/resources/jsc/latest.js': '' })).toEqual(['unused-resource']);
});

import { briefs, lint } from '../../support/lint.mjs';
import { runningUrl } from '../../support/resources.mjs';
import { policy, preFlow, proxy, step } from '../../support/xml.mjs';

const A_JS = { 'apiproxy/resources/jsc/a.js': '' };

test.each([
  [
    'an unknown resource folder',
    runningUrl('jsc://a.js', { ...A_JS, 'apiproxy/resources/scripts/b.js': '' }),
    ['bundle-layout: '],
  ],
  [
    'a policy without .xml',
    runningUrl('jsc://a.js', { ...A_JS, 'apiproxy/policies/Other': '', 'apiproxy/policies/README.md': '' }),
    ['bundle-layout: '],
  ],
  [
    'a policy among the proxies',
    runningUrl('jsc://a.js', { ...A_JS, 'apiproxy/proxies/B.xml': policy('AssignMessage', 'B') }),
    ['bundle-layout: AssignMessage'],
  ],
])('%s', async (_name, files, expected) => {
  expect(await briefs(files)).toEqual(expected);
});

test('a folder in the wrong letter case is reported', async () => {
  const files = {
    'apiproxy/Policies/a.xml': policy('AssignMessage', 'a'),
    'apiproxy/proxies/default.xml': proxy(preFlow(step('a'))),
  };
  expect(await lint(files)).toContainEqual(
    expect.objectContaining({ rule: 'bundle-layout', message: expect.stringContaining('not Policies/') }),
  );
});

test('so is a bundle with a descriptor and no endpoint', async () => {
  const files = { 'apiproxy/a.xml': '<APIProxy name="a"/>', 'apiproxy/policies/a.xml': policy('AssignMessage', 'a') };
  expect(await lint(files)).toMatchObject([
    { rule: 'bundle-layout', message: expect.stringContaining('no file in proxies/') },
  ]);
});

import { briefs } from '../../support/lint.mjs';
import { runningUrl } from '../../support/resources.mjs';
import { policy } from '../../support/xml.mjs';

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

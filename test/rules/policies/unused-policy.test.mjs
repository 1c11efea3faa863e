import { briefs } from '../../support/lint.mjs';
import { bundle, policy, proxy } from '../../support/xml.mjs';

test.each([
  ['an included flow', bundle({ policies: [policy('AssignMessage', 'Reply')], proxy: proxy("[% include 'a' %]") }), []],
])('%s', async (_name, files, expected) => {
  expect(await briefs(files)).toEqual(expected);
});

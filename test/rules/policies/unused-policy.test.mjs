import { briefs } from '../../support/lint.mjs';
import { bundle, policy, proxy } from '../../support/xml.mjs';

test('an included flow may use any policy', async () => {
  const files = bundle({ policies: [policy('AssignMessage', 'Reply')], proxy: proxy("[% include 'a' %]") });
  expect(await briefs(files)).toEqual([]);
});

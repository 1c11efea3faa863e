import { briefs } from '../../support/lint.mjs';

test('a misspelt policy type', async () => {
  const files = { 'apiproxy/policies/a.xml': '<AssignMesage name="a"/>' };
  expect(await briefs(files)).toEqual(['unknown-policy-type: AssignMesage -> AssignMessage']);
});

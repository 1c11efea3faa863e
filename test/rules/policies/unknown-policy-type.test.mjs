import { briefs } from '../../support/lint.mjs';

test.each([
  [
    'a misspelt policy type',
    { 'apiproxy/policies/a.xml': '<AssignMesage name="a"/>' },
    ['unknown-policy-type: AssignMesage -> AssignMessage'],
  ],
])('%s', async (_name, files, expected) => {
  expect(await briefs(files)).toEqual(expected);
});

import { configured, project, run } from '../support/project.mjs';
import { policy } from '../support/xml.mjs';

const KEY = policy('VerifyAPIKey', 'Key');

test.each([
  ['forbidden-policy', { types: ['JavaScript'] }, 'Did you mean "Javascript"?'],
  ['forbidden-policy', { type: ['Script'] }, 'Did you mean "types"?'],
  ['required-policy', { groups: [{}] }, 'has no member'],
  ['required-policy', { groups: [{ types: ['Quota'], except: 'a = = 1' }] }, 'not a valid condition'],
  ['naming-convention', { basePath: '(' }, 'not a valid regex'],
  ['naming-convention', { basePath: '(?=a)' }, 'without lookarounds'],
])('a wrong option of %s exits 2: %j', (id, options, advice) => {
  expect(run(project({ 'a.xml': KEY, ...configured(id, options) }))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(advice),
  });
});

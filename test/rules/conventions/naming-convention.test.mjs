import { briefs } from '../../support/lint.mjs';
import { configured } from '../../support/project.mjs';
import { bundle, policy } from '../../support/xml.mjs';

const KEY = policy('VerifyAPIKey', 'Key');

test('names are matched in linear time, with * for the other types', async () => {
  const long = `${'a'.repeat(200)}b`;
  const files = {
    ...bundle({ policies: [KEY, policy('SpikeArrest', long), policy('AssignMessage', 'x-AM')] }),
    ...configured('naming-convention', { policies: { SpikeArrest: '^(a+)+$', '*': 'AM' } }),
  };
  expect((await briefs(files)).sort()).toEqual(['naming-convention: Key', `naming-convention: ${long}`]);
});

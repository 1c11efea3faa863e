import { handling } from '../../support/faults.mjs';
import { briefs, lint } from '../../support/lint.mjs';
import { policy, setInfo } from '../../support/xml.mjs';

const files = handling(
  'fault.name Matches "*access_token*"',
  [setInfo(), policy('SpikeArrest', 'Spike')],
  'Tag',
  'Spike',
);
const faultsWith = async (level) =>
  (await lint(files, { config: { rules: { 'unhandled-fault': level } } })).map(
    ({ message }) => /handles "(\w+)"/.exec(message)[1],
  );

test('are not reported by default', async () => {
  expect(await briefs(files)).toEqual([]);
});

test('cover SetOAuthV2Info, or by option every policy', async () => {
  expect(await faultsWith('warning')).toEqual(['InvalidAPICallAsNoApiProductMatchFound']);
  expect(await faultsWith(['error', { policies: 'all' }])).toContain('SpikeArrestViolation');
});

import { found, running } from '../../support/flows.mjs';
import { policy, sharedFlow, step } from '../../support/xml.mjs';

const quota = (part) => policy('Quota', 'Limit').replace('<Interval>', `${part}$&`);
const BY_HEADER = quota('<Allow count="5" countRef="request.header.Limit"/>');
const removing = (name) =>
  policy('AssignMessage', 'Strip', '', `<Remove><Headers><Header name="${name}"/></Headers></Remove>`);

test.each([
  ['a header', running(BY_HEADER), ['request.header.Limit']],
  [
    'a rate from the query',
    running(policy('SpikeArrest', 'S', '', '<Rate ref="request.queryparam.r">1ps</Rate>')),
    ['request.queryparam.r'],
  ],
  ["a product's limit", running(quota('<Allow count="5" countRef="apiproduct.limit"/>')), []],
  ['an Identifier', running(quota('<Identifier ref="request.header.id"/>')), []],
  ['a header that is removed first', running(removing('limit'), BY_HEADER), []],
  ['a header that is removed too late', running(BY_HEADER, removing('limit')), ['request.header.Limit']],
  ['another header that is removed', running(removing('other'), BY_HEADER), ['request.header.Limit']],
  ['a removal in a shared flow', sharedFlow('a', [removing('limit'), BY_HEADER], [step('Strip'), step('Limit')]), []],
])('%s', async (_, files, expected) => {
  expect(await found('caller-controlled-limit', files)).toEqual(expected);
});

import { assign, found, running } from '../../support/flows.mjs';
import { policy } from '../../support/xml.mjs';

test('a variable copied from a message may be a message', async () => {
  const copy = policy('AssignMessage', 'Copy', '', '<Copy source="saved"><Payload>true</Payload></Copy>');
  expect(await found('message-holds-text', running(assign('Set', 'saved'), copy))).toEqual(['saved']);
  expect(await found('message-holds-text', running(assign('Set', 'saved', '<Ref>request</Ref>'), copy))).toEqual([]);
});

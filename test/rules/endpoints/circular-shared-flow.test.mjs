import { found } from '../../support/flows.mjs';
import { callout, sharedFlow, step } from '../../support/xml.mjs';

test.each([
  [undefined, ['To-B', 'To-A']],
  ['depth = null', []],
])('shared flows that call each other under %s: %j', async (when, expected) => {
  const files = {
    ...sharedFlow('a', [callout('To-B', 'b')], [step('To-B')]),
    ...sharedFlow('b', [callout('To-A', 'a')], [step('To-A', when)]),
  };
  expect(await found('circular-shared-flow', files)).toEqual(expected);
});

import { found } from '../../support/flows.mjs';
import { lint } from '../../support/lint.mjs';
import { bundle, callout, policy, proxy, sharedFlow, step } from '../../support/xml.mjs';

test.each([
  ['PostClientFlow', ['Log', 'Call'], []],
  ['PostClientFlow', ['Set'], ['error Set']],
  ['PostClientFlow', ['Call-Set'], ['warning Call-Set']],
  ['EventFlow content-type="text/event-stream"', ['Call'], ['error Call']],
  ['EventFlow content-type="text/event-stream"', Array(5).fill('Log'), ['warning Log']],
])('%s with %j', async (tag, names, expected) => {
  const set = policy('AssignMessage', 'Set');
  const flow = `<${tag}><Response>${names.map((name) => step(name)).join('')}</Response></${tag.split(' ')[0]}>`;
  const files = {
    ...bundle({
      policies: [policy('MessageLogging', 'Log'), set, callout('Call', 'absent'), callout('Call-Set', 'setting')],
      proxy: proxy(flow),
    }),
    ...sharedFlow('setting', [set], [step('Set')]),
  };
  expect((await lint(files, { off: ['unused-policy'] })).map(({ severity, text }) => `${severity} ${text}`)).toEqual(
    expected,
  );
});

test('a ResponseCache does not belong in a shared flow', async () => {
  expect(await found('misplaced-policy', sharedFlow('s', [policy('ResponseCache', 'C')], [step('C')]))).toEqual(['C']);
});

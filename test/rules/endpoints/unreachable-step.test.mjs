import { briefs, lint } from '../../support/lint.mjs';
import { bundle, policy, preFlow, proxy, step } from '../../support/xml.mjs';

const CONTINUES = 'continueOnError="true"';
const SEND = policy('AssignMessage', 'Send');

test.each([
  ['', step('Raise'), ['unreachable-step: Send']],
  ['', step('Raise', 'a = 1'), []],
  ['', `{% if a %}${step('Raise')}{% endif %}`, []],
  ['enabled="false"', step('Raise'), []],
  [CONTINUES, step('Raise'), []],
])('a Step after a RaiseFault with %j as %s', async (attributes, raising, expected) => {
  expect(
    await briefs(
      bundle({
        policies: [policy('RaiseFault', 'Raise', attributes), SEND],
        proxy: proxy(preFlow(raising, step('Send'))),
      }),
    ),
  ).toEqual(expected);
});

test('one RaiseFault before three Steps is one finding', async () => {
  const steps = preFlow(step('Raise'), step('Send'), step('Send'), step('Send'));
  expect(await lint(bundle({ policies: [policy('RaiseFault', 'Raise'), SEND], proxy: proxy(steps) }))).toMatchObject([
    { rule: 'unreachable-step', message: expect.stringContaining('nor do the 2 after it') },
  ]);
});

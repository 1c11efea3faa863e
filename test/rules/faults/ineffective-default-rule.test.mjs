import { named } from '../../support/faults.mjs';
import { briefs } from '../../support/lint.mjs';
import { bundle, condition, policy, preFlow, proxy, rule, rules, step } from '../../support/xml.mjs';

const SEND = policy('AssignMessage', 'Send');

describe('a DefaultFaultRule', () => {
  const ENFORCED = '<AlwaysEnforce>true</AlwaysEnforce>';
  const RAISED = named('RaiseFault');

  test.each([
    ['with a Condition', rule('r', RAISED), condition('a = 1'), ['a = 1']],
    ['behind a catch-all', rule('r', 'fault.name != null'), '', ['<DefaultFaultRule>']],
    ['enforced behind a catch-all', rule('r'), ENFORCED, []],
    ['enforced behind a RaiseFault', rule('r', RAISED, step('Raise')), ENFORCED, ['Raise']],
    ['not enforced behind a RaiseFault', rule('r', RAISED, step('Raise')), '', []],
  ])('%s', async (_name, faultRule, extra, texts) => {
    const endpoint = proxy(
      preFlow(step('Raise')),
      rules(faultRule),
      `<DefaultFaultRule>${step('Send')}${extra}</DefaultFaultRule>`,
    );
    expect(await briefs(bundle({ policies: [policy('RaiseFault', 'Raise'), SEND], proxy: endpoint }))).toEqual(
      texts.map((text) => `ineffective-default-rule: ${text}`),
    );
  });
});

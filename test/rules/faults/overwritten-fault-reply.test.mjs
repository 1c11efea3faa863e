import { found } from '../../support/flows.mjs';
import { bundle, policyWith, proxy, rule, rules, step } from '../../support/xml.mjs';

test.each([
  ['500', undefined, 'AssignMessage', ['Last']],
  ['401', undefined, 'AssignMessage', []],
  ['{code}', undefined, 'AssignMessage', []],
  ['500', 'handled = null', 'AssignMessage', []],
  ['500', undefined, 'RaiseFault', []],
])('an enforced status %s under %s after a rule with %s overwrites: %j', async (code, when, type, expected) => {
  const set = (status) => `<Set><StatusCode>${status}</StatusCode></Set>`;
  const files = bundle({
    policies: [
      policyWith(type, type === 'RaiseFault' ? `<FaultResponse>${set(401)}</FaultResponse>` : set(401), 'First'),
      policyWith('AssignMessage', set(code), 'Last'),
    ],
    proxy: proxy(
      rules(rule('r', 'a = 1', step('First'))),
      `<DefaultFaultRule><AlwaysEnforce>true</AlwaysEnforce>${step('Last', when)}</DefaultFaultRule>`,
    ),
  });
  expect(await found('overwritten-fault-reply', files)).toEqual(expected);
});

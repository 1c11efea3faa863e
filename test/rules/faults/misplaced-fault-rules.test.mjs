import { briefs } from '../../support/lint.mjs';
import { bundle, policy, preFlow, proxy, rule, rules, step } from '../../support/xml.mjs';

const KEY = 'fault.name = "InvalidApiKey"';

test('rules inside a policy or a Step are misplaced; empty ones are not', async () => {
  const files = (inner) =>
    bundle({
      policies: [policy('VerifyAPIKey', 'Key', '', `<APIKey ref="request.header.key"/>${inner}`)],
      proxy: proxy(preFlow(`<Step>${inner}<Name>Key</Name></Step>`)),
    });
  expect(await briefs(files(rules(rule('r', KEY, step('Absent')))))).toEqual(
    Array(2).fill('misplaced-fault-rules: <FaultRules>'),
  );
  expect(await briefs(files('<FaultRules><!-- none --></FaultRules>'))).toEqual([]);
});

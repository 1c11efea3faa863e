import { assign, found, header, inlineScript } from '../../support/flows.mjs';
import { bundle, policyWith, proxy, step, target } from '../../support/xml.mjs';

const ROUTE = '<RouteRule name="r"><TargetEndpoint>default</TargetEndpoint></RouteRule>';

const inFlows = (request, response) => {
  const steps = (policies) => policies.map((each) => step(/name="([^"]+)"/.exec(each)[1])).join('');
  const sides = `<PreFlow><Request>${steps(request)}</Request><Response>${steps(response)}</Response></PreFlow>`;
  return found(
    'wrong-message',
    bundle({ policies: [...request, ...response], proxy: proxy(sides, ROUTE), target: target() }),
  );
};
const status = (code, assignTo = '') =>
  policyWith('AssignMessage', `<Set><StatusCode>${code}</StatusCode></Set>${assignTo}`);
const ON_RESPONSE = header('P', 'a', '<AssignTo createNew="false">response</AssignTo>');
const LATE = assign('P', 'request.header.tier');

test.each([
  [[ON_RESPONSE], [], ['response']],
  [
    [
      policyWith('AssignMessage', '<AssignTo createNew="true" type="response">response</AssignTo>', 'Make'),
      ON_RESPONSE,
    ],
    [],
    [],
  ],
  [[ON_RESPONSE], [ON_RESPONSE], []],
  [[assign('P', 'response.header.tier')], [], ['response.header.tier']],
  [[status(403)], [], ['403']],
  [[status(200)], [], []],
  [[status(403, '<AssignTo createNew="true" type="response"/>')], [], []],
  [[], [status(201, '<AssignTo createNew="true"/>')], ['AssignTo']],
  [[], [LATE, header('Read', '{response.header.tier}')], ['request.header.tier -> response.header.tier']],
  [[], [LATE, header('Read', '{request.header.Tier}')], []],
  [[], [LATE, policyWith('OAuthV2', '<Operation>GenerateAccessToken</Operation>', 'Issue')], []],
  [[], [inlineScript('P', 'context.setVariable("request.header.a", 1)')], []],
])('%j, then %j', async (request, response, expected) => {
  expect(await inFlows(request, response)).toEqual(expected);
});

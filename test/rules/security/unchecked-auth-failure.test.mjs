import { assign, found, inlineScript, running } from '../../support/flows.mjs';
import { bundle, callout, policy, preFlow, proxy, sharedFlow, step } from '../../support/xml.mjs';

const KEY = policy('VerifyAPIKey', 'Key', 'continueOnError="true"');
const DENY = policy('RaiseFault', 'Deny');
const steps = (...list) => bundle({ policies: [KEY, DENY], proxy: proxy(preFlow(...list)) });
const tested = step('Deny', 'verifyapikey.Key.failed = true');
const issuing = policy(
  'OAuthV2',
  'Issue',
  '',
  '<Operation>GenerateAccessToken</Operation><GenerateResponse enabled="false"/><GenerateErrorResponse enabled="true"/>',
);

test.each([
  ['no test', steps(step('Key')), 1],
  ['a test that comes first', steps(tested, step('Key')), 1],
  ['a token policy that goes on', running(issuing), 1],
  ['a later test', steps(step('Key'), tested), 0],
  ['a test of the fault', steps(step('Key'), step('Deny', 'fault.name != null')), 0],
  ['a script that looks', running(KEY, inlineScript('JS', 'context.getVariable("verifyapikey.Key.client_id")')), 0],
  ['a disabled FlowCallout', running(KEY, callout('Call', 'elsewhere', 'enabled="false"')), 1],
  [
    'a test on one path only',
    bundle({
      policies: [KEY, DENY],
      proxy: proxy(
        preFlow(step('Key')),
        `<Flows><Flow name="a"><Request>${tested}</Request><Condition>proxy.pathsuffix = "/a"</Condition></Flow></Flows>`,
      ),
    }),
    1,
  ],
  [
    'a FlowCallout that goes on',
    {
      ...running(callout('Call', 'auth', 'continueOnError="true"')),
      ...sharedFlow('auth', [policy('VerifyAPIKey', 'Inner')], [step('Inner')]),
    },
    1,
  ],
  ['a second check that stops the request', running(KEY, policy('VerifyAPIKey', 'Second')), 0],
  ['an unseen shared flow', running(KEY, callout('Call', 'elsewhere')), 0],
])('%s', async (_name, files, amount) => {
  expect(await found('unchecked-auth-failure', files)).toHaveLength(amount);
});

test.each([
  [policy('Quota', 'Next').replace('<Interval>', '<Identifier ref="client_id"/>$&'), 1],
  [assign('Next', 'caller', '<Ref>client_id</Ref>'), 1],
  [inlineScript('Next', 'if (!context.getVariable("client_id")) throw "no";'), 0],
])('after a key check that continues, %s leaves %d findings', async (next, amount) => {
  const files = running(policy('VerifyAPIKey', 'Key', 'continueOnError="true"'), next);
  expect(await found('unchecked-auth-failure', files)).toHaveLength(amount);
});

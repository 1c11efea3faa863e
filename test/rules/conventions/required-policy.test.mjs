import { lint } from '../../support/lint.mjs';
import { configured, project, runJson } from '../../support/project.mjs';
import { bundle, callout, policy, preFlow, proxy, sharedFlow, step, target } from '../../support/xml.mjs';

const KEY = policy('VerifyAPIKey', 'Key');
const LENIENT = policy('VerifyAPIKey', 'Key', 'continueOnError="true"');
const ROUTE = '<RouteRule name="r"><TargetEndpoint>default</TargetEndpoint></RouteRule>';
const flow = (name, when, steps = '') =>
  `<Flow name="${name}"><Request>${steps}</Request>${when ? `<Condition>${when}</Condition>` : ''}</Flow>`;
const flows = (...list) => `<Flows>${list.join('')}</Flows>`;
const PING = 'proxy.pathsuffix = "/ping"';
const guarded = (policies, parts, group = {}) => ({
  ...bundle({ policies, proxy: proxy(parts, ROUTE), target: target() }),
  ...configured('required-policy', { groups: [{ types: ['VerifyAPIKey'], ...group }] }),
});
const AUTH = sharedFlow('auth', [KEY], [step('Key')]);
const hooked = (continueOnError) => ({
  ...guarded([], ''),
  ...AUTH,
  'edge.json': JSON.stringify({
    envConfig: { a: { flowhooks: [{ name: 'PreProxyFlowHook', sharedFlow: 'auth', continueOnError }] } },
  }),
});

test.each(
  [
    ['in every Flow', guarded([KEY], flows(flow('a', PING, step('Key')), flow('b', '', step('Key'))))],
    ['in a shared flow', { ...guarded([callout('C', 'auth')], preFlow(step('C'))), ...AUTH }],
    ['a shared flow by name', guarded([callout('C', 'auth-v2')], preFlow(step('C')), { sharedFlows: ['auth-*'] })],
    [
      'where the rest is refused',
      guarded([KEY, policy('RaiseFault', 'No')], flows(flow('a', PING, step('Key')), flow('b', '', step('No')))),
    ],
    ['an exception', guarded([KEY], preFlow(step('Key', 'proxy.pathsuffix != "/ping"')), { except: PING })],
    [
      'a failure that is raised',
      guarded([LENIENT, policy('RaiseFault', 'No')], preFlow(step('Key'), step('No', 'oauthV2.Key.failed = true'))),
    ],
    ['a flow hook', hooked(false)],
    [
      'a Flow without it',
      guarded([KEY], flows(flow('a', PING), flow('b', '', step('Key')))),
      /^PATCH \/a\/ping can reach/,
    ],
    [
      'a verb without it',
      guarded([KEY], preFlow(step('Key', 'request.verb != "PUT"'))),
      /^PUT .*Condition can be false/,
    ],
    [
      'a disabled check',
      guarded([policy('VerifyAPIKey', 'Key', 'enabled="false"')], preFlow(step('Key'))),
      /is disabled/,
    ],
    ['an ignored failure', guarded([LENIENT], preFlow(step('Key'))), /goes on when it fails/],
    [
      'an ignored callout',
      { ...guarded([callout('C', 'auth', 'continueOnError="true"')], preFlow(step('C'))), ...AUTH },
      /goes on when it fails/,
    ],
    [
      'a failure that only one Flow raises',
      guarded(
        [LENIENT, policy('RaiseFault', 'No')],
        preFlow(step('Key')) + flows(flow('a', PING, step('No', 'oauthV2.Key.failed = true'))),
      ),
      /goes on when it fails/,
    ],
    ['an ignored hook', hooked(true), /can reach/],
    [
      'a check after the backend',
      guarded([KEY], `<PostFlow><Response>${step('Key')}</Response></PostFlow>`),
      /can reach/,
    ],
  ].map(([name, files, expected]) => ({ name, files, expected })),
)('required-policy: $name', async ({ files, expected }) => {
  const messages = (await lint(files)).filter(({ rule }) => rule === 'required-policy').map(({ message }) => message);
  expect(messages).toEqual(expected ? [expect.stringMatching(expected)] : []);
});

test('a shared flow that is out of view leaves the proof unchecked', () => {
  expect(runJson(project(guarded([callout('C', 'auth')], preFlow(step('C')))))).toMatchObject({
    findings: [],
    unchecked: [{ reason: expect.stringContaining('cannot tell') }],
  });
});

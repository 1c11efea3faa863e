import { lint } from '../../support/lint.mjs';
import { bundle, callout, condition, policy, preFlow, proxy, sharedFlow, step, target } from '../../support/xml.mjs';

const flow = (name, when, steps = '') => `<Flow name="${name}"><Request>${steps}</Request>${condition(when)}</Flow>`;
const on = (verb, path) => `proxy.pathsuffix MatchesPath "${path}" and request.verb = "${verb}"`;
const ROUTE = '<RouteRule name="r"><TargetEndpoint>default</TargetEndpoint></RouteRule>';

const KEY = step('Key');
const openRequestsIn = async (flows, ...more) => {
  const files = {
    ...bundle({
      policies: [
        policy('VerifyAPIKey', 'Key'),
        policy('RaiseFault', 'Deny'),
        callout('Auth', 'auth'),
        callout('Unseen', 'absent'),
      ],
      proxy: proxy(`<Flows>${flows.join('')}</Flows>`, ...more, ROUTE),
      target: target(),
    }),
    ...sharedFlow('auth', [policy('VerifyAPIKey', 'Inner')], [step('Inner')]),
  };
  return (await lint(files))
    .filter((each) => each.rule === 'unguarded-route')
    .map(({ message }) => message.split(' reaches')[0]);
};
const DELETE = flow('delete', on('DELETE', '/pets/*'), KEY);

test.each([
  ['another verb', [DELETE], 'PATCH /pets/1'],
  ['a check in a shared flow', [flow('get', on('GET', '/pets/{id}'), step('Auth'))], 'PATCH /pets/1'],
  ['a final slash', [flow('pets', 'proxy.pathsuffix MatchesPath "/pets"', KEY)], 'GET /pets/'],
  [
    'a writing Flow that forgot it',
    [DELETE, flow('put', on('PUT', '/pets/*')), flow('rest', undefined, step('Deny'))],
    'PUT /pets/1',
  ],
])('names a request past %s', async (_, flows, request) => {
  expect(await openRequestsIn(flows)).toEqual([request]);
});

test.each([
  ['a last Flow that refuses', [DELETE, flow('get', on('GET', '/pets/*')), flow('rest', undefined, step('Deny'))]],
  ['a path that cannot be named', [flow('get', 'proxy.pathsuffix ~~ "/pets/?" and request.verb = "GET"', KEY)]],
  ['a check in the PreFlow', [DELETE], preFlow(KEY)],
  ['an unseen shared flow', [DELETE], preFlow(step('Unseen'))],
  [
    'a checked request that Apigee answers itself',
    [DELETE],
    `<RouteRule name="none">${condition(on('DELETE', '/pets/*'))}</RouteRule>`,
  ],

  [
    'one checked read among open ones',
    [flow('a', on('GET', '/a1'), KEY), flow('b', on('GET', '/b')), flow('c', on('GET', '/c'))],
  ],
])('is silent with %s', async (_, flows, ...more) => {
  expect(await openRequestsIn(flows, ...more)).toEqual([]);
});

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
const PUT = flow('put', on('PUT', '/pets/*'));
const REST = flow('rest', undefined, step('Deny'));
const DELETE = flow('delete', on('DELETE', '/pets/*'), KEY);

test.each([
  ['another verb', [DELETE], 'PATCH /pets/1'],
  ['a check in a shared flow', [flow('get', on('GET', '/pets/{id}'), step('Auth'))], 'PATCH /pets/1'],
  ['any other path', [flow('pets', 'proxy.pathsuffix MatchesPath "/pets"', KEY)], 'PATCH /other'],
  ['a regex', [flow('get', 'proxy.pathsuffix ~~ "/pets/?" and request.verb = "GET"', KEY)], 'PATCH /pets'],
  ['a path that only holds "ping"', [flow('get', on('GET', '/shipping'), KEY)], 'PATCH /shipping'],
  ['one Flow of three that forgot it', [DELETE, flow('get', on('GET', '/pets/*'), KEY), PUT, REST], 'PUT /pets/1'],
  [
    'a RaiseFault about something else',
    [
      DELETE,
      flow('get', on('GET', '/pets/*'), KEY),
      flow('put', on('PUT', '/pets/*'), step('Deny', 'request.header.accept = "a"')),
      REST,
    ],
    'PUT /pets/1',
  ],
])('names a request past %s', async (_, flows, request) => {
  expect(await openRequestsIn(flows)).toEqual([request]);
});

test.each([
  ['a last Flow that refuses', [DELETE, flow('get', on('GET', '/pets/*')), flow('rest', undefined, step('Deny'))]],
  ['as many open Flows as checked ones', [DELETE, PUT, REST]],
  ['a check on a health path alone', [flow('status', on('GET', '/_status'), KEY)]],
  ['an open health path', [DELETE, flow('get', on('GET', '/pets/*'), KEY), flow('ping', on('GET', '/ping')), REST]],
  ['an open OPTIONS', [DELETE, flow('get', on('GET', '/pets/*'), KEY), flow('cors', 'request.verb = "OPTIONS"'), REST]],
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

test('openRoutes excuses a Flow, and the advice for no Flow starts with a 404', async () => {
  const messagesFor = async (flows, openRoutes) => {
    const files = bundle({
      policies: [policy('VerifyAPIKey', 'Key'), policy('RaiseFault', 'Deny')],
      proxy: proxy(`<Flows>${flows.join('')}</Flows>`, ROUTE),
      target: target(),
    });
    return (await lint(files, { config: { openRoutes }, off: ['unused-policy'] })).map(({ message }) => message);
  };
  const three = [DELETE, flow('get', on('GET', '/pets/*'), KEY), PUT, REST];
  expect(await messagesFor(three, ['PUT /a/pets/*'])).toEqual([]);
  expect(await messagesFor(three, ['PUT /a/pets/1'])).toHaveLength(1);
  expect(await messagesFor([DELETE], [])).toEqual([expect.stringMatching(/404.*PreFlow/)]);
});

import { assign, found, header, inlineScript, reading, running } from '../../support/flows.mjs';
import { bundle, callout, condition, policy, policyWith, preFlow, proxy, step, target } from '../../support/xml.mjs';

const KEY = policy('VerifyAPIKey', 'Key');

const order = (files) => found('variable-order', files);

test.each([
  ['{tier}', ['tier']],
  ['{tier:none}', []],
  ['{target.url}', ['target.url']],
  ['{verifyapikey.Key.client_id}', ['verifyapikey.Key.client_id']],
  ['{message.content}', []],
])('%s before its writer', async (template, expected) => {
  expect(await order(running(header('Read', template), assign('Set', 'tier'), KEY))).toEqual(expected);
});

test('a message named response may be made early', async () => {
  const make = policy('AssignMessage', 'Make', '', '<AssignTo createNew="true" type="response">response</AssignTo>');
  expect(await order(running(make, reading('response.content')))).toEqual([]);
});

test('target.url counts only when set in the target', async () => {
  const policies = [assign('Set', 'target.url')];
  const route = '<RouteRule name="r"><TargetEndpoint>default</TargetEndpoint></RouteRule>';
  expect(await order(bundle({ policies, proxy: proxy(preFlow(step('Set')), route), target: target() }))).toEqual([
    'target.url',
  ]);
  expect(await order(bundle({ policies, proxy: proxy(route), target: target(preFlow(step('Set'))) }))).toEqual([]);
});

test.each([
  [[reading('developer.app.id'), KEY], ['developer.app.id']],
  [[KEY, reading('developer.app.id')], []],
])('a read of what a policy sets, case %#', async (policies, expected) => {
  expect(await found('variable-order', running(...policies))).toEqual(expected);
});

const UNSEEN = callout('Unseen', 'absent');

describe.each([
  ['a closed proxy', []],
  ['one with an unseen shared flow', [UNSEEN]],
  ['one with a Java callout', [policy('JavaCallout', 'Java')]],
])('in %s', (_, opening) => {
  describe('a variable that is set elsewhere', () => {
    const flow = (path, request, response = '') =>
      `<Flow name="${path}"><Request>${request}</Request><Response>${response}</Response>${condition(`proxy.pathsuffix MatchesPath "/${path}"`)}</Flow>`;
    const order = (...parts) => {
      const first = opening.map((each) => step(/name="([^"]+)"/.exec(each)[1]));
      const policies = [
        ...opening,
        assign('Set', 'tier'),
        reading('tier'),
        assign('Switch', 'request.header.mode', '<Ref>request.content</Ref>'),
      ];
      return found('variable-order', bundle({ policies, proxy: proxy(preFlow(...first), ...parts) }));
    };
    const post = (...steps) => `<PostFlow><Request>${steps.join('')}</Request></PostFlow>`;

    test.each([
      ['in another Flow', `<Flows>${flow('x', step('Set'))}${flow('y', step('Read'))}</Flows>`, ['tier']],
      [
        'on the way in of another Flow',
        `<Flows>${flow('x', step('Set'))}${flow('y', '', step('Read'))}</Flows>`,
        ['tier'],
      ],
      ['on the way in of the same Flow', `<Flows>${flow('x', step('Set'), step('Read'))}</Flows>`, []],
      [
        'under a Condition that the read excludes',
        post(step('Set', 'request.header.mode = "a"'), step('Read', 'request.header.mode = "b"')),
        ['tier'],
      ],
      [
        'with that changed in between',
        post(step('Set', 'request.header.mode = "a"'), step('Switch'), step('Read', 'request.header.mode = "b"')),
        [],
      ],
    ])('%s', async (_case, part, expected) => {
      expect(await order(part)).toEqual(opening.includes(UNSEEN) ? [] : expected);
    });
  });
});

const flow = (path, ...steps) =>
  `<Flow name="${path}"><Request>${steps.join('')}</Request>${condition(`proxy.pathsuffix MatchesPath "/${path}"`)}</Flow>`;

test.each([
  ['', ['request.header.origin']],
  ['<Copy source="request"><Headers/></Copy>', []],
])('a header of a replaced request, with %j', async (copy, expected) => {
  const replace = policyWith('AssignMessage', `<AssignTo createNew="true" type="request"/>${copy}`, 'New');
  expect(await found('variable-order', running(replace, reading('request.header.origin')))).toEqual(expected);
  expect(await found('variable-order', running(reading('request.header.origin'), replace))).toEqual([]);
});

test.each([
  ['', ['key']],
  ['context.getVariable("other");', []],
])('a Step is reported in a Flow that sets none of its inputs', async (more, expected) => {
  const policies = [
    assign('Set', 'key'),
    assign('Other', 'other'),
    inlineScript('Use', `context.getVariable("key");${more}`),
  ];
  const flows = `<Flows>${flow('x', step('Set'), step('Use'))}${flow('y', step('Other'), step('Use'))}</Flows>`;
  expect(await found('variable-order', bundle({ policies, proxy: proxy(flows) }))).toEqual(expected);
});

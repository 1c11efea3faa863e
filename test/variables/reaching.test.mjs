import { assign, found, header, LENIENT, running } from '../support/flows.mjs';
import { lint } from '../support/lint.mjs';
import { bundle, callout, condition, policy, preFlow, proxy, step } from '../support/xml.mjs';

const of = (type, name, body) => policy(type, name, '', body);
const reading = (name) => header('Read', `{${name}}`, LENIENT);
const UNSEEN = callout('Unseen', 'absent');
const CALLOUT = policy('ServiceCallout', 'Ask').replace('<HTTP', '<Response>stockReply</Response>$&');
const VERIFY = of('OAuthV2', 'Verify', '<Operation>VerifyAccessToken</Operation>');
const getting = (part, variable = 'a') =>
  of('KeyValueMapOperations', 'Get', `<Get assignTo="${variable}"><Key>${part}</Key></Get>`);

describe.each([
  ['a closed proxy', []],
  ['one with an unseen shared flow', [UNSEEN]],
  ['one with a Java callout', [policy('JavaCallout', 'Java')]],
])('in %s', (_, opening) => {
  test.each([
    ['signingKey', assign('Set', 'private.signingKey'), 'private.signingKey'],
    ['tenant-id', assign('Set', 'request.header.tenant-id'), 'request.header.tenant-id'],
    ['stockResponse.status.code', CALLOUT, 'stockReply.status.code'],
    ['Ask.response.content', CALLOUT, 'stockReply.content'],
    ['stockReply.body', CALLOUT, 'stockReply.content'],
    ['verifyapikey.client_id', policy('VerifyAPIKey', 'Key'), 'verifyapikey.Key.client_id'],
    ['oauthv2accesstoken.Verify.accesstoken.tier', VERIFY, 'accesstoken.tier'],
    ['Verify.apiproduct.name', VERIFY, 'apiproduct.name'],
  ])('a read of %s is matched to its write', async (name, writer, right) => {
    expect(await found('unknown-variable', running(...opening, writer, reading(name)))).toEqual([
      `${name} -> ${right}`,
    ]);
  });

  test.each([
    ['flag', 'config.flag'],
    ['tokenCachedValue', 'cachedTokenValue'],
    ['scr.error.code', 'pds.error.code'],
    ['orderTimeInSeconds', 'orderTypeInSeconds'],
    ['segment_1', 'segment_2'],
  ])('a read of %s beside an unread %s gets no suggestion, and no finding after unread code', async (name, written) => {
    expect(await found('unknown-variable', running(...opening, assign('Set', written), reading(name)))).toEqual(
      opening.length === 0 ? [name] : [],
    );
  });

  test.each([
    ['private.signingKey', assign('Set', 'signingKey'), 'signingKey'],
    ['private.stockReply.content', CALLOUT, 'stockReply'],
  ])('a read of %s stays private, and its write is to be renamed', async (name, writer, written) => {
    const findings = await lint(running(...opening, writer, reading(name)));
    expect(
      findings.filter(({ rule }) => rule === 'unknown-variable').map((each) => [each.suggestion, each.message]),
    ).toEqual([[undefined, expect.stringContaining(`"${written}", which is set before it. Rename that`)]]);
  });

  test.each([
    ['a write that is read too', 'flag', [assign('Set', 'config.flag'), header('Also', '{config.flag}')]],

    ['a name with one word in common', 'user_name', [assign('Set', 'user_age')]],
    ['a member that a message has', 'stockReply.header.etag', [CALLOUT]],
  ])('%s is no sign', async (_case, name, before) => {
    expect(await found('unknown-variable', running(...opening, ...before, reading(name)))).toEqual([]);
  });

  test('a write that comes too late is not suggested', async () => {
    expect(await found('unknown-variable', running(...opening, reading('flag'), assign('Set', 'config.flag')))).toEqual(
      [],
    );
  });

  test('a write of nearly the same name that comes too late is reported, with no suggestion', async () => {
    expect(await found('unknown-variable', running(...opening, reading('isError'), assign('Set', 'iserror')))).toEqual([
      'isError',
    ]);
  });

  test('a ref where the word itself is the key', async () => {
    expect(
      await found('unknown-variable', running(...opening, getting('<Parameter ref="region"/>', 'config.region'))),
    ).toEqual(['region']);
  });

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

test('one of two branches that sets another name is found at its write', async () => {
  const branch = (name, variable) =>
    assign(name, variable).replace('</AssignMessage>', '<AssignVariable><Name>region</Name></AssignVariable>$&');
  const files = bundle({
    policies: [
      branch('One', 'backend_target'),
      branch('Two', 'backend_target_project'),
      reading('backend_target_project'),
    ],
    proxy: proxy(preFlow(step('One', 'a = 1'), step('Two', 'a != 1'), step('Read'))),
  });
  expect(await found('unknown-variable', files)).toEqual(['backend_target']);
});

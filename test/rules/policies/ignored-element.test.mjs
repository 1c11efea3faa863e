import { LENIENT } from '../../support/flows.mjs';
import { levels, lint } from '../../support/lint.mjs';
import { bundle, connecting, policy, policyWith, preFlow, proxy, verifying } from '../../support/xml.mjs';

const URL = '<URL>https://example.com</URL>';

test.each([
  [verifying('<Scopes>a</Scopes>'), 'ignored-element', 'Scopes', 'no scope is checked'],
  [
    verifying('<GrantType>request.formparam.g</GrantType>'),
    'ignored-element',
    'GrantType',
    'VerifyAccessToken does not read <GrantType>',
  ],
  [connecting(`${URL}<TrustStore>a</TrustStore>`), 'ignored-element', 'TrustStore', 'not used. Move it into <SSLInfo>'],
  [
    policyWith('AssignMessage', '<Add><Header name="a">b</Header></Add>'),
    'ignored-element',
    'Header',
    'Move it into <Headers>',
  ],
  [
    policyWith('AssignMessage', '<Add><Verb>POST</Verb></Add>'),
    'ignored-element',
    'Verb',
    'Move it into <AssignMessage><Set>',
  ],
  [policyWith('AssignMessage', '<Payload>a</Payload>'), 'ignored-element', 'Payload', 'Move it into <Set>'],
  [policyWith('AssignMessage', '<AssignTo>a</AssignTo><AssignTo/>'), 'ignored-element', 'AssignTo', 'only once'],
  [policyWith('AssignMessage', 'oops<Set/>'), 'ignored-element', 'oops', 'not text'],
  [policyWith('AssignMessage', '<constructor>a</constructor>'), 'ignored-element', 'constructor', 'no effect'],
  [
    policy('Javascript', 'P', 'timeout="1"', '<Source>1</Source>'),
    'ignored-element',
    'timeout',
    'Did you mean "timeLimit"',
  ],
  [
    policyWith('LookupCache', '<CacheKey/><AssignT>a</AssignT>'),
    'ignored-element',
    'AssignT',
    'Did you mean <AssignTo>',
  ],
])('%s is one finding', async (xml, rule, text, words) => {
  expect(await lint(xml)).toMatchObject([{ rule, text, message: expect.stringContaining(words) }]);
});

test('a list starts with the nearest name', async () => {
  const [{ message }] = await lint(policyWith('AssignMessage', '<Set><ReasonCode>a</ReasonCode></Set>', 'a'));
  expect(message).toContain('takes <ReasonPhrase>');
});

test('of two elements where one may stand, every rule takes the last', async () => {
  const cors = (...origins) =>
    policyWith(
      'CORS',
      `${origins.map((each) => `<AllowOrigins>${each}</AllowOrigins>`).join('')}<AllowCredentials>true</AllowCredentials>`,
      'a',
    );
  const rulesIn = async (xml) => (await lint(xml)).map(({ rule }) => rule);
  expect(await rulesIn(cors('*', 'https://a.example.com'))).toEqual(['ignored-element']);
  expect(await rulesIn(cors('https://a.example.com', '*'))).toEqual(['ignored-element', 'open-cors']);
  const renamed = '<Step><Name>Absent</Name><Name>Own</Name></Step>';
  expect(await rulesIn(bundle({ policies: [policy('AssignMessage', 'Own')], proxy: proxy(preFlow(renamed)) }))).toEqual(
    ['ignored-element'],
  );
});

test('a misplaced IgnoreUnresolvedVariables matters where a variable may be unset', async () => {
  const xml = policyWith('AssignMessage', `<Set><Payload>{tier}</Payload>${LENIENT}</Set>`);
  expect(await levels(xml)).toEqual(['warning ignored-element']);
});

test('a misplaced payload of empty elements is moved, not deleted', async () => {
  const [finding] = await lint(policyWith('AssignMessage', '<Set><Verb>POST</Verb></Set><Payload><ping/></Payload>'));
  expect(finding.message).toContain('Move it into <Set>');
});

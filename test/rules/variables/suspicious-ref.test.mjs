import { briefs } from '../../support/lint.mjs';
import { attribute, policyWith, withAttributes, withToken } from '../../support/xml.mjs';

const signing = (more) =>
  policyWith('GenerateJWT', `<Algorithm>HS256</Algorithm><SecretKey><Value ref="private.k"/></SecretKey>${more}`);

test.each(
  [
    [policyWith('VerifyAPIKey', '<APIKey>request.header.apikey</APIKey>'), 'suspicious-ref: request.header.apikey'],
    [signing('<Subject>client.ip</Subject>'), 'suspicious-ref: client.ip'],
    [signing('<Issuer>example.com</Issuer>')],
  ].map(([xml, ...expected]) => [xml, expected]),
)('%s gives %j', async (xml, expected) => {
  expect(await briefs(xml)).toEqual(expected);
});

test.each([
  ['<Attribute name="a" ref="{b.c}"/>', ['suspicious-ref: {b.c} -> b.c']],
  [attribute('a', '{b}'), ['suspicious-ref: {b}']],
  [attribute('a', 'request.header.tier'), ['suspicious-ref: request.header.tier']],
  ...['{"a":1}', 'app.example.com', 'request.approved'].map((value) => [attribute('a', value), []]),
  ['<Attribute name="a" ref="request.header.authorization"/>', []],
])('the attributes %j', async (attributes, expected) => {
  expect(await briefs(withAttributes(attributes))).toEqual(expected);
});

test.each([
  ['<AccessToken>{token}</AccessToken>', ['suspicious-ref: {token}']],
  ['<AccessToken>access_token</AccessToken>', ['suspicious-ref: access_token']],
  ['<AccessToken>request.queryparam.t</AccessToken>', ['suspicious-ref: request.queryparam.t']],
  ['<AccessToken ref="request.header.Authorization"/>', ['suspicious-ref: request.header.Authorization']],
])('%s', async (token, expected) => {
  expect(await briefs(withToken(token))).toEqual(expected);
});

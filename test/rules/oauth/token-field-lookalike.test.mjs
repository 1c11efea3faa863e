import { briefs } from '../../support/lint.mjs';
import { attribute, withAttributes } from '../../support/xml.mjs';

test.each([
  ...['Scope', 'clientId', 'developer.email', 'access_token', 'issued_at'].map((name) => [
    attribute(name),
    [`token-field-lookalike: ${name}`],
  ]),
  ...['idp.scope', 'scopes', 'user_status'].map((name) => [attribute(name), []]),
])('the attributes %j', async (attributes, expected) => {
  expect(await briefs(withAttributes(attributes))).toEqual(expected);
});

import { briefs } from '../../support/lint.mjs';
import { attribute, withAttributes } from '../../support/xml.mjs';

test.each(['scope', 'status', 'expires_in', 'developer_email', 'client_id', 'org_name', 'refresh_count'])(
  '%s is reserved',
  async (name) => {
    expect(await briefs(withAttributes(attribute(` ${name} `)))).toEqual([`reserved-attribute: ${name}`]);
  },
);

test.each([[attribute('sc&#111;pe'), ['reserved-attribute: sc&#111;pe']]])(
  'the attributes %j',
  async (attributes, expected) => {
    expect(await briefs(withAttributes(attributes))).toEqual(expected);
  },
);

test('the configuration reserves more', async () => {
  expect(
    await briefs(withAttributes(attribute('issued_at')), { config: { reservedAttributes: ['issued_at'] } }),
  ).toEqual(['reserved-attribute: issued_at']);
});

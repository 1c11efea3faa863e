import { briefs } from '../../support/lint.mjs';
import { attribute, withAttributes } from '../../support/xml.mjs';

test.each(['scope', 'status', 'expires_in', 'developer_email', 'client_id', 'org_name', 'refresh_count'])(
  '%s is reserved',
  async (name) => {
    expect(await briefs(withAttributes(attribute(` ${name} `)))).toEqual([`reserved-attribute: ${name}`]);
  },
);

test('a character reference does not hide a reserved name', async () => {
  const attributes = attribute('sc&#111;pe');
  expect(await briefs(withAttributes(attributes))).toEqual(['reserved-attribute: sc&#111;pe']);
});

test('the configuration reserves more', async () => {
  expect(
    await briefs(withAttributes(attribute('issued_at')), { config: { reservedAttributes: ['issued_at'] } }),
  ).toEqual(['reserved-attribute: issued_at']);
});

import { briefs } from '../../support/lint.mjs';
import { attribute, withAttributes } from '../../support/xml.mjs';

test.each([
  [attribute('a') + attribute('A'), []],
  [attribute('a') + attribute('a'), ['duplicate-attribute: a']],
  [`{% if x %}${attribute('a')}{% else %}${attribute('a')}{% endif %}`, []],
])('the attributes %j', async (attributes, expected) => {
  expect(await briefs(withAttributes(attributes))).toEqual(expected);
});

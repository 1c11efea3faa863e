import { briefs } from '../../support/lint.mjs';
import { withAttributes } from '../../support/xml.mjs';

test.each([
  ['', ['empty-attribute: <Attributes>']],
  ['<Attribute name="a" ref=""/>', ['empty-attribute: <Attribute name="a" ref=""/>']],
])('the attributes %j', async (attributes, expected) => {
  expect(await briefs(withAttributes(attributes))).toEqual(expected);
});

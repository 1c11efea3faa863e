import { briefs } from '../../support/lint.mjs';
import { attribute, policy, withAttributes } from '../../support/xml.mjs';

const many = (amount) => Array.from({ length: amount }, (_, index) => attribute(`a${index}`)).join('');

test.each([
  [many(18), []],
  [many(19), ['attribute-limit: <Attribute name="a18">']],
  [attribute('n'.repeat(1024), 'v'.repeat(2048)), []],
  [
    attribute('n'.repeat(1025), 'é'.repeat(1025)),
    [`attribute-limit: ${'n'.repeat(1025)}`, `attribute-limit: ${'é'.repeat(1025)}`],
  ],
])('at and past a limit, case %#', async (attributes, expected) => {
  expect(await briefs(withAttributes(attributes))).toEqual(expected);
});

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const minting = (amount) =>
  policy(
    'OAuthV2',
    'Mint',
    '',
    `<Operation>GenerateAccessToken</Operation><Attributes>${times(amount, (index) => `<Attribute name="a${index}">b</Attribute>`).join('')}</Attributes>`,
  );

test.each([
  ['18 attributes', minting(18), []],
  ['19 attributes', minting(19), ['attribute-limit: <Attribute name="a18">']],
])('%s', async (_name, input, expected) => {
  expect(await briefs(input)).toEqual(expected);
});

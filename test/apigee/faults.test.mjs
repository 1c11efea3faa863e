import Ajv from 'ajv';
import schema from '../../schemas/fault-catalogue.schema.json' with { type: 'json' };
import catalogue from '../../src/apigee/faults.json' with { type: 'json' };
import { briefs } from '../support/lint.mjs';
import { rule, rules } from '../support/xml.mjs';

const faults = [...Object.values(catalogue.policies), catalogue.platform].flatMap((entry) => entry.faults);

test('fits its schema', () => {
  const validate = new Ajv().compile(schema);
  validate(catalogue);
  expect(validate.errors).toBeNull();
});

test('names each fault by the last part of its codes', () => {
  expect(faults.filter(({ name, codes = [] }) => codes.some((code) => !code.endsWith(`.${name}`)))).toEqual([]);
});

test('holds no name that the linter rejects', async () => {
  expect(await briefs(rules(...faults.map(({ name }) => rule('r', `fault.name = "${name}"`))))).toEqual([]);
});

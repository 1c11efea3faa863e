import Ajv from 'ajv';
import fs from 'node:fs';
import { XmlDocument, XmlValidateError, XsdValidator } from 'libxml2-wasm';
import { xmlRegisterFsInputProviders } from 'libxml2-wasm/lib/nodejs.mjs';
import path from 'node:path';
import { policyTypes } from '../../src/apigee/faults';
import { rootDeclarations, shapeOf } from '../../src/apigee/vocabulary';
import { hasNativeEngine, read, ROOT, runJson } from '../support/project.mjs';

const FIXTURES = path.join(ROOT, 'fixtures/schemas');
const TYPES = [...rootDeclarations.keys()];
const findingsWith = (engine) =>
  runJson(FIXTURES, ['--rule', 'wrong-platform=off', '--rule', 'harmless-mistake=warning'], {
    env: { POLICY_LINT_XSD_ENGINE: engine },
  }).findings;

test('every policy type has a schema', () => {
  expect([...policyTypes.keys()].filter((type) => !TYPES.includes(type))).toEqual([]);
});

describe('the fixtures', () => {
  let findings;

  beforeAll(() => (findings = findingsWith('wasm')));

  test.each(TYPES)('of %s: the valid one is clean, and the invalid one is one finding', (type) => {
    const rulesIn = (name) => findings.filter(({ file }) => file === `${name}/${type}.xml`).map(({ rule }) => rule);
    expect(read(FIXTURES, `valid/${type}.xml`)).toContain(`<${type} `);
    expect([rulesIn('valid'), rulesIn('invalid').length]).toEqual([[], 1]);
  });

  (hasNativeEngine() ? test : test.skip)('give the same findings with both engines', () => {
    expect(findings).toHaveLength(TYPES.length);
    expect(findingsWith('native')).toEqual(findings);
  });
});

// Editors and other tools load an XSD from its file, with its includes, and without our constraints.
describe('by itself in libxml2', () => {
  beforeAll(() => xmlRegisterFsInputProviders());

  /** Whether each fixture is valid. Throws if the XSD does not compile. */
  function verdictsOf(xsd, fixtures) {
    const file = path.join(ROOT, 'schemas', xsd);
    const schema = XmlDocument.fromBuffer(fs.readFileSync(file), { url: file });
    const validator = XsdValidator.fromDoc(schema);
    const verdicts = fixtures.map((name) => {
      const document = XmlDocument.fromString(read(FIXTURES, name));
      try {
        validator.validate(document);
        return true;
      } catch (error) {
        if (error instanceof XmlValidateError) return false;
        throw error;
      } finally {
        document.dispose();
      }
    });
    validator.dispose();
    schema.dispose();
    return verdicts;
  }

  test.each(TYPES)('%s.xsd tells its fixtures apart', (type) => {
    expect(verdictsOf(`${type}.xsd`, [`valid/${type}.xml`, `invalid/${type}.xml`])).toEqual([true, false]);
  });

  test('apigee.xsd takes every type', () => {
    const verdicts = verdictsOf(
      'apigee.xsd',
      TYPES.map((type) => `valid/${type}.xml`),
    );
    expect(TYPES.filter((_, index) => !verdicts[index])).toEqual([]);
  });
});

test('every element of the common schemas has a line of documentation', () => {
  const undocumented = (declaration, at) => [
    ...(declaration.summary ? [] : [at]),
    ...[...shapeOf(declaration).children].flatMap(([name, child]) => undocumented(child, `${at}/${name}`)),
  ];
  const types = [...rootDeclarations].filter(([type]) => type !== 'SetOAuthV2Info');
  expect(types.flatMap(([type, root]) => undocumented(root, type))).toEqual([]);
});

test.each(fs.readdirSync(path.join(ROOT, 'schemas/constraints')))(
  '%s fits its schema, and explain knows its errors',
  (name) => {
    const data = JSON.parse(read(ROOT, `schemas/constraints/${name}`));
    expect(validate(data) || validate.errors).toBe(true);
    const known = [...policyTypes.values()].flatMap(({ deploymentErrors }) => deploymentErrors);
    expect(data.constraints.filter(({ error }) => typeof error === 'string' && !known.includes(error))).toEqual([]);
  },
);

const validate = new Ajv({ strictRequired: false }).compile(JSON.parse(read(ROOT, 'schemas/constraints.schema.json')));

import Ajv from 'ajv';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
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
const xmllint = (xsd, ...files) =>
  spawnSync('xmllint', ['--noout', '--schema', path.join(ROOT, 'schemas', xsd), ...files], { cwd: FIXTURES });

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
    expect(findingsWith('native')).toEqual(findings);
  });
});

// .ci/run installs xmllint.
(spawnSync('xmllint', ['--version']).status === 0 ? describe : describe.skip)('by itself in xmllint', () => {
  test.each(TYPES)('%s.xsd tells its fixtures apart', (type) => {
    expect(['valid', 'invalid'].map((name) => xmllint(`${type}.xsd`, `${name}/${type}.xml`).status)).toEqual([0, 3]);
  });

  test('apigee.xsd takes every type', () => {
    expect(xmllint('apigee.xsd', ...TYPES.map((type) => `valid/${type}.xml`)).status).toBe(0);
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

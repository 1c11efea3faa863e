import path from 'node:path';
import { project, ROOT, run, runJson } from '../support/project.mjs';
import { RESERVED, setInfo } from '../support/xml.mjs';

const NAME = 'policy-lint.config.json';
const LENIENT = '{ "rules": { "reserved-attribute": "warning" } }';
const severities = (cwd, args) => runJson(cwd, args).findings.map(({ file, severity }) => `${file} ${severity}`);

test.each([
  ['a file', { [NAME]: LENIENT }],
  [
    'a BOM, comments and a trailing comma',
    { [NAME]: '\ufeff// ours\r\n{ /* soft */ "rules": { "reserved-attribute": "warning", }, }' },
  ],
  ['UTF-16', { [NAME]: Buffer.from(`\ufeff${LENIENT}`, 'utf16le') }],
  ['package.json', { 'package.json': `{ "policy-lint": ${LENIENT} }` }],
  ['package.json with a comment', { 'package.json': `{ /* ours */ "policy-lint": ${LENIENT} }` }],
  [
    'a file, past a manifest that only depends on us',
    { [NAME]: LENIENT, 'sub/package.json': '{ "devDependencies": { "policy-lint": "*" } }' },
  ],
  [
    'a file, past unrelated manifests',
    { [NAME]: LENIENT, 'package.json': '{ "policy-lint": {} }', 'sub/package.json': '{ broken' },
  ],
])('is read from %s', (_name, files) => {
  expect(severities(path.join(project({ ...files, 'sub/a.xml': RESERVED }), 'sub'))).toEqual(['a.xml warning']);
});

test('the nearest one counts for each file; --config and --rule override it', () => {
  const folder = project({
    [`soft/${NAME}`]: LENIENT,
    'soft/a.xml': RESERVED,
    'hard/a.xml': RESERVED,
    'empty.json': '{}',
  });
  expect(severities(folder)).toEqual(['hard/a.xml error', 'soft/a.xml warning']);
  expect(severities(folder, ['-c', 'empty.json'])).toEqual(['hard/a.xml error', 'soft/a.xml error']);
  expect(severities(folder, ['soft', '--rule', 'reserved-attribute=error'])).toEqual(['soft/a.xml error']);
});

test('ignore is relative to the file, and holds for named files too', () => {
  const ignore = ['./legacy', '**/*.draft.xml', 'old\\stuff'];
  const folder = project({
    [NAME]: JSON.stringify({ ignore }),
    'legacy/a.xml': RESERVED,
    'old/stuff/a.xml': RESERVED,
    'new/a.draft.xml': RESERVED,
    'new/a.xml': setInfo(),
  });
  expect(runJson(folder)).toMatchObject({ status: 0, summary: { files: 1 } });
  expect(run(path.join(folder, 'legacy'), ['a.xml']).status).toBe(0);
});

test.each([
  ['{ "rule": {} }', 'unknown key "rule". Did you mean "rules"?'],
  ['{ "rules": { "reserved-atribute": "off" } }', 'no rule "reserved-atribute". Did you mean "reserved-attribute"?'],
  [
    '{ "rules": { "policy-name": "eror" } }',
    '"rules.policy-name" must be "error", "warning", "warn" or "off", not "eror". Did you mean "error"?',
  ],
  ['{ "rules": { "unhandled-fault": ["error", { "polices": "all" }] } }', 'Did you mean "policies"?'],
  ['{ "knownFaults": "Mine" }', '"knownFaults" must be an array'],
  ['[]', 'must be an object'],
  ['', 'empty'],
  ['{\n "rules": {}\n "ignore": [] }', ':3:2: not valid JSON: comma expected'],
  ['{ “rules”: {} }', 'straight double quotes'],
  ['```json\n{}\n```', 'code fence'],
  ['<<<<<<< HEAD\n{}', 'merge conflict'],
])('%j exits 2, with the file and the fix', (config, words) => {
  const { status, stderr } = run(project({ [NAME]: config, 'a.xml': setInfo() }));
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(words) });
  expect(stderr).toContain(NAME);
});

test('a configuration that is nested without end gets a message', () => {
  const config = `{ "profile": ${'['.repeat(100_000)}${']'.repeat(100_000)} }`;
  expect(run(project({ [NAME]: config, 'a.xml': setInfo() })).stderr).toContain('nested too deeply');
});

test('the stored version 1 configuration and baseline open whole', () => {
  const stored = path.join(ROOT, 'fixtures/stored-v1');
  const found = (args) => runJson(stored, args).findings.map(({ rule, severity }) => `${rule} ${severity}`);
  expect(found([])).toEqual(['reserved-attribute error', 'unhandled-fault warning', 'unknown-fault-name warning']);
  expect(found(['--baseline', 'baseline.json'])).toEqual([]);
});

test('so do those that release 0.2.0 stored', () => {
  const stored = path.join(ROOT, 'fixtures/stored-0.2.0');
  expect(severities(stored, ['--no-baseline'])).toEqual(
    expect.arrayContaining(['apiproxy/policies/Tag-Token.xml error', 'apiproxy/proxies/default.xml warning']),
  );
  expect(runJson(stored, ['--rule', 'harmless-mistake=warning'])).toMatchObject({ status: 0, findings: [] });
});

test('so do those that release 0.3.0 stored, though three of their warnings are errors now', () => {
  const stored = path.join(ROOT, 'fixtures/stored-0.3.0');
  expect(severities(stored, ['--no-baseline'])).toEqual(
    expect.arrayContaining(
      ['policies/Run-Script.xml', 'proxies/default.xml', 'targets/orders.xml'].map((file) => `apiproxy/${file} error`),
    ),
  );
  expect(runJson(stored, [])).toMatchObject({ status: 0, findings: [] });
});

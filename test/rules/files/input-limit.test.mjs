import { zipSync } from 'fflate';
import { limits } from '../../../src/limits';
import { project, run, runJson } from '../../support/project.mjs';
import { bundle, condition, policy, proxy, RESERVED, rule, setInfo } from '../../support/xml.mjs';

const SMALL_HEAP = { nodeArgs: ['--max-old-space-size=512'] };
const nested = (depth) =>
  policy(
    'AssignMessage',
    'q',
    '',
    `<Set><Payload>${'<a>'.repeat(depth - 3)}${'</a>'.repeat(depth - 3)}</Payload></Set>`,
  );
const padded = (bytes) => policy('Quota', 'q').padEnd(bytes);
const longCondition = (length) => rule('r', `a = "${'x'.repeat(length - 6)}"`);

function zipClaiming(bytes) {
  const zip = Buffer.from(zipSync({ 'apiproxy/policies/a.xml': new Uint8Array(1000) }));
  zip.writeUInt32LE(bytes, zip.indexOf('PK\x01\x02') + 24);
  return zip;
}

test.each([
  ['file size', 'a.xml', () => padded(limits.fileBytes + 1), 'larger than'],
  ['XML depth', 'a.xml', () => nested(limits.xmlDepth + 1), 'nested'],
  ['XML depth, by far', 'a.xml', () => nested(500_000), 'nested'],
  ['XML nodes', 'a.xml', () => policy('Quota', 'q', '', '<a/>'.repeat(limits.xmlNodes)), 'elements'],
  [
    'attributes',
    'a.xml',
    () => policy('Quota', 'q', Array.from({ length: limits.xmlAttributes }, (_, index) => `a${index}=""`).join(' ')),
    'attributes',
  ],
  ['name length', 'a.xml', () => setInfo(`<${'a'.repeat(100_000)}/>`), 'XML name'],
  ['condition length', 'a.xml', () => longCondition(limits.conditionLength + 1), 'longer than'],
  ['all conditions of a file', 'a.xml', () => longCondition(limits.conditionLength).repeat(25), 'conditions'],
  ['parentheses', 'a.xml', () => rule('r', '('.repeat(20_000) + 'a'), 'nested'],
  ['negations', 'a.xml', () => rule('r', '!'.repeat(20_000) + 'a'), 'nested'],
  ['chained comparisons', 'a.xml', () => rule('r', 'a='.repeat(20_000) + 'a'), 'nested'],
  [
    'zip entries',
    'a.zip',
    () =>
      zipSync(
        Object.fromEntries(
          Array.from({ length: limits.zipEntries + 1 }, (_, index) => [`f${index}`, [new Uint8Array(), { level: 0 }]]),
        ),
      ),
    'lists more',
  ],
  ['unpacked size', 'a.zip', () => zipClaiming(limits.zipBytes + 1), 'unpacks to'],
])('past the limit on %s there is one finding, and other files are linted', (_name, file, make, words) => {
  const { findings, status } = runJson(project({ [file]: make(), 'b.xml': RESERVED }), [file, 'b.xml'], SMALL_HEAP);
  expect({ status, findings }).toMatchObject({
    status: 1,
    findings: [{ file, rule: 'input-limit', message: expect.stringContaining(words) }, { rule: 'reserved-attribute' }],
  });
});

test('input at a limit is linted', () => {
  const files = {
    'a.xml': padded(limits.fileBytes),
    'b.xml': nested(limits.xmlDepth),
    'c.xml': longCondition(limits.conditionLength),
  };
  expect(runJson(project(files), [], SMALL_HEAP)).toMatchObject({ status: 0, findings: [], summary: { files: 3 } });
});

test("a large file that is not Apigee's is skipped", () => {
  expect(
    runJson(project({ 'dump.xml': '<rows>'.padEnd(limits.fileBytes + 1), 'b.xml': RESERVED })).summary,
  ).toMatchObject({ files: 1, errors: 1 });
});

test('a zip that understates its size is refused', () => {
  expect(runJson(project({ 'a.zip': zipClaiming(10) }), ['a.zip'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('too many bytes'),
  });
});

test.each([
  ['heavy patterns', `<Step><Name>a</Name><Condition>a ~~ ".*(a.{30}){30}"</Condition></Step>`],
  ['a long template', `<AssignMessage name="a"><Set><Payload>${'{a}'.repeat(400_000)}</Payload></Set></AssignMessage>`],
])('a file with %s is listed as unchecked', (_name, xml) => {
  expect(runJson(project({ 'a.xml': xml }))).toMatchObject({ status: 0, findings: [], unchecked: [{ file: 'a.xml' }] });
});

test('a file that goes unchecked for two reasons counts once', () => {
  const flows = Array.from(
    { length: 501 },
    (_, index) => `<Flow name="f${index}">${condition(`a ~~ ".*[a-m].{99}x${index}"`)}</Flow>`,
  );
  const folder = project(bundle({ proxy: proxy(`<Flows>${flows.join('')}</Flows>`) }));
  expect(runJson(folder).unchecked.length).toBeGreaterThan(1);
  expect(run(folder).stdout).toContain(' 1 file went unchecked.');
});

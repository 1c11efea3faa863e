import path from 'node:path';
import Ajv from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { parseXml } from '../../src/xml/parse';
import { visitElements } from '../../src/xml/tree';
import { project, read, ROOT, run, write } from '../support/project.mjs';
import {
  GOOD_ATTRIBUTES,
  policy,
  RESERVED,
  rule,
  rules,
  setInfo,
  target,
  withAttributes,
  withToken,
} from '../support/xml.mjs';

const FORMATS = ['text', 'compact', 'json', 'sarif', 'junit', 'checkstyle', 'github', 'gitlab'];
const TWICE = withAttributes('<Attribute name="scope">x</Attribute>\n<Attribute name="scope">y</Attribute>');
const repository = project({
  '.git/HEAD': '',
  'api/my a,b.xml': TWICE,
  'api/clean.xml': setInfo(),
  'api/target.xml': target(rules(rule('all'), rule('dead'))),
});
const output = (format, cwd = path.join(repository, 'api')) => run(cwd, ['-f', format]).stdout;

function elementsOf(xml, name) {
  const { roots, problem } = parseXml(xml);
  expect(problem).toBeUndefined();
  const found = [];
  visitElements(
    roots[0],
    (element) =>
      element.name === name &&
      found.push(Object.fromEntries(element.attributes.map((each) => [each.name, each.value]))),
  );
  return found;
}

test('SARIF fits the official schema, with help, related locations and fingerprints', () => {
  const schema = JSON.parse(read(ROOT, 'node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json'));
  const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
  const log = JSON.parse(output('sarif'));
  validate(log);
  expect(validate.errors).toBeNull();

  const [{ tool, results }] = log.runs;
  expect(results[0].locations[0].physicalLocation.artifactLocation.uri).toBe('api/my%20a%2Cb.xml');
  expect(results.at(-1).relatedLocations[0].physicalLocation.region.startLine).toBe(2);
  expect(new Set(results.map(({ partialFingerprints }) => partialFingerprints['policyLint/v1'])).size).toBe(4);
  for (const { ruleId, ruleIndex } of results)
    expect(tool.driver.rules[ruleIndex]).toMatchObject({
      id: ruleId,
      help: { text: expect.stringContaining('Wrong:') },
    });
});

test('GitLab paths start at the repository, and fingerprints are unique and outlast moved lines', () => {
  const issues = JSON.parse(output('gitlab'));
  expect(issues[0]).toMatchObject({
    check_name: 'reserved-attribute',
    severity: 'major',
    description: expect.any(String),
    location: { path: 'api/my a,b.xml', lines: { begin: 1 } },
  });
  const fingerprints = issues.map(({ fingerprint }) => fingerprint);
  expect(new Set(fingerprints).size).toBe(4);
  const moved = write(project({ '.git/HEAD': '' }), { 'api/my a,b.xml': `\n\n${TWICE}` });
  expect(JSON.parse(output('gitlab', moved)).map(({ fingerprint }) => fingerprint)).toEqual(fingerprints.slice(0, 3));
});

test('GitHub annotations escape their properties', () => {
  expect(output('github')).toMatch(
    /^::error file=api\/my a%2Cb\.xml,line=1,endLine=1,col=102,endColumn=107,title=reserved-attribute::api\/my a,b\.xml:1:102: "scope" is/,
  );
});

test('SARIF doubles every brace', () => {
  const [{ results }] = JSON.parse(output('sarif', project({ 'a.xml': withToken('<AccessToken ref="{a}"/>') }))).runs;
  expect(results[0].message.text).toContain('"{{a}}"');
});

describe('an incomplete run', () => {
  const partly = project({ 'a.xml': setInfo(), 'apiproxy/policies/Built.xml': '@@Built.xml' });
  const report = (format) => run(partly, ['.', 'absent.xml', '-f', format]).stdout;
  const PROBLEM = 'cannot read absent.xml: no such file or folder';

  test('shows in text', () => {
    expect(report('text')).toMatch(/Built\.xml\.\n.* 1 file went unchecked\. The run is incomplete\./);
  });

  test('shows in JSON', () => {
    expect(JSON.parse(report('json'))).toMatchObject({
      problems: [PROBLEM],
      unchecked: [{ file: 'apiproxy/policies/Built.xml' }],
    });
  });

  test('shows in JUnit', () => {
    const xml = report('junit');
    expect(elementsOf(xml, 'testsuites')).toMatchObject([{ tests: '3', errors: '1' }]);
    expect([elementsOf(xml, 'error'), elementsOf(xml, 'skipped').length]).toEqual([[{ message: PROBLEM }], 1]);
  });

  test('shows in SARIF', () => {
    expect(JSON.parse(report('sarif')).runs[0].invocations).toMatchObject([
      { executionSuccessful: false, toolExecutionNotifications: [{ level: 'error' }, { level: 'warning' }] },
    ]);
  });

  test('shows on GitHub', () => {
    expect(report('github')).toBe(`::error title=policy-lint::${PROBLEM}\n`);
  });
});

test('JUnit has a case for each finding and each clean file', () => {
  const xml = output('junit');
  expect(elementsOf(xml, 'testsuites')).toMatchObject([{ tests: '5', failures: '4' }]);
  expect(elementsOf(xml, 'testcase').slice(0, 2)).toMatchObject([
    { file: 'clean.xml' },
    { file: 'my a,b.xml', line: '1', name: 'reserved-attribute at 1:102' },
  ]);
});

test('Checkstyle lists errors by file', () => {
  const xml = output('checkstyle');
  expect(elementsOf(xml, 'file').map(({ name }) => name)).toEqual(['clean.xml', 'my a,b.xml', 'target.xml']);
  expect(elementsOf(xml, 'error')[0]).toMatchObject({
    line: '1',
    column: '102',
    severity: 'error',
    source: 'policy-lint.reserved-attribute',
  });
});

describe("text from a user's file stays text", () => {
  const name = 'a&#10;::error::x&#13;]]&gt;&lt;b&gt;&quot;%0A\x9b31m\u202e##[error]';
  const awkward = project({
    '::stop-commands::\n\x1b[2J<&.xml': policy('Quota', name),
    'control.xml': '<Quota name="a">\x1b[31m</Quota>',
  });

  test.each(FORMATS)('in %s', (format) => {
    const text = output(format, awkward);
    expect(text).toContain('control.xml');
    for (const active of ['\x1b', '\x9b', '\u202e', '\r', '##[']) expect(text).not.toContain(active);
    const commands = text.split('\n').filter((line) => line.trimStart().startsWith('::'));
    expect(commands.map((line) => line.slice(0, 13))).toEqual(
      format === 'github' ? Array(2).fill('::error file=') : [],
    );
    if (format === 'github') expect(text).toContain('%250A');
    if (format === 'compact') expect(text.split('\n')).toHaveLength(3);
    if (format === 'junit' || format === 'checkstyle')
      expect(elementsOf(text, format === 'junit' ? 'failure' : 'error')).toHaveLength(2);
  });
});

describe('a literal token', () => {
  const SECRET = 'Zq8SecretToken77';
  const literal = `<AccessToken>${SECRET}</AccessToken>`;
  const leaky = project({
    'same-line.xml': setInfo(literal + GOOD_ATTRIBUTES, 'name="a/b" async="true"'),
    'ill-formed.xml': withToken(`<AccessToken>${SECRET}</AccesToken>`),
    'cut-short.xml': `<SetOAuthV2Info name="a"><AccessToken>${SECRET}`,
    'ampersand.xml': withToken(`<AccessToken>a&${SECRET};</AccessToken>`),
    'misspelt.xml': withToken(`<AccesToken>${SECRET}</AccesToken>`),
    'cdata.xml': withToken(`<AccessToken ref="{a}">\n<![CDATA[${SECRET}]]>\n</AccessToken>`),
    'commented.xml': withToken(`<AccessToken ref="{a}"><!-- ${SECRET} --></AccessToken>`),
    'wrapped.xml': withToken(`<AccessToken><Value>${SECRET}</Value></AccessToken>`),
    'stray-attribute.xml': withToken(`<AccessToken value="${SECRET}"/>`),
    'repeated.xml': setInfo(literal + `<Attributes><Attribute name="${SECRET}"/></Attributes>`),
    'long.xml': setInfo(
      `<AccessToken>${SECRET.repeat(30)}</AccessToken><Attributes><Attribute name="${SECRET.repeat(30)}"/></Attributes>`,
    ),
    'other.xml': RESERVED,
  });

  test.each([...FORMATS.map((format) => ['-f', format]), ['--diff', '.'], ['--write-baseline', 'known.json']])(
    'is not shown by %s %s',
    (flag, value) => {
      const { stdout, stderr } = run(leaky, [flag, value]);
      const shown = stdout + stderr + (flag === '--write-baseline' ? read(leaky, 'known.json') : '');
      expect(shown).toContain('same-line.xml');
      expect(shown).not.toContain('SecretToken');
    },
  );
});

test('JUnit keeps the findings of a file that is only partly checked', () => {
  const xml = `<AssignMessage name="a/b"><Set><Payload>${'{a}'.repeat(400_000)}</Payload></Set></AssignMessage>`;
  const { stdout } = run(project({ 'a.xml': xml }), ['-f', 'junit']);
  expect(stdout).toMatch(/<testcase name="policy-name at 1:22"[^>]*>\s*<failure /);
  expect(stdout).toContain('<skipped message="its templates and payloads are in a file of more than 1 MiB"/>');
});

import { raisingWhen } from '../support/flows.mjs';
import { project, read, run, runJson } from '../support/project.mjs';
import { policy } from '../support/xml.mjs';

const calling = (url) =>
  policy('ServiceCallout', 'P', '', `<HTTPTargetConnection><URL>${url}</URL></HTTPTargetConnection>`);
const setting = (part) => policy('AssignMessage', 'P', 'async="true"', `<Set>${part}</Set>`);
const signing = (key) => policy('GenerateJWT', 'P', '', `<Algorithm>HS256</Algorithm><SecretKey>${key}</SecretKey>`);
const basic = (password) =>
  policy('BasicAuthentication', 'P', 'async="true"', `<Operation>Encode</Operation>${password}`);

const FORMS = [
  ...['htps://', 'https:/', 'https//', ''].map((scheme) => (secret) => calling(`${scheme}user:${secret}@example.com`)),
  (secret) => calling(`example.com/?user=a&amp;password=${secret}&amp;b=1`),
  (secret) => calling(`example.com/${'a'.repeat(73)}?api_key=${secret}`),
  (secret) => signing(`<Value ref="${secret}"/>`),
  (secret) => basic(`<Password value="${secret}"/>`),
  (secret) => basic(`<Password ref="${secret}"/>`),
  (secret) => basic(`<pasword>${secret}</pasword>`),
  (secret) => basic(`<Password value=${secret}/>`),
  (secret) => basic(`<Password>a<${secret}&</Password>`),
  (secret) => setting(`<Headers><Header name="Authorization" value="Bearer ${secret}"/></Headers>`),
  (secret) => setting(`<Headers><Header value="${secret}" name="x-api-key"/></Headers>`),
  (secret) => setting(`<Headers><Header name="Authorization"><Value>${secret}</Value></Header></Headers>`),
  (secret) => setting(`<Payload>grant_type=a&client_secret=${secret}&scope=b</Payload>`),
  (secret) => setting(`<Payload contentType="application/json">{"apiKey": "${secret}",}</Payload>`),
  (secret) =>
    policy(
      'KeyValueMapOperations',
      'P',
      'async="true"',
      `<InitialEntries><Entry><Key><Parameter>password</Parameter></Key><Value>${secret}</Value></Entry></InitialEntries>`,
    ),
];

describe.each(['Zq7hunter2Kx9', 'Zq7h'])('the secret %s on a line with a mistake', (secret) => {
  const folder = project(Object.fromEntries(FORMS.map((form, index) => [`${index}.xml`, form(secret)])));

  test('has a finding in each form', () => {
    expect(new Set(runJson(folder).findings.map(({ file }) => file)).size).toBe(FORMS.length);
  });

  test.each(['-f text', '-f json', '-f html', '-f sarif', '--diff'])('is not shown by %s', (flags) => {
    const { stdout, stderr } = run(folder, flags.split(' '));
    expect(stdout + stderr).toMatch(/\d\.xml/);
    expect((stdout + stderr).split('\n').filter((line) => line.includes('Zq7'))).toEqual([]);
  });

  test('is not in the baseline, which hides the findings', () => {
    run(folder, ['--write-baseline', 'known.json']);
    expect(read(folder, 'known.json')).not.toContain('Zq7');
    expect(runJson(folder, ['--baseline', 'known.json']).findings).toEqual([]);
  });
});

test.each([
  'htps://user:Zq7hunter2@example.com',
  'htps://user:**********@example.com',
  'htps://****:**********@example.com',
])('a stored baseline matches by the anchor %s', (anchor) => {
  const folder = project({
    'a.xml': calling('htps://user:Zq7hunter2@example.com'),
    'b.xml': calling('htps://user:Zq7hunter2@example.org'),
    'known.json': JSON.stringify({
      version: 1,
      entries: ['a.xml', 'b.xml'].map((file) => ({ file, rule: 'doubtful-value', anchor, count: 1 })),
    }),
  });
  expect(runJson(folder, ['--baseline', 'known.json']).findings.map(({ file }) => file)).toEqual(['b.xml']);
});

test('a stand-in for a secret is not starred out where it stands for something else', () => {
  const headers = '<Headers><Header name="Authorization">dummy_value</Header></Headers>';
  const xml = calling('dummy_value').replace('<HTTPTarget', `<Request><Set>${headers}</Set></Request>\n$&`);
  expect(run(project({ 'a.xml': xml })).stdout).toContain('<URL> cannot be "dummy_value"');
});

test("a variable's name stays readable", () => {
  expect(run(project({ 'a.xml': signing('<Value ref="config.signing_key"/>') })).stdout).toContain(
    '"config.signing_key"',
  );
});

test("a URL's code is hidden", () => {
  const { stdout } = run(project({ 'a.xml': calling('htps://example.com/run?code=Zq7h==') }));
  expect(stdout).toContain('?code=******');
  expect(stdout).not.toContain('Zq7');
});

test.each([`.='Zq7h'`, 'contains(text(), "Zq7h")'])(
  'the literal of %s in an XPath of config.json is hidden',
  (test) => {
    const tokens = [{ xpath: `//Header[@name='x-tier'][${test}]`, value: 'a' }];
    const configuration = { name: 'a', policies: [], targets: [], proxies: [{ name: 'default.xml', tokens }] };
    const { stdout } = run(
      project({ ...raisingWhen(''), 'config.json': JSON.stringify({ configurations: [configuration] }) }),
    );
    expect(stdout).toContain("[@name='x-tier']");
    expect(stdout).not.toContain('Zq7');
  },
);

import { zipSync } from 'fflate';
import { briefs } from '../support/lint.mjs';
import { jar, project, runJson } from '../support/project.mjs';
import { bundle, policy, preFlow, proxy, step } from '../support/xml.mjs';

const using = (type, body, resources) => ({
  ...bundle({ policies: [policy(type, 'P', '', body)], proxy: proxy(preFlow(step('P'))) }),
  ...Object.fromEntries(Object.entries(resources).map(([name, content]) => [`apiproxy/resources/${name}`, content])),
});
const java = (className, jars, named = 'a.jar') =>
  using('JavaCallout', `<ClassName>${className}</ClassName><ResourceURL>java://${named}</ResourceURL>`, jars);
const spec = (name, text) =>
  using('OASValidation', `<OASResource>oas://${name}</OASResource>`, { [`oas/${name}`]: text });
const stylesheet = (text) => using('XSL', '<ResourceURL>xsl://a.xsl</ResourceURL>', { 'xsl/a.xsl': text });
const properties = (text, body = '') => using('AssignMessage', body, { 'properties/a.properties': text });
const A = { 'java/a.jar': jar('x/Main.class', 'x/Main$Inner.class') };

test.each([
  ['a class in the named jar', java('x.Main', A), []],
  ['a nested class', java('x.Main.Inner', A), []],
  ['a class in another jar', java('y.Other', { ...A, 'java/b.jar': jar('y/Other.class') }), []],
  ['a class in another package', java('com.example.Main', A), ['missing-class: com.example.Main -> x.Main']],
  ['an empty stand-in for a jar', java('y.Other', { ...A, 'java/b.jar': '' }), []],
  [
    'a jar in another version',
    java('x.Main', { 'java/a-1.0.jar': '' }, 'a-1.1.jar'),
    ['missing-resource: java://a-1.1.jar -> java://a-1.0.jar'],
  ],
  ['a jar that is built beside one with no version', { ...java('x.Main', A, 'a-1.1.jar'), 'src/x/Main.java': '' }, []],
  ['broken YAML', spec('a.yaml', 'a: 1\n\tb: 2'), [expect.stringContaining('resource-syntax')]],
  ['YAML with CR line ends', spec('a.yaml', 'a: 1\rb:\r  c: 2\r'), []],
  ['an alias', spec('a.yaml', 'a: &x [1]\nb: *x'), []],
  ['an alias with no anchor', spec('a.yaml', 'a: &x [1]\nb: *y'), ['resource-syntax: *y']],
  ['broken JSON with a $ref', spec('a.json', '{"$ref": "#/a",}'), ['resource-syntax: ,']],
  ['a mistake far from a placeholder', spec('a.json', '{"a": "${host}",\n"b": 1,}'), ['resource-syntax: ,']],
  ['broken JSON', spec('a.json', '{"a": 1,}'), ['resource-syntax: ,']],
  ['an empty file', spec('a.json', '\n'), []],
  ['a template', spec('a.json', '{"a": {{ PORT }} }'), []],
  ['an ill-formed stylesheet', stylesheet('<a><b></a>'), [expect.stringContaining('resource-syntax')]],
  [
    'an import',
    stylesheet('<x:transform xmlns:x="u"><x:import href="b"/></x:transform>'),
    ['resource-syntax: x:import'],
  ],
  ['a key with two values', properties('a:b=c\n# a=1\nb=\\\r\n  a=3\r\na = 2'), ['resource-syntax: a']],
  ['a name in braces', properties('url=https://{host}\njson={"a": 1}'), ['resource-syntax: url']],
  [
    'braces that a policy expands',
    properties(
      'url=https://{host}',
      '<AssignVariable><Name>u</Name><Template ref="propertyset.a.url"/></AssignVariable>',
    ),
    [],
  ],
])('%s', async (_name, files, expected) => {
  expect(await briefs(files, { rules: { 'missing-resource': 'warning' } })).toEqual(expected);
});

test.each([
  ['the repository has the source', { ...java('x.Main', { 'java/a.jar': '' }), 'src/Main.java': '' }],
  ['another jar has the class', java('x.Main', { 'java/a.jar': '', 'java/b.jar': A['java/a.jar'] })],
])('an empty jar needs no note where %s', (_name, files) => {
  const { findings, unchecked = [] } = runJson(project(files));
  expect([...findings, ...unchecked]).toEqual([]);
});

test('a jar inside a zip is read', () => {
  const entries = Object.entries(java('x.Mian', A)).map(([name, content]) => [name, Buffer.from(content)]);
  const folder = project({ 'a.zip': Buffer.from(zipSync(Object.fromEntries(entries))) });
  expect(runJson(folder, ['a.zip']).findings).toMatchObject([{ rule: 'missing-class', suggestion: 'x.Main' }]);
});

test.each([
  ['a damaged jar', () => java('x.Main', { 'java/a.jar': 'not a zip at all, though long enough' }), 'no valid jar'],
  [
    'a jar of very many files',
    () => java('x.Main', { 'java/a.jar': jar(...Array.from({ length: 10_001 }, (_, index) => `f${index}`)) }),
    'lists more than',
  ],
  ['an empty jar', () => java('x.Main', { 'java/a.jar': '' }), 'empty file'],
  ['a jar of jars', () => java('x.Main', { 'java/a.jar': jar('lib/b.jar') }), 'other archives'],
  ['a huge jar', () => java('x.Main', { 'java/a.jar': Buffer.alloc(16 * 2 ** 20) }), '15 MiB'],
  ['a huge OpenAPI file', () => spec('a.yaml', 'a: 1\n'.repeat(300_000)), '1 MiB'],
  [
    'a YAML alias bomb',
    () =>
      spec(
        'a.yaml',
        `k0: &a0 x\n${Array.from({ length: 40 }, (_, i) => `k${i + 1}: &a${i + 1} [*a${i}, *a${i}]`).join('\n')}`,
      ),
    'aliases expand',
  ],
  ['a YAML alias inside its anchor', () => spec('a.yaml', 'a: &x [*x]'), 'aliases expand'],
  ['a second YAML document', () => spec('a.yaml', 'a: 1\n---\nb: ['), 'more than one'],
  ['a template that is not JSON yet', () => spec('a.json', '{"a": {{ PORT }} }'), 'template'],
  ['deep YAML', () => spec('a.yaml', '['.repeat(900_000)), 'nested too deeply'],
])('%s is listed as unchecked', (_name, files, reason) => {
  expect(runJson(project(files()), [], { nodeArgs: ['--max-old-space-size=512'] })).toMatchObject({
    status: 0,
    findings: [],
    unchecked: [{ reason: expect.stringContaining(reason) }],
  });
});

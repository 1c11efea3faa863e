import { briefs } from '../../support/lint.mjs';
import { project, runJson } from '../../support/project.mjs';
import { withResources } from '../../support/resources.mjs';

const spec = (name, text) =>
  withResources('OASValidation', `<OASResource>oas://${name}</OASResource>`, { [`oas/${name}`]: text });
const stylesheet = (text) => withResources('XSL', '<ResourceURL>xsl://a.xsl</ResourceURL>', { 'xsl/a.xsl': text });
const properties = (text, body = '') => withResources('AssignMessage', body, { 'properties/a.properties': text });

test.each([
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
  expect(await briefs(files)).toEqual(expected);
});

test.each([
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

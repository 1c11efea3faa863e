import { inlineScript, running } from '../support/flows.mjs';
import { briefs } from '../support/lint.mjs';
import { project, runJson } from '../support/project.mjs';
import { policy } from '../support/xml.mjs';

const SCRIPT = 'apiproxy/resources/jsc/a.js';
const withScript = (content) => ({
  ...running(policy('Javascript', 'JS', '', '<ResourceURL>jsc://a.js</ResourceURL>')),
  [SCRIPT]: content,
});
const CODE = '// café\nvar a = 1;\ncontext.getVariable("request.method");\n';

test.each([
  'if (a) return;',
  'with (a) { b = 010; }',
  'const f = async () => a?.b;',
  'export const a = 1;',
  'var await = 1; let a; let a;',
  '',
])('%j is JavaScript', async (code) => {
  expect((await briefs(withScript(code))).filter((each) => each.startsWith('script-syntax'))).toEqual([]);
});

test('a mistake in inline code is placed in the policy', async () => {
  expect(await briefs(running(inlineScript('JS', 'var a = 1;\nvar b = a wrong;')))).toEqual(['script-syntax: wrong']);
});

test.each([
  ['E4X', 'var x = <a>1</a>;'],
  ['for each', 'for each (var a in b) {}'],
  ['a build placeholder', 'var port = {{ port }};'],
  ['deep nesting', '['.repeat(200_000)],
  ['great length', 'a;'.repeat(600_000)],
])('a script with %s is listed as unchecked', (_name, code) => {
  expect(runJson(project(withScript(code)))).toMatchObject({ status: 0, findings: [], unchecked: [{ file: SCRIPT }] });
});

test.each([
  ['CRLF', CODE.replaceAll('\n', '\r\n')],
  ['CR', CODE.replaceAll('\n', '\r')],
  ['a byte-order mark', `\ufeff${CODE}`],
  ['UTF-16', Buffer.from(`\ufeff${CODE}`, 'utf16le')],
  ['Latin-1', Buffer.from(CODE, 'latin1')],
])('a script saved with %s gives the same finding', (_name, content) => {
  expect(runJson(project(withScript(content))).findings).toMatchObject([
    { file: SCRIPT, line: 3, column: 22, rule: 'unknown-variable' },
  ]);
});

test('a comment in a script silences the next line', async () => {
  const read = 'context.getVariable("request.method");\n';
  expect(await briefs(withScript(`// policy-lint-disable-next-line unknown-variable\n${read}${read}`))).toHaveLength(1);
});

test.each([
  ['next-line unknown-variable because a hook sets it', []],
  ['next-line unknown-variable -- a flow-hook sets it', []],
  ['file unknown-variable: a flow-hook sets it', []],
  ['next-line unknown-variable, variable-order', ['unused-suppression: variable-order']],
  ['next-line unknown-variable unknwn-variable', ['unused-suppression: unknwn-variable -> unknown-variable']],
])('a comment in a script is reported where it silences nothing: %s', async (directive, expected) => {
  const code = `// policy-lint-disable-${directive}\ncontext.getVariable("request.method");`;
  expect(await briefs(withScript(code))).toEqual(expected);
});

test('so is one in inline code, and one that names no rule', async () => {
  const stale = inlineScript('JS', '// policy-lint-disable-next-line unknown-variable\nvar a;');
  expect(await briefs(running(stale))).toEqual(['unused-suppression: unknown-variable']);
  expect(await briefs(withScript('/* policy-lint-disable-file */'))).toEqual([
    'unused-suppression: /* policy-lint-disable-file',
  ]);
});

test('a comment in a script that cannot be read is left alone', async () => {
  expect(await briefs(withScript('// policy-lint-disable-file unknown-variable\nvar x = <a/>;'))).toEqual([]);
});

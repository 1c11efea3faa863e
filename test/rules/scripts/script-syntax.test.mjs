import { inlineScript, running } from '../../support/flows.mjs';
import { briefs, lint } from '../../support/lint.mjs';
import { project, runJson } from '../../support/project.mjs';
import { program, SCRIPT, withScript } from '../../support/resources.mjs';

test('unusual regexes that Rhino takes are left alone', async () => {
  const code = String.raw`/{1}/; /a{1}{2}/; /[\w-.]/; /]}/; /(?=a)*/; /\//;`;
  expect(await briefs(program(code), { profile: 'x' })).toEqual([]);
});

test('a script that cannot be parsed says what else goes unchecked', async () => {
  expect(await lint(program('var a b;'))).toMatchObject([
    { message: expect.stringContaining('variables that it may set are not checked') },
  ]);
});

test.each(['/(a/', '/a)/', '/[b-a]/', '/a**/', '/a{2,1}/', '/(?i)a/', '/a++/'])(
  'the regex %s is an error',
  async (text) => {
    expect(await lint(program(`var a = ${text};`))).toMatchObject([{ rule: 'script-syntax', severity: 'error', text }]);
  },
);

test('an ill-formed regex in a policy that never runs is no error', async () => {
  expect(await lint(program('/(a/;', { steps: [] }), { off: ['unused-policy'] })).toMatchObject([
    { severity: 'warning' },
  ]);
});

test('the built command fails on an ill-formed regex, and lists one that is too deep as unchecked', () => {
  expect(runJson(project(program('/(a/;')))).toMatchObject({ status: 1, findings: [{ rule: 'script-syntax' }] });
  const deep = `/${'('.repeat(50_000)}a${')'.repeat(50_000)}/;`;
  expect(runJson(project(program(deep)))).toMatchObject({
    findings: [],
    unchecked: [{ reason: expect.stringContaining('too deeply') }],
  });
});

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

import { SYNTAX_FORMS } from '../../../src/apigee/rhino';
import { briefs, lint } from '../../support/lint.mjs';
import { program } from '../../support/resources.mjs';

const FORMS = [
  ['let', 'let a;', 'let', 'warning'],
  ['object-pattern', 'var {a} = this;', '{a}', 'warning'],
  ['for-of', 'for (var a of []) {}', 'of', 'warning'],
  ['generator', 'function* a() {}', 'function* a() {}', 'warning'],
  ['binary-number', '0b1;', '0b1', 'warning'],
  ['template', '`a`;', '`a`', 'warning'],
  ['exponent', '2 ** 2;', '**', 'warning'],
  ['shorthand', '({ print });', 'print', 'warning'],
  ['bigint', '1n;', '1n', 'warning'],
  ['class', 'class A {}', 'class'],
  ['default-value', 'function f(a = 1) {}', 'a = 1'],
  ['rest', 'function f(...a) {}', '...'],
  ['spread', '[...[]];', '...'],
  ['computed-key', '({ [1]: 2 });', '[1]: 2'],
  ['async', 'async function f() {}', 'async function f() {}'],
  ['optional-chain', 'request?.content;', '?.'],
  ['nullish', '1 ?? 2;', '??'],
  ['logical-assignment', 'var a; a ||= 1;', '||='],
  ['bare-catch', 'try {} catch {}', 'catch'],
  ['module', 'export var a;', 'export'],
  ['regex-flag', '/a/s;', '/a/s'],
  ['trailing-comma', 'function f(a, b /* , */ ,) {}', ','],
  ['lookbehind', '/(?<=a)b/;', '/(?<=a)b/'],
  ['named-group', '/(?<a>b)/;', '/(?<a>b)/'],
  ['top-level-return', 'return;', 'return'],
  ['const-in-for', 'for (const a in {}) {}', 'const'],
  ['const-twice', '{ const a = 1; } { const a = 2; }', 'a'],
];

test('every form has a case', () => {
  expect(FORMS.map(([form]) => form)).toEqual(Object.keys(SYNTAX_FORMS));
});

test.each(FORMS.map(([form, code, text, severity = 'error']) => ({ form, code, text, severity })))(
  '$form',
  async ({ form, code, text, severity }) => {
    const message = expect.stringContaining(SYNTAX_FORMS[form].instead);
    expect(await lint(program(code), { profile: 'x' })).toMatchObject([
      { rule: 'script-compatibility', text, severity, message },
    ]);
    expect(await lint(program(code), { profile: 'edge' })).toMatchObject([{ severity: 'warning' }]);
  },
);

test.each([
  'const a = () => 1, b = { f() {} }; var [c, d] = [1, 2]; ({ a: c } = b);',
  'const a, b; function f() { const a = 1; return a; }',
  String.raw`/\(?<=[(?<]/gim; "a".includes("b"); Object.assign({}, {});`,
  'Math.max(1, 2,); [1,]; (function (a /* , */) {})(1); var f = (a) => a, b = 1;',
  'Array.prototype.flat = function () {}; [].flat(); ({ at: print }).at(0);',
  'Object.defineProperty(String.prototype, "replaceAll", {}); "a".replaceAll("a", "b");',
  'if ([].at) [].at(0);',
  'new java.lang.String("a").replaceAll("a", "b");',
  'Object.values = Object.values || function () {}; Object.values({});',
])('%j is left alone', async (code) => {
  expect(await briefs(program(code), { profile: 'x' })).toEqual([]);
});

test.each([
  ['Object.values({});', 'script-compatibility: Object.values'],
  ['"a".replaceAll("a", "b");', 'script-compatibility: replaceAll'],
  ['request.content.split(",").at(-1); [].at(0);', 'script-compatibility: at'],
  ['[[1]].flat();', 'script-compatibility: flat'],
  ['new Uint8Array(1);', 'script-compatibility: Uint8Array'],
  ['/a/y;', 'script-compatibility: /a/y'],
  ['new Promise();', 'script-compatibility: Promise'],
])('%j is reported', async (code, expected) => {
  expect(await briefs(program(code))).toEqual([expected]);
});

test('languageVersion decides what the engine has', async () => {
  const at = (level) => briefs(program('let a = new Map(); a?.b;', { attributes: `languageVersion="${level}"` }));
  expect(await at('VERSION_DEFAULT')).toEqual(['let', 'Map', '?.'].map((text) => `script-compatibility: ${text}`));
  expect(await at('VERSION_1_8')).toEqual(['script-compatibility: Map', 'script-compatibility: ?.']);
  expect(await at('VERSION_ES6')).toEqual(['script-compatibility: ?.']);
});

test('syntax in a policy that never runs is no error', async () => {
  expect(await lint(program('class A {}', { steps: [] }), { profile: 'x', off: ['unused-policy'] })).toMatchObject([
    { severity: 'warning' },
  ]);
});

test('a method may come from another file of the policy', async () => {
  for (const text of ['Array.prototype.flat = print;', undefined])
    expect(await briefs(program('[].flat();', { includes: { 'a.js': text } }), { off: ['missing-resource'] })).toEqual(
      [],
    );
});

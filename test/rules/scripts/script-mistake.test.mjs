import { briefs } from '../../support/lint.mjs';
import { program } from '../../support/resources.mjs';

test.each([
  'crypto.base64(crypto.asBytes("a")); crypto.getSHA384();',
  'var context = {}; context.anything();',
  'var a = request.verb; a != null || a != undefined; a != "" || a != 0; a != "x" || request.path != "y"; a != 1 && a != 2;',
  String.raw`new RegExp("\\s+\.");`,
  'while (request) { const a = {}; (function () { const b = request.verb; })(); }',
])('%j is left alone', async (code) => {
  expect(await briefs(program(code), { profile: 'x' })).toEqual([]);
});

test.each([
  ['crypto.getSha256();', 'script-mistake: getSha256 -> getSHA256'],
  ['crypto.createHash("md5");', 'script-mistake: createHash'],
  ['httpClient.post("a");', 'script-mistake: post'],
  ['context.getvariable("a");', 'script-mistake: getvariable -> getVariable'],
  ['var a; a !== "x" || a !== "y";', 'script-mistake: a !== "x" || a !== "y"'],
  ['var a; a != null || a != "";', 'script-mistake: a != null || a != ""'],
  [String.raw`RegExp("^" + "\d\.\n");`, String.raw`script-mistake: "\d\.\n" -> "\\d\\.\n"`],
  ['for (var i = 0; i < 2; i++) { const a = i; }', 'script-mistake: const -> var'],
])('%j is reported', async (code, expected) => {
  expect(await briefs(program(code))).toEqual([expected]);
});

test('the end of a long chain of tests is read too', async () => {
  const code = `var a, b; ${'b ||\n'.repeat(150)}a !== "x" || a !== "y";`;
  expect(await briefs(program(code))).toEqual([expect.stringContaining('script-mistake')]);
});

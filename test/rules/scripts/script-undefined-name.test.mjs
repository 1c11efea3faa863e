import { assign, inlineScript, running } from '../../support/flows.mjs';
import { briefs, lint } from '../../support/lint.mjs';
import { project, runJson } from '../../support/project.mjs';
import { program } from '../../support/resources.mjs';

test.each([
  'if (request) { const a = 1; } print(a);',
  'total = 0; print(total);',
  '(function (globalScope) { globalScope.Tax = 1; })(this); print(Tax);',
  '(function () { var all = (function () { return this; }).call(null); all.Tax = 1; })(); print(Tax);',
  '(function (o, make) { make(o); })(typeof self === "object" ? self : this, function (e) { e.Tax = 1; }); print(Tax);',
  'var g = Function("return this")(); g.Tax = 1; print(Tax);',
  'if (typeof hook === "function") hook();',
  'if (typeof module === "object") module.exports = require("a"); else define(global);',
  'try { require("a"); } catch (e) { print(error, java, toString); }',
  'function f(a) { eval("1"); return a; }',
  'with (request) { print(content); }',
  `print(context.getVariable("request.verb"));\n${'minified();'.repeat(60)}`,
])('%j is left alone', async (code) => {
  expect(await briefs(program(code), { profile: 'x' })).toEqual([]);
});

test.each([
  ['console.log(1); console.log(2);', 'script-undefined-name: console.log -> print'],
  ['var total; try { totall; } catch (e) {}', 'script-undefined-name: totall -> total'],
  ['count += 1;', 'script-undefined-name: count'],
  ['var root = {}; root.Tax = 1; print(Tax);', 'script-undefined-name: Tax'],
  ['var logPrefix; print(RlogPrefix);', 'script-undefined-name: RlogPrefix -> logPrefix'],
  ['function f(amount) { return function () { return amont; }; }', 'script-undefined-name: amont -> amount'],
  ['function f(amount) {} print(amont);', 'script-undefined-name: amont'],
  ['var orderTime; print(orderType);', 'script-undefined-name: orderType'],
  ['print(data);', 'script-undefined-name: data'],
  ['json.parse("1");', 'script-undefined-name: json -> JSON'],
  ['console.time("a");', 'script-undefined-name: console.time'],
  ['request.headers.x-user-id.trim();', 'script-undefined-name: .x-user-id -> ["x-user-id"]'],
  ['[].length-offset;', 'script-undefined-name: offset'],
  ['request.a - b;', 'script-undefined-name: b'],
])('%j is reported', async (code, expected) => {
  expect(await briefs(program(code))).toEqual([expected]);
});

test('includes share their names with the script', async () => {
  expect(await briefs(program('round(rate);', { includes: { 'a.js': 'function round() { return rate; }' } }))).toEqual([
    'script-undefined-name: rate',
    'script-undefined-name: rate',
  ]);
  expect(
    await briefs(
      program('Lib.go(); new Promise();', { includes: { 'a.min.js': `${'a();'.repeat(200)}x.Lib={Promise:window};` } }),
    ),
  ).toEqual([]);
  expect(
    await briefs(program('round();', { includes: { 'absent.js': undefined } }), { off: ['missing-resource'] }),
  ).toEqual([]);
});

test("a file's name does not make it a library", async () => {
  expect(await briefs(program('', { includes: { 'a.min.js': 'print(rate);' } }))).toEqual([
    'script-undefined-name: rate',
  ]);
});

test('an undefined name gets advice only where the bundle proves it', async () => {
  const messageFor = async (name) =>
    (await lint(running(assign('A', 'tenant', '<Value>a</Value>'), inlineScript('JS', `print(${name});`))))[0].message;
  expect(await messageFor('tenant')).toContain('context.getVariable("tenant")');
  expect(await messageFor('region')).toMatch(/throws here\.$/);
});

test('a baseline that holds a word after a hyphen hides the whole member', () => {
  const entry = { file: 'apiproxy/resources/jsc/main.js', rule: 'script-undefined-name', anchor: 'id', count: 1 };
  const folder = project({
    ...program('request.x-user-id;'),
    'known.json': JSON.stringify({ version: 1, entries: [entry] }),
  });
  expect(runJson(folder).findings).toHaveLength(1);
  expect(runJson(folder, ['--baseline', 'known.json']).findings).toEqual([]);
});

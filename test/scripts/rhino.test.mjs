import { SYNTAX_FORMS } from '../../src/apigee/rhino';
import { assign, inlineScript, running } from '../support/flows.mjs';
import { briefs, lint } from '../support/lint.mjs';
import { project, runJson } from '../support/project.mjs';
import { bundle, policy, preFlow, proxy, step } from '../support/xml.mjs';

function program(code, { includes = {}, others = {}, attributes = '', steps = [step('JS')] } = {}) {
  const urls = Object.keys(includes).map((name) => `<IncludeURL>jsc://${name}</IncludeURL>`);
  const files = Object.entries({ ...includes, ...others, 'main.js': code }).filter(([, text]) => text !== undefined);
  return {
    ...bundle({
      policies: [policy('Javascript', 'JS', attributes, `${urls.join('')}<ResourceURL>jsc://main.js</ResourceURL>`)],
      proxy: proxy(preFlow(...steps)),
    }),
    ...Object.fromEntries(files.map(([name, text]) => [`apiproxy/resources/jsc/${name}`, text])),
  };
}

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
  'if (request) { const a = 1; } print(a);',
  String.raw`/\(?<=[(?<]/gim; "a".includes("b"); Object.assign({}, {});`,
  'total = 0; print(total);',
  '(function (globalScope) { globalScope.Tax = 1; })(this); print(Tax);',
  '(function () { var all = (function () { return this; }).call(null); all.Tax = 1; })(); print(Tax);',
  '(function (o, make) { make(o); })(typeof self === "object" ? self : this, function (e) { e.Tax = 1; }); print(Tax);',
  'var g = Function("return this")(); g.Tax = 1; print(Tax);',
  'Math.max(1, 2,); [1,]; (function (a /* , */) {})(1); var f = (a) => a, b = 1;',
  String.raw`/{1}/; /a{1}{2}/; /[\w-.]/; /]}/; /(?=a)*/; /\//;`,
  'Array.prototype.flat = function () {}; [].flat(); ({ at: print }).at(0);',
  'Object.defineProperty(String.prototype, "replaceAll", {}); "a".replaceAll("a", "b");',
  'if ([].at) [].at(0);',
  'new java.lang.String("a").replaceAll("a", "b");',
  'crypto.base64(crypto.asBytes("a")); crypto.getSHA384();',
  'if (typeof hook === "function") hook();',
  'if (typeof module === "object") module.exports = require("a"); else define(global);',
  'try { require("a"); } catch (e) { print(error, java, toString); }',
  'function f(a) { eval("1"); return a; }',
  'with (request) { print(content); }',
  'Object.values = Object.values || function () {}; Object.values({});',
  'var context = {}; context.anything();',
  'var a = request.verb; a != null || a != undefined; a != "" || a != 0; a != "x" || request.path != "y"; a != 1 && a != 2;',
  String.raw`new RegExp("\\s+\.");`,
  'while (request) { const a = {}; (function () { const b = request.verb; })(); }',
  `print(context.getVariable("request.verb"));\n${'minified();'.repeat(60)}`,
])('%j is left alone', async (code) => {
  expect(await briefs(program(code), { profile: 'x' })).toEqual([]);
});

test.each([
  ['console.log(1); console.log(2);', 'script-undefined-name: console.log -> print'],
  ['var total; try { totall; } catch (e) {}', 'script-undefined-name: totall -> total'],
  ['count += 1;', 'script-undefined-name: count'],
  ['Object.values({});', 'script-compatibility: Object.values'],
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
  ['"a".replaceAll("a", "b");', 'script-compatibility: replaceAll'],
  ['request.content.split(",").at(-1); [].at(0);', 'script-compatibility: at'],
  ['[[1]].flat();', 'script-compatibility: flat'],
  ['new Uint8Array(1);', 'script-compatibility: Uint8Array'],
  ['/a/y;', 'script-compatibility: /a/y'],
  ['crypto.getSha256();', 'script-mistake: getSha256 -> getSHA256'],
  ['crypto.createHash("md5");', 'script-mistake: createHash'],
  ['httpClient.post("a");', 'script-mistake: post'],
  ['new Promise();', 'script-compatibility: Promise'],
  ['context.getvariable("a");', 'script-mistake: getvariable -> getVariable'],
  ['var a; a !== "x" || a !== "y";', 'script-mistake: a !== "x" || a !== "y"'],
  ['var a; a != null || a != "";', 'script-mistake: a != null || a != ""'],
  [String.raw`RegExp("^" + "\d\.\n");`, String.raw`script-mistake: "\d\.\n" -> "\\d\\.\n"`],
  ['for (var i = 0; i < 2; i++) { const a = i; }', 'script-mistake: const -> var'],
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
  expect(await lint(program('class A {}', { steps: [] }), { profile: 'x' })).toMatchObject([{ severity: 'warning' }]);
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
  expect(await briefs(program('round();', { includes: { 'absent.js': undefined } }))).toEqual([]);
});

test('a helper that is loaded with require is not called unused', async () => {
  const found = await lint(program('require("./zones");', { others: { 'zones.js': 'module.exports = 1;' } }), {
    rules: { 'unused-resource': 'warning' },
  });
  expect(found).toMatchObject([{ text: 'require', message: expect.stringContaining('<IncludeURL>') }]);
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
  expect(await lint(program('/(a/;', { steps: [] }))).toMatchObject([{ severity: 'warning' }]);
});

test('a method may come from another file of the policy', async () => {
  for (const text of ['Array.prototype.flat = print;', undefined])
    expect(await briefs(program('[].flat();', { includes: { 'a.js': text } }))).toEqual([]);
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

test.each([
  ['["req_scope"].forEach(function (name) { context.setVariable(name, 1); });', 0],
  ['var all = { req_scope: 1 }; for (var name in all) context.setVariable(name, all[name]);', 0],
  ['function set(name) { context.setVariable(name, 1); } set("req_scope");', 0],
  ['["other"].forEach(function (name) { context.setVariable(name, 1); });', 1],
  ['print("req_scope");', 1],
])('after %j a read of req_scope has %i findings', async (code, amount) => {
  const write = assign('A', 'req_scopes', '<Value>a</Value>');
  const files = running(write, inlineScript('JS', code), assign('B', 'request.header.a', '<Ref>req_scope</Ref>'));
  expect((await lint(files)).filter(({ rule }) => rule === 'unknown-variable')).toHaveLength(amount);
});

test('the built command fails on an ill-formed regex, and lists one that is too deep as unchecked', () => {
  expect(runJson(project(program('/(a/;')))).toMatchObject({ status: 1, findings: [{ rule: 'script-syntax' }] });
  const deep = `/${'('.repeat(50_000)}a${')'.repeat(50_000)}/;`;
  expect(runJson(project(program(deep)))).toMatchObject({
    findings: [],
    unchecked: [{ reason: expect.stringContaining('too deeply') }],
  });
});

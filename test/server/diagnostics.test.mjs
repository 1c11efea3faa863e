import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { lintPaths } from '../../src/index';
import { Editor } from '../../scripts/lsp-client.mjs';
import { changed, codesOf, editorOn, policyFile, PROXY, SCRIPT, SHOP } from '../support/editor.mjs';
import { project, run, write } from '../support/project.mjs';
import { policy, RESERVED } from '../support/xml.mjs';

const BROKEN = changed(PROXY, '>Pick<', '>Gone<');
const has = (editor, name, code) => editor.until(() => codesOf(editor.findings(name)).includes(code));
const lacks = (editor, name, code) => editor.until(() => !codesOf(editor.findings(name)).includes(code));

test('after any edits they are what the command line gives for the same content', async () => {
  const editor = await editorOn(SHOP);
  const names = Object.keys(SHOP).filter((name) => name.startsWith('shop/'));
  const cut = fc.record({
    name: fc.constantFrom(...names),
    at: fc.nat(),
    length: fc.nat(2),
    text: fc.constantFrom('', 'x', ' '),
  });
  let compared = 0;
  for (const { name, at, length, text } of fc.sample(cut, { seed: 20, numRuns: 40 })) {
    const offset = at % SHOP[name].length;
    await editor.check(name, SHOP[name].slice(0, offset) + text + SHOP[name].slice(offset + length));
    // An answer comes only after all that was published before it.
    await editor.ask('codeAction', name, '|');
    const { findings } = await lintPaths('.', { cwd: project({ ...SHOP, ...Object.fromEntries(editor.buffers) }) });
    const shown = names.flatMap((each) =>
      editor
        .findings(each)
        .filter(({ code }) => code !== 'unchecked')
        .map(
          ({ code, message, range: { start } }) =>
            `${each}:${start.line + 1}:${start.character + 1} ${code} ${message}`,
        ),
    );
    expect(shown.sort()).toEqual(
      findings.map((each) => `${each.file}:${each.line}:${each.column} ${each.rule} ${each.message}`).sort(),
    );
    compared += shown.length;
  }
  expect(compared).toBeGreaterThan(40);
});

test('an unsaved edit reaches the other files of its bundle, scripts too, and nothing is written', async () => {
  const editor = await editorOn(SHOP);
  expect(await editor.check(PROXY)).toEqual([]);
  await editor.check(policyFile('Pick'), SHOP[policyFile('Pick')].replace('{size}', '{sizes}'));
  await has(editor, SCRIPT, 'unknown-variable');
  await editor.close(policyFile('Pick'));
  await lacks(editor, SCRIPT, 'unknown-variable');
  expect(editor.text(policyFile('Pick'))).toBe(SHOP[policyFile('Pick')]);
});

test('an edit of a shared flow reaches its open callers', async () => {
  const editor = await editorOn(SHOP);
  const note = 'audit/sharedflowbundle/policies/Note.xml';
  await editor.check(policyFile('Reply'));
  await editor.check(note, SHOP[note].replace('>trail<', '>trails<'));
  await has(editor, policyFile('Reply'), 'unknown-variable');
});

test('a finding has its related places, and a new file counts before it is saved', async () => {
  const editor = await editorOn(SHOP);
  await editor.check(policyFile('Twin'), SHOP[policyFile('Pick')]);
  expect(editor.findings(policyFile('Twin'))).toMatchObject([
    {
      code: 'duplicate-policy-name',
      severity: 1,
      relatedInformation: [{ location: { uri: editor.uri(policyFile('Pick')) } }],
    },
  ]);
});

test.each([
  ['emoji', (text) => text.replace('<Step><Name>Gone', '<!-- é😀 --><Step><Name>Gone')],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['a byte-order mark', (text) => `\ufeff${text.replaceAll('\n', '')}`],
])('the range is right with %s', async (_name, save) => {
  const editor = await editorOn({ ...BROKEN, [PROXY]: save(BROKEN[PROXY]) });
  const { range } = (await editor.check(PROXY)).find(({ code }) => code === 'missing-policy');
  expect(editor.documentOf(PROXY).getText(range)).toBe('Gone');
  expect(await editor.ask('definition', PROXY, '>|Price')).toMatchObject([{ uri: editor.uri(policyFile('Price')) }]);
});

test("Windows-style URIs name one bundle, and are answered in the client's spelling", async () => {
  const editor = await editorOn({}, { hasRoot: false });
  const [endpoint, key] = [
    'file:///c%3A/no%20such/apiproxy/proxies/default.xml',
    'file:///C:/no%20such/apiproxy/policies/Key.xml',
  ];
  await editor.check(key, SHOP[policyFile('Key')]);
  expect(codesOf(await editor.check(endpoint, SHOP[PROXY]))).toContain('missing-policy');
  expect(await editor.ask('definition', endpoint, '>|Key<')).toMatchObject([{ uri: key }]);
});

describe('with no file watching, none goes stale after', () => {
  test('a delete, even of an open file', async () => {
    const editor = await editorOn(SHOP);
    await editor.check(PROXY);
    await editor.check(policyFile('Pick'));
    fs.rmSync(path.join(editor.root, policyFile('Pick')));
    await has(editor, PROXY, 'missing-policy');
  });

  test('the rename of a folder', async () => {
    const editor = await editorOn(BROKEN);
    await editor.check(PROXY);
    await has(editor, policyFile('Pick'), 'unused-policy');
    fs.renameSync(path.join(editor.root, 'shop'), path.join(editor.root, 'store'));
    await editor.until(() => [...editor.diagnostics.values()].every(({ diagnostics }) => diagnostics.length === 0));
  });

  test('a change of configuration or baseline, and a wrong one is survived', async () => {
    const editor = await editorOn(BROKEN);
    const configure = (config) => write(editor.root, { 'policy-lint.config.json': JSON.stringify(config) });
    await editor.check(PROXY);
    configure({ rules: { 'missing-polcy': 'off' } });
    await editor.until(() => editor.messages.some((message) => message.includes('missing-polcy')));
    expect(await editor.ask('definition', PROXY, '>|Key<')).toHaveLength(1);
    configure({ rules: { 'missing-policy': 'warning' } });
    await editor.until(() =>
      editor.findings(PROXY).some(({ code, severity }) => code === 'missing-policy' && severity === 2),
    );
    configure({ baseline: 'accepted.json' });
    expect(run(editor.root, ['--write-baseline']).status).toBe(0);
    await editor.until(() => editor.findings(PROXY).length === 0);
    write(editor.root, { 'accepted.json': '{ "version": 1, "entries": [] }' });
    await has(editor, PROXY, 'missing-policy');
  });
});

describe('a wrong configuration', () => {
  const CONFIG = 'policy-lint.config.json';

  test.each([
    [CONFIG, 'unused-polcy', { [CONFIG]: '{\n "rules": { "unused-polcy": "off" } }' }],
    [CONFIG, 'profile', { [CONFIG]: '{ "ignore": [], "profile": "y" }' }],
    [CONFIG, '?', { [CONFIG]: '{\n "profile": ? }' }],
    [CONFIG, 'gone.json', { [CONFIG]: '{ "baseline": "gone.json" }' }],
    ['old.json', '[', { [CONFIG]: '{ "baseline": "old.json" }', 'old.json': '[]' }],
    ['package.json', 'rulez', { 'package.json': '{ "rulez": 1, "policy-lint": { "rulez": {} } }' }],
  ])('has a diagnostic in %s on %s, until it is fixed', async (name, covered, files) => {
    const editor = await editorOn({ ...BROKEN, ...files });
    await editor.type(PROXY);
    await has(editor, name, 'configuration');
    expect(editor.documentOf(name).getText(editor.findings(name)[0].range)).toBe(covered);
    expect(editor.findings(name)[0].message).toMatch(/[.?] Nothing is checked/);
    write(editor.root, { [CONFIG]: '{}' });
    await has(editor, PROXY, 'missing-policy');
    await lacks(editor, name, 'configuration');
  });

  test('has one when it is the only open file', async () => {
    const editor = await editorOn({ [`sub/${CONFIG}`]: '{ "rulez": {} }' });
    await editor.type(`sub/${CONFIG}`);
    await has(editor, `sub/${CONFIG}`, 'configuration');
    write(editor.root, { [`sub/${CONFIG}`]: '{}' });
    await lacks(editor, `sub/${CONFIG}`, 'configuration');
    expect(editor.messages).toHaveLength(1);
  });

  test('that has no file is reported in the open one', async () => {
    const editor = await editorOn(SHOP, { args: ['--config', 'no-such.json'] });
    await editor.type(PROXY);
    await has(editor, PROXY, 'configuration');
    expect(editor.findings(PROXY)[0].message).toContain('no-such.json');
  });
});

test('closing the last file of a bundle clears its findings', async () => {
  const editor = await editorOn(BROKEN);
  await editor.check(PROXY);
  await has(editor, policyFile('Pick'), 'unused-policy');
  await editor.close(PROXY);
  await lacks(editor, policyFile('Pick'), 'unused-policy');
});

test("a script's disabling comment is unused again once its finding is gone", async () => {
  const editor = await editorOn({
    ...changed(policyFile('Pick'), '{size}', '{sizes}'),
    [SCRIPT]: `// policy-lint-disable-file unknown-variable\n${SHOP[SCRIPT]}`,
  });
  expect(await editor.check(SCRIPT)).toEqual([]);
  await editor.check(policyFile('Pick'), SHOP[policyFile('Pick')]);
  await has(editor, SCRIPT, 'unused-suppression');
});

test('other XML is left alone, and a loose policy is not', async () => {
  const editor = await editorOn({ 'pom.xml': '<project><a></project>', 'tag.xml': RESERVED });
  await editor.type('pom.xml');
  expect(codesOf(await editor.check('tag.xml'))).toEqual(['reserved-attribute']);
  expect(await editor.ask('completion', 'pom.xml', '<|a>')).toEqual([]);
  expect(editor.findings('pom.xml')).toEqual([]);
});

test('a shared flow outside the roots is not looked for', async () => {
  const editor = await editorOn(SHOP, { hasRoot: false });
  expect(await editor.ask('definition', policyFile('Audit'), '>|audit')).toEqual([]);
});

test('a huge file is one finding, and what is unchecked is said', async () => {
  const editor = await editorOn(SHOP);
  expect(codesOf(await editor.check(policyFile('Key'), `<VerifyAPIKey name="Key">${' '.repeat(6e6)}`))).toEqual([
    'input-limit',
  ]);
  expect(await editor.check(SCRIPT, 'var x = <a/>;')).toMatchObject([{ code: 'unchecked', severity: 3 }]);
});

test('a bug in one rule is said once, and the others still report', async () => {
  const sabotage = project({
    'bug.cjs':
      'const { byteLength } = Buffer; Buffer.byteLength = (text, ...rest) => { if (text === "boom") throw new Error("planted"); return byteLength(text, ...rest); };',
  });
  const editor = await editorOn({}, { nodeArgs: ['--require', path.join(sabotage, 'bug.cjs')] });
  for (const padding of ['', ' '])
    expect(codesOf(await editor.check('tag.xml', RESERVED.replace('>x<', '>boom<') + padding))).toEqual([
      'reserved-attribute',
    ]);
  expect(editor.messages).toEqual([expect.stringContaining('attribute-limit crashed')]);
});

test('no answer shows a secret', async () => {
  const secret = 'hunter2hunter2x9';
  const editor = await editorOn({
    ...SHOP,
    [policyFile('Reply')]: policy(
      'BasicAuthentication',
      'Reply',
      '',
      `<Operation>Encode</Operation><User>a</User><Password>${secret}</Password><AssignTo>a</AssignTo>`,
    ),
  });
  await editor.check(policyFile('Reply'));
  expect((await editor.ask('hover', PROXY, '>|Reply')).contents.value).toContain('<Password>****');
  expect(editor.traffic).not.toContain(secret);
});

test('the server exits cleanly, and --stdio alone is refused', async () => {
  expect(await (await Editor.start(project())).stop()).toBe(0);
  expect(run(project(), ['--stdio'])).toMatchObject({ status: 2, stderr: expect.stringContaining('--lsp') });
});

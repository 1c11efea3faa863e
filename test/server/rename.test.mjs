import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { lintPaths } from '../../src/index';
import { changed, editorOn, policyFile, PROXY, SCRIPT, SHOP } from '../support/editor.mjs';
import { policy } from '../support/xml.mjs';

const rename = async (editor, name, place, newName) =>
  editor.apply(await editor.ask('rename', name, place, { newName }));

test('a policy is renamed everywhere, in its shared flow too', async () => {
  const editor = await editorOn(SHOP);
  expect(await editor.ask('prepareRename', PROXY, '>|Key<')).toMatchObject({ placeholder: 'Key' });
  await rename(editor, PROXY, '>|Key<', 'VA-Check');
  for (const [name, text] of Object.entries(SHOP))
    expect(editor.text(name.replace('/Key.xml', '/VA-Check.xml'))).toBe(text.replace(/\bKey\b/g, 'VA-Check'));
  expect(fs.existsSync(path.join(editor.root, policyFile('Key')))).toBe(false);
});

test('a longer name that starts alike is left alone', async () => {
  const files = {
    ...changed(SCRIPT, 'Key.";', 'Key.two.", b = "verifyapikey.Key-2.x";'),
    [policyFile('Key.two')]: policy('VerifyAPIKey', 'Key.two'),
  };
  const editor = await editorOn(files);
  await rename(editor, PROXY, '>|Key<', 'Check');
  expect(editor.text(SCRIPT)).toBe(files[SCRIPT]);
});

test('a target, with the conditions that test for it', async () => {
  const editor = await editorOn(changed(PROXY, 'order.size != null', 'route.target = "default"'));
  await rename(editor, PROXY, '>|default</Target', 'stock');
  expect(editor.text(PROXY)).toMatch(/^<ProxyEndpoint name="default">[^]*route.target = "stock"[^]*>stock</);
  expect(editor.text('shop/apiproxy/targets/stock.xml')).toContain('name="stock"');
  expect(editor.text('shop/apiproxy/shop.xml')).toContain('>stock<');
});

test('a variable under a prefix, and a message with its parts', async () => {
  const call = policy('ServiceCallout', 'Price', '', '<Response>quote</Response>');
  const editor = await editorOn({
    ...changed(policyFile('Reply'), '{total}', '{quote.content}{quote.header.a}{quotes}'),
    [policyFile('Ask')]: call.replace('Price', 'Ask'),
  });
  await rename(editor, SCRIPT, '"order.|size', 'order.count');
  expect(editor.text(policyFile('Pick'))).toContain('name="size"><Pattern>{count}');
  expect(editor.text(PROXY)).toContain('order.count != null');
  await rename(editor, policyFile('Ask'), '>|quote', 'offer');
  expect(editor.text(policyFile('Reply'))).toContain('{offer.content}{offer.header.a}{quotes}');
});

test('a name that is invalid or taken is refused with the reason', async () => {
  const editor = await editorOn(SHOP);
  for (const [name, place, newName, reason] of [
    [PROXY, '>|Key<', '../Up', 'only ASCII letters'],
    [PROXY, '>|Key<', '', 'only ASCII letters'],
    [PROXY, '>|Key<', 'pick', 'taken by Pick.xml'],
    [PROXY, '>|Key<', 'Check Key', 'name with a space'],
    [PROXY, '|order.size', 'size', 'must start with'],
    [SCRIPT, '"|total', 'trail', 'in use'],
    [SCRIPT, '"|total', 'request.verb', "Apigee's own"],
    [SCRIPT, '"|total', 'and', 'condition language'],
    [PROXY, '|fault.name', 'a', "Apigee's own"],
  ])
    await expect(editor.ask('rename', name, place, { newName })).rejects.toThrow(reason);
  await editor.type(policyFile('Reply'), '<AssignMessage name="Reply">');
  await expect(editor.ask('prepareRename', PROXY, '>|Key<')).rejects.toThrow('Reply.xml cannot be read');
});

test('so is a policy whose variables a shared flow reads for another proxy too', async () => {
  const twin = Object.entries(SHOP).map(([name, text]) => [name.replace(/^shop/, 'twin'), text]);
  const editor = await editorOn({ ...SHOP, ...Object.fromEntries(twin) });
  await expect(editor.ask('rename', PROXY, '>|Key<', { newName: 'Check' })).rejects.toThrow('another of its callers');
  expect(JSON.stringify(await editor.ask('rename', PROXY, '>|Pick<', { newName: 'Take' }))).not.toContain('twin');
});

test('a client that cannot rename files is told which to rename', async () => {
  const editor = await editorOn(SHOP, { capabilities: {} });
  expect(Object.keys(await editor.ask('rename', PROXY, '>|Pick<', { newName: 'Take' }))).toEqual(['changes']);
  expect(editor.messages).toEqual([expect.stringContaining('Pick.xml to Take.xml')]);
});

test('a rename changes no finding but by the name', async () => {
  const flawed = SHOP[PROXY].replace('oauthV2.Key', 'oauthv2.Key').replace(
    '<Request>',
    '<Request><Step><Name>Price</Name><Condition>verifyapikey.Key.client_id = "a" and total = 1</Condition></Step><Step><Name>Audit</Name></Step>',
  );
  const editor = await editorOn({ ...SHOP, [PROXY]: flawed, [policyFile('Spare')]: policy('Quota', 'Spare') });
  const findings = async () =>
    (await lintPaths('.', { cwd: editor.root })).findings.map(
      ({ file, line, rule, message }) => `${file}:${line} ${rule} ${message}`,
    );
  const names = ['Key', 'Audit', 'Pick', 'Price', 'Reply', 'Spare', 'total'].map((first) => ({ first, now: first }));
  const before = (await findings()).sort();
  expect(before.length).toBeGreaterThan(2);
  const choices = fc.sample(fc.tuple(fc.constantFrom(...names), fc.stringMatching(/^Z[a-z]{5}[_-][A-Z0-9]{5}$/)), {
    seed: 20,
    numRuns: 25,
  });
  for (const [name, newName] of choices) {
    await rename(editor, name.first === 'total' ? SCRIPT : policyFile(name.now), `"|${name.now}"`, newName);
    name.now = newName;
    const restored = (await findings()).map((text) =>
      names.reduce((rest, { first, now }) => rest.replaceAll(now, first), text),
    );
    expect(restored.sort()).toEqual(before);
  }
});

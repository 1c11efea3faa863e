import fs from 'node:fs';
import { COMMON_POLICY_TYPES, skeletonOf } from '../../src/apigee/skeletons';
import { changed, codesOf, editorOn, policyFile, PROXY, SCRIPT, SHOP, withExtras } from '../support/editor.mjs';
import { briefs } from '../support/lint.mjs';
import { RESERVED, rule, step, withAttributes } from '../support/xml.mjs';

async function take(editor, name, place, title, more) {
  await editor.check(name);
  const actions = await editor.ask('codeAction', name, place, more);
  expect(actions.map((action) => action.title)).toContain(title);
  await editor.apply(actions.find((action) => action.title === title).edit);
  return codesOf(await editor.check(name));
}

test('a suggestion is a quick fix', async () => {
  const editor = await editorOn(changed(PROXY, '>Pick<', '>Pikc<'));
  expect(await take(editor, PROXY, '>P|ikc', 'Change to Pick')).toEqual([]);
  expect(editor.text(PROXY)).toBe(SHOP[PROXY]);
});

test('so is advice that takes several edits', async () => {
  const editor = await editorOn(changed(policyFile('Reply'), /Headers>/g, 'Haeders>'));
  expect(await take(editor, policyFile('Reply'), '<|Haeders', 'Change to Headers')).toEqual([]);
  expect(editor.text(policyFile('Reply'))).toBe(SHOP[policyFile('Reply')]);
});

test('source.fixAll does what --fix does, and follows no suggestion', async () => {
  const unsafe = SHOP[PROXY].replace('>Pick<', '>Pikc<');
  const editor = await editorOn({
    ...SHOP,
    [PROXY]: unsafe
      .replace('"InvalidApiKey"', 'InvalidApiKey')
      .replace(
        '</FaultRules>',
        `${rule('other', 'fault.name = "invalidapikeyforgivenresource"', step('Reply'))}</FaultRules>`,
      ),
  });
  await take(editor, PROXY, '|', 'Apply all safe fixes of policy-lint', {
    context: { diagnostics: [], only: ['source.fixAll'] },
  });
  expect(editor.text(PROXY)).toBe(
    unsafe.replace(
      '</FaultRules>',
      `${rule('other', 'fault.name = "InvalidApiKeyForGivenResource"', step('Reply'))}</FaultRules>`,
    ),
  );
});

test.each([
  ['a Step', PROXY, '>Reply<', '>Gone<', '>|Gone', 'missing-policy'],
  [
    'a condition of several lines',
    PROXY,
    'fault.name = "InvalidApiKey"',
    '\r\n\r\nfault.name = "InvalidApiKy"',
    '|InvalidApiKy',
    'unknown-fault-name',
  ],
  ['a script', SCRIPT, 'var prefix', '  console.log(1); var prefix', '|console', 'script-undefined-name'],
  [
    'a payload',
    policyFile('Reply'),
    '<Set>',
    '<Set><Payload contentType="application/json">\n{"a": 1,}\n</Payload>',
    '1|,}',
    'invalid-json-payload',
  ],
])('a rule can be disabled for a line of %s', async (_name, file, from, to, place, rule) => {
  for (const scope of ['line', 'file']) {
    const editor = await editorOn(changed(file, from, to));
    const left = await take(editor, file, place, `Disable ${rule} for this ${scope}`);
    expect(left.filter((code) => [rule, 'xml-syntax', 'unused-suppression'].includes(code))).toEqual([]);
    expect(editor.text(file)).not.toMatch(/<Payload[^]*<!--/);
  }
});

test.each(['var a = "x\\\n" + totl;', 'var a = `x\n${totl}`;', '/* x\n*/ print(totl);'])(
  'no comment is offered for a line that starts inside a string or comment: %j',
  async (code) => {
    const editor = await editorOn({ ...SHOP, [SCRIPT]: code });
    await editor.check(SCRIPT);
    const titles = (await editor.ask('codeAction', SCRIPT, 't|otl')).map(({ title }) => title);
    expect(titles).toContain('Disable script-undefined-name for this file');
    expect(titles).not.toContain('Disable script-undefined-name for this line');
  },
);

test('two rules on one line share a comment', async () => {
  const editor = await editorOn({ ...SHOP, [SCRIPT]: `${SHOP[SCRIPT]}console.log(RegExp("\\d"));` });
  await take(editor, SCRIPT, '|console', 'Disable script-undefined-name for this line');
  expect(await take(editor, SCRIPT, 'RegExp("|', 'Disable script-mistake for this line')).toEqual([]);
});

test.each([
  ['SA-Limit', 'SpikeArrest'],
  ['VA-Partner', 'VerifyAPIKey'],
])('the missing policy %s is created, with %s offered first', async (name, type) => {
  const editor = await editorOn(changed(PROXY, '<Request>', `<Request>${step(name)}`));
  await editor.check(PROXY);
  const [{ title }] = await editor.ask('codeAction', PROXY, `|${name}`);
  expect(title).toBe(`Create ${name} as ${type}`);
  expect(await take(editor, PROXY, `|${name}`, title)).toEqual([]);
});

const titled = async (editor, name, place, title) => {
  await editor.check(name);
  return (await editor.ask('codeAction', name, place)).find((action) => action.title.includes(title));
};
const execute = (editor, command) => editor.connection.sendRequest('workspace/executeCommand', command);

describe('a new policy', () => {
  const files = changed(PROXY, '>Pick<', '>Share<');

  test('is opened once it is created', async () => {
    const editor = await editorOn(files);
    await execute(editor, (await titled(editor, PROXY, '|Share', 'as OAuthV2')).command);
    expect(editor.shown).toMatchObject([{ uri: editor.uri(policyFile('Share')) }]);
  });

  test('may have any type, from one list where the client can search it', async () => {
    const editor = await editorOn(files, withExtras({ pick: true }));
    editor.connection.onRequest(
      'policy-lint/pick',
      ({ items }) => items.find(({ label, detail }) => label === 'CORS' && detail).label,
    );
    await execute(editor, (await titled(editor, PROXY, '|Share', 'another type')).command);
    expect(editor.text(policyFile('Share'))).toContain('<CORS name="Share">\n  <AllowOrigins>');
    expect(editor.shown).toMatchObject([{ uri: editor.uri(policyFile('Share')) }]);
  });

  test('and else from a few buttons at a time', async () => {
    const editor = await editorOn(files);
    const counts = [];
    editor.connection.onRequest('window/showMessageRequest', ({ actions }) => {
      counts.push(actions.length);
      return actions.findLast(({ title }) => title.split(' ')[0].localeCompare('SetOAuthV2Info', 'en') <= 0);
    });
    await execute(editor, (await titled(editor, PROXY, '|Share', 'another type')).command);
    expect(editor.text(policyFile('Share'))).toContain('<SetOAuthV2Info name="Share">');
    expect(counts.map((count) => count < 10)).toEqual([true, true]);
  });
});

describe('a reserved attribute', () => {
  const tag = (...names) =>
    withAttributes(names.map((name) => `\n  <Attribute name="${name}">1</Attribute>`).join('') + '\n');

  test.each([
    ['Rename to custom.scope', tag('custom.scope', 'tier')],
    ['Remove the attribute scope', tag('tier')],
  ])('has the action "%s"', async (title, expected) => {
    const editor = await editorOn({ 'tag.xml': tag('scope', 'tier') });
    expect(await take(editor, 'tag.xml', '"|scope', title)).toEqual([]);
    expect(editor.text('tag.xml')).toBe(expected);
  });

  test('is not renamed to a name that is taken', async () => {
    const editor = await editorOn({ 'tag.xml': tag('scope', 'custom.scope') });
    expect(await titled(editor, 'tag.xml', '"|scope', 'Rename')).toBeUndefined();
  });
});

test.each([
  [
    'Move <AssignTo> into <AssignMessage>',
    ['\t<Set>', '\t\t<Verb>PUT</Verb>', '\t\t<|AssignTo>request</AssignTo>', '\t</Set>'],
    ['\t<Set>', '\t\t<Verb>PUT</Verb>', '\t</Set>', '\t<AssignTo>request</AssignTo>'],
  ],
  [
    'Move <Headers> into <Add>',
    ['  <|Headers>', '    <Header name="a">1</Header>', '  </Headers>'],
    ['  <Add>', '    <Headers>', '      <Header name="a">1</Header>', '    </Headers>', '  </Add>'],
  ],
  [
    'Move <Payload> into <Set>',
    ['  <Set/>', '  <|Payload contentType="text/xml">', '    <a>1</a>', '  </Payload>'],
    ['  <Set>', '    <Payload contentType="text/xml">', '    <a>1</a>', '  </Payload>', '  </Set>'],
  ],
  ['Delete the text', ['  <Set><Verb>PUT</Verb></Set>', '  |oops'], ['  <Set><Verb>PUT</Verb></Set>']],
])('"%s" does that, and keeps the layout', async (title, before, after) => {
  const text = (lines) => ['<AssignMessage name="A">', ...lines, '</AssignMessage>'].join('\r\n');
  const editor = await editorOn({ 'a.xml': text(before).replace('|', '') });
  await take(editor, 'a.xml', text(before), title);
  expect(editor.text('a.xml')).toBe(text(after));
});

test.each([
  ['<|Verb>POST</Verb>', 'Move it into <Set>.', [true]],
  ['<|Verb>POST</Verb><Set><Verb>GET</Verb></Set>', '<Set> has its own <Verb>', []],
  ['<|Headers><Header name="a">1</Header></Headers>', 'whichever you meant', [false, false, false, false]],
])('a move is preferred only to the one place that fits: %s', async (body, advice, preferred) => {
  const text = `<AssignMessage name="A">${body}</AssignMessage>`;
  const editor = await editorOn({ 'a.xml': text.replace('|', '') });
  expect(await editor.check('a.xml')).toMatchObject([{ message: expect.stringContaining(advice) }]);
  const moves = (await editor.ask('codeAction', 'a.xml', text)).filter(({ title }) => title.startsWith('Move'));
  expect(moves.map(({ isPreferred = false }) => isPreferred)).toEqual(preferred);
});

test('a finding leads to the explanation of its rule, on disk', async () => {
  const editor = await editorOn({ 'tag.xml': RESERVED });
  const link = new URL((await editor.check('tag.xml'))[0].codeDescription.href);
  const line = Number(link.hash.slice('#L'.length)) - 1;
  expect(fs.readFileSync(link, 'utf8').split('\n')[line]).toBe('## reserved-attribute');
  await execute(editor, (await titled(editor, 'tag.xml', '"|scope', 'Explain reserved-attribute')).command);
  expect(editor.shown).toMatchObject([{ uri: link.href.replace(link.hash, ''), selection: { start: { line } } }]);
});

test.each(COMMON_POLICY_TYPES)('the skeleton of %s has no finding', async (type) => {
  expect(await briefs(skeletonOf(type, 'New'))).toEqual([]);
});

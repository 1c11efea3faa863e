import { COMMON_POLICY_TYPES, skeletonOf } from '../../src/apigee/skeletons';
import { changed, codesOf, editorOn, policyFile, PROXY, SCRIPT, SHOP } from '../support/editor.mjs';
import { briefs } from '../support/lint.mjs';
import { rule, step } from '../support/xml.mjs';

async function take(editor, name, place, title, more) {
  await editor.check(name);
  const actions = await editor.ask('codeAction', name, place, more);
  expect(actions.map((action) => action.title)).toContain(title);
  await editor.apply(actions.find((action) => action.title === title).edit);
  return codesOf(await editor.check(name));
}

test('a suggestion is a quick fix', async () => {
  const editor = await editorOn(changed(PROXY, '>Pick<', '>Pik<'));
  expect(await take(editor, PROXY, '>P|ik', 'Change to Pick')).toEqual([]);
  expect(editor.text(PROXY)).toBe(SHOP[PROXY]);
});

test('so is advice that takes several edits', async () => {
  const editor = await editorOn(changed(policyFile('Reply'), /Headers>/g, 'Haeders>'));
  expect(await take(editor, policyFile('Reply'), '<|Haeders', 'Change to Headers')).toEqual([]);
  expect(editor.text(policyFile('Reply'))).toBe(SHOP[policyFile('Reply')]);
});

test('source.fixAll does what --fix does, and follows no suggestion', async () => {
  const unsafe = SHOP[PROXY].replace('>Pick<', '>Pik<');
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

test('any other type is chosen from a list', async () => {
  const editor = await editorOn(changed(PROXY, '>Pick<', '>Share<'));
  editor.connection.onRequest('window/showMessageRequest', ({ actions }) =>
    actions.find(({ title }) => title === 'CORS'),
  );
  editor.connection.onRequest('workspace/applyEdit', async ({ edit }) => ({ applied: !(await editor.apply(edit)) }));
  await editor.check(PROXY);
  const { command } = (await editor.ask('codeAction', PROXY, '|Share')).find((action) => action.command);
  await editor.connection.sendRequest('workspace/executeCommand', command);
  expect(editor.text(policyFile('Share'))).toContain('<CORS name="Share">\n  <AllowOrigins>');
});

test.each(COMMON_POLICY_TYPES)('the skeleton of %s has no finding', async (type) => {
  expect(await briefs(skeletonOf(type, 'New'))).toEqual([]);
});

import { Editor } from '../../scripts/lsp-client.mjs';
import { changed, editorOn, policyFile, PROXY, SHOP } from '../support/editor.mjs';
import { project } from '../support/project.mjs';

const MISSPELT = changed(PROXY, '>Pick<', '>Pikc<');
const titlesOf = (actions) => actions.map(({ title }) => title);

test('only "initialize" is served before it, and nothing after "shutdown"', async () => {
  const editor = Editor.spawn(project(MISSPELT));
  const { connection } = editor;
  const initialize = () => connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });
  await editor.type(PROXY);
  await expect(editor.ask('hover', PROXY, '|Key')).rejects.toMatchObject({ code: -32002 });
  await initialize();
  await expect(initialize()).rejects.toMatchObject({ code: -32600 });
  // The file that was opened too early does not count as open.
  expect(await editor.ask('completion', PROXY, '>|Key')).toEqual([]);
  await connection.sendRequest('shutdown');
  await expect(editor.ask('hover', PROXY, '|Key')).rejects.toMatchObject({ code: -32600 });
  const exited = new Promise((resolve) => editor.process.once('exit', resolve));
  await connection.sendNotification('exit');
  expect(await exited).toBe(0);
  expect(editor.diagnostics.size).toBe(0);
  connection.dispose();
});

test('a client that declares nothing is sent nothing that needs a capability', async () => {
  const editor = await editorOn({ ...MISSPELT, [policyFile('Twin')]: SHOP[policyFile('Key')] }, { capabilities: {} });
  expect(editor.capabilities).toMatchObject({ renameProvider: true, codeActionProvider: true });
  await editor.check(PROXY);
  const actions = await editor.ask('codeAction', PROXY, '|Pikc');
  expect(actions).toEqual([
    { title: 'Explain missing-policy', command: expect.any(String), arguments: ['missing-policy'] },
  ]);
  await editor.connection.sendRequest('workspace/executeCommand', actions[0]);
  expect(editor.messages).toEqual([expect.stringContaining('missing-policy: ')]);
  expect(editor.traffic).toContain('duplicate-policy-name');
  expect(editor.traffic).not.toMatch(/relatedInformation|codeDescription|applyEdit|showDocument/);
});

test('a client without action literals gets commands, and none that creates a file', async () => {
  const editor = await editorOn(MISSPELT, { capabilities: { workspace: { applyEdit: true } } });
  await editor.check(PROXY);
  const commands = await editor.ask('codeAction', PROXY, '|Pikc');
  expect(titlesOf(commands)).not.toContainEqual(expect.stringContaining('Create'));
  expect(editor.capabilities.executeCommandProvider.commands).toContain(commands[0].command);
  await editor.connection.sendRequest('workspace/executeCommand', commands[0]);
  expect(editor.text(PROXY)).toBe(SHOP[PROXY]);
});

test('an edit carries the version of its document', async () => {
  const editor = await editorOn(MISSPELT);
  const version = await editor.type(PROXY);
  const [{ edit }] = await editor.ask('codeAction', PROXY, '|Pikc');
  expect(edit).toMatchObject({ documentChanges: [{ textDocument: { uri: editor.uri(PROXY), version } }] });
});

test.each([
  [{ command: 'policy-lint.fly' }, 'no command'],
  [{ command: 'policy-lint.createPolicy', arguments: [7] }, 'takes the argument'],
  [{ command: 'policy-lint.applyAction' }, 'takes the argument'],
  [{ command: 'policy-lint.explainRule', arguments: ['no-such'] }, 'no rule'],
])('the command %j is refused', async (command, message) => {
  const editor = await editorOn({});
  await expect(editor.connection.sendRequest('workspace/executeCommand', command)).rejects.toMatchObject({
    code: -32602,
    message: expect.stringContaining(message),
  });
});

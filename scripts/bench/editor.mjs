// Times the language server as an editor meets it.
import fs from 'node:fs';
import path from 'node:path';
import { execFileSync } from 'node:child_process';
import { Editor } from '../lsp-client.mjs';

const EDITS = 5000;
const TIMED = 300;

/** Edits the largest ProxyEndpoint and a policy in turn. Times are in milliseconds, and memory is resident megabytes. */
export async function measureEditor(bundle, edits = EDITS) {
  const editor = await Editor.start(bundle, { keepsTraffic: false });
  const largestIn = (folder) =>
    fs
      .readdirSync(path.join(bundle, folder))
      .map((name) => `${folder}/${name}`)
      .sort((a, b) => editor.text(b).length - editor.text(a).length)[0];
  const files = ['proxies', 'policies'].map(largestIn).map((name) => ({ name, text: editor.text(name) }));
  const megabytes = () => Math.round(execFileSync('ps', ['-o', 'rss=', '-p', String(editor.process.pid)]) / 1024);
  const timed = async (action) => {
    const start = performance.now();
    await action();
    return performance.now() - start;
  };
  const result = { diagnostics: [], completions: [], memory: [] };
  for (let edit = 1; edit <= edits; edit++) {
    const { name, text } = files[edit % files.length];
    const time = await timed(() =>
      editor.check(
        name,
        text.replace('name="', `name="e${edit}`).replace('<Condition>', `<Condition>v${edit} = 1 or `),
      ),
    );
    if (edit <= TIMED) result.diagnostics.push(time);
    if (edit % (edits / 5) === 0) result.memory.push(megabytes());
  }
  // As when typing: the request comes on the heels of the edit, and the file is ill-formed.
  const [{ name, text }] = files;
  for (let round = 0; round < 31; round++) {
    const typed = `<Step><Condition>v${round} = 1 or req`;
    await editor.check(name, text);
    result.completions.push(
      await timed(async () => {
        await editor.type(name, text.replace('<Step>', typed));
        if ((await editor.ask('completion', name, `${typed}|`)).length === 0) throw new Error('no completion came');
      }),
    );
  }
  await editor.stop();
  return result;
}

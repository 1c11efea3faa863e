// Usage: npm run vscode:test [-- <screenshot>]
// Drives the packed extension in real VS Code. It needs Chromium, and on its first run the npm registry.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { withVsCode } from './code-server.mjs';

const inRepository = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));
const screenshot = process.argv[2] && path.resolve(process.env.INIT_CWD ?? '.', process.argv[2]);
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'policy-lint-vscode-'));
const [folder, vsix] = ['orders', 'extension.vsix'].map((name) => path.join(scratch, name));
const tools = process.env.VSCODE_TOOLS ?? inRepository('build/vscode-tools');

async function drive(page) {
  const { keyboard } = page;
  const explorerItem = (name) => page.locator('.explorer-item', { hasText: name }).first();
  const line = (text) => page.locator('.view-line', { hasText: text });
  const select = async (text) => {
    await keyboard.press('Control+F');
    await keyboard.type(text);
    await page.locator('.find-widget .matchesCount', { hasText: /^1 of|^\? of/ }).waitFor();
    await keyboard.press('Enter');
    await keyboard.press('Escape');
  };

  for (const name of ['apiproxy', 'policies', 'proxies']) await explorerItem(name).click();
  await explorerItem('default.xml').dblclick();
  await page.waitForSelector('.squiggly-error', { state: 'attached' });
  await keyboard.press('Control+Shift+M');
  await page.locator('.markers-panel .monaco-list-row', { hasText: 'No known fault is named' }).waitFor();
  console.log('vscode: a squiggle');

  await line('<ProxyEndpoint').click();
  await select('access_token_expird');
  await keyboard.press('Control+.');
  await page.locator('.action-widget', { hasText: 'Change to access_token_expired' }).waitFor();
  if (screenshot) await page.screenshot({ path: screenshot });
  await keyboard.press('Enter');
  await line('"access_token_expired"').waitFor();
  await page.waitForSelector('.squiggly-error', { state: 'detached' });
  console.log('vscode: a quick fix');

  await select('access_token_expired');
  await keyboard.type('invalid_acc');
  await keyboard.press('Control+Space');
  await page.locator('.suggest-widget .focused', { hasText: 'invalid_access_token' }).waitFor();
  await keyboard.press('Enter');
  await line('"invalid_access_token"').waitFor();
  console.log('vscode: a completion');

  await select('Tag-Token');
  await keyboard.press('F2');
  await page.locator('.rename-input').fill('Mark-Token');
  await keyboard.press('Enter');
  await line('>Mark-Token<').first().waitFor();
  await explorerItem('Mark-Token.xml').click();
  await line('name="Mark-Token"').waitFor();
  console.log('vscode: a rename');
}

try {
  fs.cpSync(inRepository('fixtures/broken'), folder, { recursive: true });
  execFileSync(process.execPath, [inRepository('scripts/pack-extension.mjs'), vsix]);
  await withVsCode({ tools, scratch, vsix, folder }, drive);
} finally {
  fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}

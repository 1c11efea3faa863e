// Usage: npm run vscode:test [-- <folder for screenshots>]
// Drives the packed extension in real VS Code. It needs Chromium, and on its first run the npm registry.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { withVsCode } from './code-server.mjs';

const inRepository = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));
const screenshots = process.argv[2] && path.resolve(process.env.INIT_CWD ?? '.', process.argv[2]);
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'policy-lint-vscode-'));
const [folder, vsix] = ['orders', 'extension.vsix'].map((name) => path.join(scratch, name));
const tools = process.env.VSCODE_TOOLS ?? inRepository('build/vscode-tools');

/** What a user does and sees, in terms of the page. */
function userOf(page) {
  const { keyboard } = page;
  const user = {
    keyboard,
    see: (selector, hasText) => page.locator(selector, { hasText }).first().waitFor(),
    seeNo: (selector, hasText) => page.locator(selector, { hasText }).first().waitFor({ state: 'detached' }),
    explorerItem: (name) => page.locator('.explorer-item', { hasText: name }).first(),
    shoot: (name) => screenshots && page.screenshot({ path: path.join(screenshots, `${name}.png`) }),
    async open(name) {
      const editor = page.locator(`.monaco-editor[data-uri$="/${name}"]`);
      await user.explorerItem(name).dblclick();
      await editor.click();
    },
    async select(text) {
      await keyboard.press('Control+F');
      await page.locator('.find-widget .synthetic-focus').waitFor();
      await keyboard.insertText(text);
      await user.see('.find-widget .matchesCount', /^1 of|^\? of/);
      await keyboard.press('Enter');
      // The first Escape may go to a list that is still open.
      while ((await page.locator('.find-widget.visible').count()) > 0) await keyboard.press('Escape');
    },
    async run(command) {
      await keyboard.press('F1');
      await keyboard.type(command);
      await user.see('.quick-input-list .focused', command);
      await keyboard.press('Enter');
    },
    async focusAction(title) {
      await keyboard.press('Control+.');
      await user.see('.action-widget', title);
      const focused = page.locator('.action-widget .focused', { hasText: title });
      for (let presses = 0; presses < 20 && (await focused.count()) === 0; presses++) await keyboard.press('ArrowDown');
    },
    async accept(label) {
      await user.see('.suggest-widget.visible .focused', label);
      await keyboard.press('Enter');
    },
  };
  return user;
}

const LINE = '.view-line';
const STATUS = '.statusbar-item';

const SCENES = {
  async 'a squiggle'({ keyboard, see, open, explorerItem }) {
    for (const name of ['apiproxy', 'policies', 'proxies']) await explorerItem(name).click();
    await open('default.xml');
    await see(STATUS, /policy-lint \d.*\(bundled\)/);
    await keyboard.press('Control+Shift+M');
    await see('.markers-panel .monaco-list-row', 'access_token_expird');
    await open('default.xml');
  },

  async 'a quick fix'({ keyboard, see, seeNo, select, focusAction, shoot }) {
    await select('access_token_expird');
    await focusAction('Change to access_token_expired');
    await shoot('editor');
    await keyboard.press('Enter');
    await see(LINE, '"access_token_expired"');
    await seeNo('.squiggly-error');
  },

  async 'a completion'({ keyboard, see, select, accept }) {
    await select('access_token_expired');
    await keyboard.type('invalid_acc');
    await keyboard.press('Control+Space');
    await accept('invalid_access_token');
    await see(LINE, '"invalid_access_token"');
  },

  async 'Enter after "and" starts a line'({ keyboard, see, accept }) {
    await keyboard.press('ArrowRight');
    await keyboard.type(' and');
    await accept('and');
    await keyboard.type('request.verb = "');
    await accept('GET');
    await see(LINE, /"invalid_access_token"\sand$/);
    await see(LINE, /^\s*request.verb\s=\s"GET"<\/Condition>/);
  },

  async 'a SetOAuthV2Info from a Step, by keyboard alone'({ keyboard, see, select, accept, focusAction, shoot }) {
    await select('<Request>');
    await keyboard.press('End');
    await keyboard.press('Enter');
    await keyboard.type('<Ste');
    await accept('Step');
    await keyboard.type('<Nam');
    await accept('Name');
    await see('.suggest-widget.visible', 'Tag-Token');
    await shoot('next-list');
    await keyboard.type('Add-Tier');
    await see('.markers-panel .monaco-list-row', '"Add-Tier"');
    await focusAction('with another type');
    await keyboard.press('Enter');
    await see('.quick-input-title', 'Choose the type of Add-Tier');
    await keyboard.type('setoa');
    await see('.quick-input-list .focused', 'SetOAuthV2Info');
    await shoot('pick-type');
    await keyboard.press('Enter');
    await see('.tab.active', 'Add-Tier.xml');
    await see(LINE, /<SetOAuthV2Info\sname="Add-Tier">/);
    await shoot('new-policy');
    await keyboard.press('Control+S');
  },

  async 'a rename that shows what is left'({ keyboard, see, open, select, shoot }, page) {
    await open('default.xml');
    await select('Tag-Token');
    await keyboard.press('F2');
    await page.locator('.rename-input').fill('Mark-Token');
    await keyboard.press('Enter');
    await see('.bulk-edit-panel', 'deploy.sh');
    await shoot('rename');
    await page.locator('.bulk-edit-panel .monaco-button', { hasText: 'Apply' }).click();
    await open('Mark-Token.xml');
    await see(LINE, 'name="Mark-Token"');
    if (fs.readFileSync(path.join(folder, 'deploy.sh'), 'utf8') !== DEPLOY)
      throw new Error('an unticked edit was applied');
  },

  async 'a rename in the Explorer'({ keyboard, see, open, explorerItem }, page) {
    await explorerItem('Send-401.xml').click();
    await keyboard.press('F2');
    await page.locator('.explorer-item input').fill('Deny.xml');
    await keyboard.press('Enter');
    await page.locator('.monaco-dialog-box .monaco-button', { hasText: 'OK' }).click();
    await see('.monaco-editor[data-uri$="/Deny.xml"]');
    await open('default.xml');
    await keyboard.press('Control+Home');
    await see(LINE, '<Name>Deny</Name>');
  },

  async 'the fix-all command'({ keyboard, see, select, run }) {
    await select('invalid_access_token');
    await keyboard.insertText('Invalid_Access_Token');
    await see('.markers-panel .monaco-list-row', 'Invalid_Access_Token');
    await run('policy-lint: Apply All Safe Fixes');
    await see(LINE, '"invalid_access_token"');
  },

  async "a finding's explanation"({ see, shoot }, page) {
    await page.locator('.markers-panel .monaco-link', { hasText: 'reserved-attribute' }).click();
    await see(LINE, /##\sreserved-attribute/);
    await shoot('explanation');
  },

  async 'the configuration'({ keyboard, see, open, select, accept, shoot }) {
    await open('policy-lint.config.json');
    await select('{}');
    await keyboard.type('{"reserved-a');
    await keyboard.press('Control+Space');
    await accept('reserved-attribute');
    await see(LINE, '"reserved-attribute"');
    await keyboard.press('Control+A');
    await keyboard.press('Delete');
    await keyboard.type('{ "rules": { "unused-polcy": "off" } }');
    await keyboard.press('Control+S');
    await see('.markers-panel .monaco-list-row', 'Nothing is checked until');
    await see(`${STATUS}.error-kind`, 'policy-lint');
    await shoot('wrong-configuration');
  },

  async 'the settings'({ see, seeNo }) {
    const configure = (settings) =>
      fs.writeFileSync(path.join(folder, '.vscode/settings.json'), JSON.stringify(settings));
    configure({ 'policy-lint.config': 'other.json' });
    await seeNo(`${STATUS}.error-kind`, 'policy-lint');
    await see('.markers-panel .monaco-list-row', 'Mark-Token.xml');
    configure({ 'policy-lint.enable': false });
    await see(`${STATUS} .codicon-circle-slash`);
    await seeNo('.markers-panel .monaco-list-row', 'Mark-Token.xml');
  },

  async "the extension's page"({ keyboard, see, shoot }, page) {
    await keyboard.press('Control+Shift+X');
    await page.locator('.extension-list-item', { hasText: 'policy-lint for Apigee' }).click();
    await see('.extension-editor', 'policy-lint for Apigee');
    const picture = page.frameLocator('iframe.webview').frameLocator('#active-frame').locator('img');
    await picture.evaluate((image) => image.decode().then(() => image.scrollIntoView()));
    await shoot('page');
  },
};

async function drive(page) {
  const user = userOf(page);
  for (const [name, scene] of Object.entries(SCENES)) {
    await scene(user, page).catch(async (error) => {
      await user.shoot('failure');
      throw error;
    });
    console.log(`vscode: ${name}`);
  }
}

const DEPLOY = 'echo "Check Tag-Token before you deploy."\n';

try {
  fs.cpSync(inRepository('fixtures/broken'), folder, { recursive: true });
  fs.mkdirSync(path.join(folder, '.vscode'));
  const more = {
    'deploy.sh': DEPLOY,
    'policy-lint.config.json': '{ "rules": {} }\n',
    'other.json': '{}',
    '.vscode/settings.json': '{}',
  };
  for (const [name, text] of Object.entries(more)) fs.writeFileSync(path.join(folder, name), text);
  execFileSync(process.execPath, [inRepository('scripts/pack-extension.mjs'), vsix]);
  await withVsCode({ tools, scratch, vsix, folder }, drive);
} finally {
  fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}

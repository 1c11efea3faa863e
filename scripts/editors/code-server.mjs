// Runs real VS Code, as code-server in Chromium, on one folder with one extension. It reaches no other host.
import { execSync, spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

const SETTINGS = {
  'telemetry.telemetryLevel': 'off',
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'workbench.enableExperiments': false,
  'workbench.startupEditor': 'none',
  'json.schemaDownload.enable': false,
  'git.enabled': false,
  'files.autoSave': 'off',
  'editor.minimap.enabled': false,
  'explorer.compactFolders': false,
};

/** Takes about a minute, once for each `tools` folder. */
function install(tools) {
  if (fs.existsSync(path.join(tools, 'node_modules/argon2/lib/binding'))) return;
  fs.mkdirSync(tools, { recursive: true });
  fs.writeFileSync(path.join(tools, 'package.json'), '{ "private": true }');
  const npm = (args, folder = '.') =>
    execSync(`npm ${args}`, {
      cwd: path.join(tools, folder),
      stdio: 'inherit',
      env: { ...process.env, npm_config_build_from_source: 'true' },
    });
  // The last code-server that runs on Node 20.
  npm('install --ignore-scripts code-server@4.100.3 playwright-core');
  for (const part of ['', '/extensions'])
    npm('install --ignore-scripts --omit=dev', `node_modules/code-server/lib/vscode${part}`);
  npm('rebuild argon2');
}

export async function withVsCode({ tools, scratch, vsix, folder }, use) {
  install(tools);
  fs.mkdirSync(path.join(scratch, 'data/User'), { recursive: true });
  fs.writeFileSync(path.join(scratch, 'data/User/settings.json'), JSON.stringify(SETTINGS));
  const args = [
    path.join(tools, 'node_modules/code-server/out/node/entry.js'),
    ...['--user-data-dir', path.join(scratch, 'data'), '--extensions-dir', path.join(scratch, 'extensions')],
    ...['--auth', 'none', '--bind-addr', '127.0.0.1:0'],
    ...['telemetry', 'update-check', 'proxy', 'workspace-trust', 'getting-started-override'].map(
      (name) => `--disable-${name}`,
    ),
  ];
  const env = { ...process.env, HOME: scratch, EXTENSIONS_GALLERY: '{}' };
  const installed = spawnSync(process.execPath, [...args, '--install-extension', vsix], { env, encoding: 'utf8' });
  if (!installed.stdout.includes('successfully installed'))
    throw new Error(`VS Code refuses the extension: ${installed.stderr}`);

  const server = spawn(process.execPath, args, { env, detached: true, stdio: ['ignore', 'pipe', 'ignore'] });
  let browser;
  try {
    const address = await new Promise((resolve, reject) => {
      server.once('exit', () => reject(new Error('code-server did not start')));
      server.stdout.on('data', (bytes) => {
        const found = /http:\/\/127\.0\.0\.1:\d+/.exec(bytes);
        if (found) resolve(found[0]);
      });
    });
    const { chromium } = createRequire(path.join(tools, 'package.json'))('playwright-core');
    browser = await chromium.launch({
      executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
      args: ['--no-sandbox', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
    });
    const page = await browser.newPage({ viewport: { width: 1200, height: 640 } });
    page.setDefaultTimeout(60_000);
    await page.goto(`${address}/?folder=${encodeURIComponent(folder)}`);
    await use(page);
  } finally {
    await browser?.close();
    // The extension host and the language server would outlive their parent.
    process.kill(-server.pid);
  }
}

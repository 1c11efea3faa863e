import { execFileSync, spawnSync } from 'node:child_process';
import path from 'node:path';
import { unzipSync } from 'fflate';
import { chooseServer } from '../../editors/vscode/src/choose-server';
import { ENV, project, read, ROOT } from '../support/project.mjs';

test("the workspace's copy is used only with trust, and only if it has a server", () => {
  const [current, old] = ['server.js', 'cli.js'].map((file) =>
    project({ [`node_modules/policy-lint/dist/${file}`]: '' }),
  );
  const own = path.join('own', 'bin/policy-lint.js');
  expect(chooseServer('own', [old, current], true)).toBe(
    path.join(current, 'node_modules/policy-lint/bin/policy-lint.js'),
  );
  expect(chooseServer('own', [current], false)).toBe(own);
  expect(chooseServer('own', [old], true)).toBe(own);
});

test('the packed extension carries a copy that runs with nothing installed', () => {
  const folder = project();
  execFileSync(process.execPath, [path.join(ROOT, 'scripts/pack-extension.mjs'), path.join(folder, 'a.vsix')]);
  const files = unzipSync(read(folder, 'a.vsix', null));
  const { main, icon, contributes } = JSON.parse(Buffer.from(files['extension/package.json']));
  const named = [main, icon, contributes.jsonValidation[0].url, 'server/dist/server.js', 'server/docs/rules/oauth.md'];
  expect(Object.keys(files)).toEqual(expect.arrayContaining(named.map((name) => path.posix.join('extension', name))));
  expect(Buffer.from(files['extension/README.md']).toString()).toContain('](data:image/png;base64,');
  const command = path.join(project(files), 'extension/server/bin/policy-lint.js');
  expect(
    spawnSync(process.execPath, [command, 'fixtures/broken'], { cwd: ROOT, env: ENV, encoding: 'utf8' }).stdout,
  ).toContain('2 errors');
});

test('the command line holds nothing of the server', () => {
  expect(read(ROOT, 'dist/server.js')).toContain('textDocument/publishDiagnostics');
  expect(read(ROOT, 'dist/cli.js')).not.toContain('textDocument/');
});

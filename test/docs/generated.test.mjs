import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { read, ROOT, run } from '../support/project.mjs';

test('the rule reference and the configuration schema are up to date', () => {
  expect(
    spawnSync(process.execPath, ['scripts/generate.mjs', '--check'], { cwd: ROOT, encoding: 'utf8' }),
  ).toMatchObject({ status: 0, stderr: '' });
});

test.each([
  ['README.md', '.', 'fixtures/broken', 'reserved-attribute'],
  ['docs/fault-analysis.md', '.', 'faults fixtures/broken', 'access_token_expired'],
  ['README.md', 'fixtures/shop', 'routes', 'Verify-Key'],
  ['docs/routes.md', 'fixtures/shop', 'routes', 'Verify-Key'],
  ['docs/trace.md', 'fixtures/shop', 'trace GET /shop/orders/42', 'PreFlow'],
])('%s shows the whole output, in %s, of policy-lint %s', (page, folder, command, words) => {
  const { stdout } = run(path.join(ROOT, folder), command.split(' '));
  expect(stdout).toContain(words);
  expect(read(ROOT, page)).toContain(`${command}\n${stdout}\`\`\``);
});

import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { read, ROOT, run } from '../support/project.mjs';

test('the rule reference and the configuration schema are up to date', () => {
  expect(
    spawnSync(process.execPath, ['scripts/generate.mjs', '--check'], { cwd: ROOT, encoding: 'utf8' }),
  ).toMatchObject({ status: 0, stderr: '' });
});

test('the README and the docs show real output', () => {
  const readme = read(ROOT, 'README.md');
  expect(readme).toContain(run(ROOT, ['fixtures/broken']).stdout);
  const traced = run(path.join(ROOT, 'fixtures/shop'), ['trace', 'GET', '/shop/orders/42']).stdout;
  for (const page of [readme, read(ROOT, 'docs/trace.md')]) expect(page).toContain(`42\n${traced}\`\`\``);
  expect(readme).toContain(run(ROOT, ['faults', 'fixtures/broken']).stdout);
});

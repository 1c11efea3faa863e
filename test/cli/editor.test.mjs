import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { BIN, ENV, project, read, run, write } from '../support/project.mjs';
import { bundle, proxy, RESERVED, setInfo } from '../support/xml.mjs';

const STARTERS = ['policy-lint.config.json', '.pre-commit-config.yaml', '.vscode/tasks.json'];

function initialised(files) {
  const folder = project(files);
  expect(run(folder, ['init']).status).toBe(0);
  const [once, watching] = JSON.parse(read(folder, '.vscode/tasks.json')).tasks;
  const argumentsOf = ({ command }) => command.split('policy-lint ')[1].split(' ');
  return { folder, once, watching, argumentsOf };
}

test("the task's problem matcher reads real output", () => {
  const { folder, once, argumentsOf } = initialised({ 'my api/a.xml': RESERVED });
  const { regexp, ...groups } = once.problemMatcher.pattern;
  const match = new RegExp(regexp).exec(run(folder, argumentsOf(once)).stdout.trimEnd());
  expect(Object.fromEntries(Object.entries(groups).map(([field, index]) => [field, match[index]]))).toEqual({
    file: 'my api/a.xml',
    line: '1',
    column: '102',
    severity: 'error',
    message: expect.stringMatching(/^"scope".*\.$/),
    code: 'reserved-attribute',
  });
});

test('init overwrites nothing, and prints what an existing file lacks', () => {
  const folder = project(Object.fromEntries(STARTERS.map((name) => [name, 'mine'])));
  expect(run(folder, ['init']).stdout).toMatch(/Merge this[^]*always_run[^]*problemMatcher/);
  expect(STARTERS.map((name) => read(folder, name))).toEqual(['mine', 'mine', 'mine']);
});

test('init does not hide a configuration in package.json', () => {
  const { folder } = initialised({ 'package.json': '{ "policy-lint": {} }' });
  expect(fs.existsSync(path.join(folder, STARTERS[0]))).toBe(false);
});

test("--watch lints again after each change, between the task's markers", async () => {
  const { folder, watching, argumentsOf } = initialised({ 'api/a.xml': setInfo() });
  const { beginsPattern, endsPattern } = watching.problemMatcher.background;
  const child = spawn(process.execPath, [BIN, ...argumentsOf(watching)], { cwd: folder, env: ENV });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const nextRound = async () => {
    expect((await lines.next()).value).toMatch(new RegExp(beginsPattern));
    const files = [];
    for (let line = await lines.next(); !new RegExp(endsPattern).test(line.value); line = await lines.next())
      files.push(line.value.split(':')[0]);
    return files;
  };

  try {
    expect(await nextRound()).toEqual([]);
    write(folder, { 'api/a.xml': RESERVED });
    expect(await nextRound()).toEqual(['api/a.xml']);
    write(folder, { 'new/deep/b.xml': RESERVED });
    expect(await nextRound()).toEqual(['api/a.xml', 'new/deep/b.xml']);
    write(folder, { [STARTERS[0]]: '{ broken' });
    expect(await nextRound()).toEqual([]);
    write(folder, { [STARTERS[0]]: '{ "ignore": ["api"] }' });
    expect(await nextRound()).toEqual(['new/deep/b.xml']);
    write(folder, bundle({ root: 'shop/apiproxy', proxy: proxy() }));
    expect(await nextRound()).toEqual(['new/deep/b.xml']);
    write(folder, { 'shop/edge.json': '{ "envConfig": {' });
    expect(await nextRound()).toEqual(['new/deep/b.xml', 'shop/edge.json']);
  } finally {
    child.kill();
  }
});

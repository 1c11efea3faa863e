import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { BIN, project, run, runJson, write } from '../support/project.mjs';
import { bundle, policy, preFlow, proxy, RESERVED, step } from '../support/xml.mjs';

const broken = (...names) => Object.fromEntries(names.map((name) => [name, RESERVED]));
const IDENTITY = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
const git = (cwd, ...args) =>
  execFileSync('git', [...IDENTITY, '-c', 'protocol.file.allow=always', ...args], { cwd, stdio: 'pipe' });
const reported = (cwd, args = [], env = {}) => runJson(cwd, args, { env }).findings.map(({ file }) => file);

function repository(files) {
  const folder = project(files);
  git(folder, 'init');
  return folder;
}

function commit(folder, ...paths) {
  git(folder, 'add', '--force', ...paths);
  git(folder, 'commit', '-m', 'test');
  return folder;
}

test('a tracked file is linted though a pattern matches it', () => {
  const folder = commit(
    repository({ '.gitignore': 'target/', ...broken('target/a.xml', 'target/b.xml') }),
    'target/a.xml',
  );
  expect(reported(folder)).toEqual(['target/a.xml']);
});

test.each([
  ['in a repository', repository],
  ['outside one', project],
])('a nested pattern takes a folder back %s', (_name, make) => {
  const files = {
    '.gitignore': 'target/',
    'api/.gitignore': '!target/',
    ...broken('api/target/a.xml', 'target/a.xml'),
  };
  expect(reported(make(files))).toEqual(['api/target/a.xml']);
});

test("a submodule follows its own patterns and not its parent's, in a hook too", () => {
  const inner = commit(repository({ '.gitignore': 'own.xml', ...broken('gen/a.xml') }), '.');
  const folder = repository({ '.gitignore': 'gen/' });
  git(folder, 'submodule', 'add', inner, 'sub');
  write(folder, broken('sub/own.xml', 'sub/gen/new.xml'));
  const inHook = { GIT_DIR: path.join(folder, '.git'), GIT_INDEX_FILE: '.git/index' };
  expect(reported(folder, [], inHook)).toEqual(['sub/gen/a.xml', 'sub/gen/new.xml']);
});

test("a worktree follows the repository's info/exclude", () => {
  const folder = write(commit(repository(broken('a.xml')), '.'), { '.git/info/exclude': 'local.xml' });
  const worktree = path.join(project(), 'tree');
  git(folder, 'worktree', 'add', worktree);
  expect(reported(write(worktree, broken('local.xml')))).toEqual(['a.xml']);
});

test('global excludes count', () => {
  const home = project({ 'git/ignore': 'mine.xml' });
  expect(reported(repository(broken('a.xml', 'mine.xml')), [], { XDG_CONFIG_HOME: home, HOME: home })).toEqual([
    'a.xml',
  ]);
});

test('an ignored folder is linted when named', () => {
  const folder = repository({ '.gitignore': 'target/', ...broken('target/deep/a.xml') });
  expect([reported(folder, ['target']), reported(folder, ['target/deep'])]).toEqual(
    Array(2).fill(['target/deep/a.xml']),
  );
});

test('without git, what a pattern hides is counted as unchecked', () => {
  const folder = repository({ '.gitignore': 'b.xml', ...broken('a.xml', 'b.xml') });
  expect(runJson(folder, [], { env: { PATH: '' } }).unchecked).toMatchObject([{ file: 'b.xml' }]);
});

describe('--tracked', () => {
  test.each([
    ['config.json', 'build-config'],
    ['edge.json', 'environment-mismatch'],
  ])('a broken %s counts only once git tracks it', (name, rule) => {
    const folder = commit(repository(bundle({ proxy: proxy() })), '.');
    write(folder, { [name]: '{ "configurations": [{ "targets": [] }], "envConfig": {' });
    const found = () => runJson(folder, ['--tracked']).findings.map((finding) => finding.rule);
    expect(found()).toEqual([]);
    git(folder, 'add', name);
    expect(found()).toEqual([rule]);
  });

  const KEY = 'apiproxy/policies/Key.xml';
  const files = bundle({
    policies: [policy('VerifyAPIKey', 'Key'), policy('SpikeArrest', 'Smooth')],
    proxy: proxy(preFlow(step('Key'), step('Smooth'))),
  });
  const messages = (cwd) =>
    runJson(cwd, ['--tracked']).findings.map(({ severity, message }) => `${severity}: ${message}`);

  test('a policy that was never added is missing, until it is', () => {
    const folder = commit(repository(files), 'apiproxy/proxies');
    expect(messages(folder)).toEqual(Array(2).fill(expect.stringMatching(/^error: .* git does not track it/)));
    git(folder, 'add', KEY);
    expect(messages(folder)).toEqual([expect.stringContaining('policies/Smooth.xml is on disk')]);
    git(folder, 'add', '.');
    expect(messages(folder)).toEqual([]);
  });

  test('a scratch file blocks nothing, nor does a bundle that is still to be added', () => {
    const folder = write(commit(repository(files), '.'), { 'apiproxy/policies/scratch.xml': '<a' });
    expect([run(folder).status, run(folder, ['--tracked']).status]).toEqual([1, 0]);
    expect(runJson(repository(broken('a.xml')), ['--tracked'])).toMatchObject({
      status: 0,
      unchecked: [{ file: '.' }],
    });
  });

  test('a hook judges the index that is being committed', () => {
    const folder = commit(repository(files), '.');
    write(folder, { '.git/hooks/pre-commit': `#!/bin/sh\nexec "${process.execPath}" "${BIN}" --tracked\n` });
    fs.chmodSync(path.join(folder, '.git/hooks/pre-commit'), 0o755);
    write(
      folder,
      bundle({ policies: [policy('AssignMessage', 'New')], proxy: proxy(preFlow(step('Key'), step('New'))) }),
    );
    git(folder, 'add', '.');
    expect(() => git(folder, 'commit', '-m', 'part', 'apiproxy/proxies')).toThrow(/git does not track/);
    expect(String(git(folder, 'commit', '-m', 'whole'))).toContain('2 files changed');
  });

  test('outside a repository it is refused', () => {
    expect(run(project(files), ['--tracked'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('needs a git repository'),
    });
  });
});

import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { zipSync } from 'fflate';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = path.join(ROOT, 'bin/policy-lint.js');

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'policy-lint-test-')));
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

export function write(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

/** A fresh folder that holds the files. */
export function project(files = {}) {
  return write(fs.mkdtempSync(path.join(scratch, 'project-')), files);
}

/** A configuration file that makes the rule an error, with these options. */
export const configured = (id, options) => ({
  'policy-lint.config.json': JSON.stringify({ rules: { [id]: ['error', options] } }),
});

export function read(folder, name, encoding = 'utf8') {
  return fs.readFileSync(path.join(folder, name), encoding);
}

const UNSET = ['COLUMNS', 'POLICY_LINT_XSD_ENGINE', 'NO_COLOR', 'FORCE_COLOR', 'CI_PROJECT_DIR', 'GITHUB_WORKSPACE'];
export const ENV = Object.fromEntries(Object.entries(process.env).filter(([name]) => !UNSET.includes(name)));

/** Runs the real executable. */
export function run(cwd, args = [], { env, input, nodeArgs = [] } = {}) {
  const options = { cwd, input, env: { ...ENV, ...env }, encoding: 'utf8', maxBuffer: 2 ** 28, timeout: 50_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [...nodeArgs, BIN, ...args], options);
  return { status, stdout, stderr };
}

export function runJson(cwd, args = [], options = {}) {
  const result = run(cwd, [...args, '-f', 'json'], options);
  return { ...result, ...JSON.parse(result.stdout) };
}

// libxmljs2 is optional, so a contributor may lack it. .ci/run insists on it.
export const hasNativeEngine = () =>
  Boolean(process.env.REQUIRE_NATIVE_XSD) ||
  spawnSync(process.execPath, ['-e', 'require("libxmljs2")'], { cwd: ROOT }).status === 0;

export function jar(...names) {
  return Buffer.from(zipSync(Object.fromEntries(names.map((name) => [name, new Uint8Array()]))));
}

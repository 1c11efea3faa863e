import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { BIN, ENV, project, read, ROOT, run, runJson, write } from '../support/project.mjs';
import { policy, RESERVED, setInfo, withAttributes } from '../support/xml.mjs';

const folder = project({
  'clean.xml': setInfo(),
  'error.xml': RESERVED,
  'warning.xml': policy('Quota', 'q', 'async="true"'),
  'java/pom.xml': '<project>',
});

test.each([
  [['clean.xml'], 0],
  [['warning.xml'], 0],
  [['error.xml'], 1],
  [['java/pom.xml'], 0],
  [['warning.xml', '--max-warnings', '1'], 0],
  [['warning.xml', '--max-warnings', '0'], 1],
  [['warning.xml', '--max-warnings', '0', '--quiet'], 1],
  [['warning.xml', '--rule', 'deprecated-async=error'], 1],
  [['error.xml', '--rule', 'reserved-attribute=off', '--rule', 'policy-name=warning'], 0],
  [['--help'], 0],
])('%j exits %i', (args, status) => {
  expect(run(folder, args).status).toBe(status);
});

test.each([
  [['java'], 'nothing to lint in java'],
  [['nowhere/*.xml'], 'nothing to lint'],
  [['absent.xml'], 'cannot read absent.xml: no such file'],
  [['--formt', 'json'], 'Did you mean --format'],
  [['-f', 'yaml'], 'Allowed choices'],
  [['--max-warnings', 'few'], 'whole number'],
  [['--rule', 'policy-name'], '<id>=error'],
  [['--rule', 'policy-nme=off'], 'Did you mean "policy-name"'],
  [['--rule', 'policy-name=warnin'], 'Did you mean "warning"'],
  [['-c', 'absent.json'], 'cannot read absent.json'],
  [['clean.xml', '--stdin-filename', 'a.xml'], 'needs -'],
  [['-', '--fix'], 'standard input'],
  [['error.xml', '-o', 'error.xml'], 'would overwrite'],
  [['error.xml', '-o', 'java'], 'cannot write java'],
  [['-f', 'json', 'faults'], 'put options after'],
  [['explain', 'InvalidApiKy'], 'Did you mean "InvalidApiKey"'],
])('%j exits 2 and says why', (args, words) => {
  const { status, stderr } = run(folder, args);
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(words) });
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('an unreadable path does not stop the rest', () => {
  expect(runJson(folder, ['absent.xml', 'error.xml'])).toMatchObject({ status: 2, summary: { errors: 1 } });
});

test('JSON has the documented shape', () => {
  expect(JSON.parse(run(folder, ['error.xml', '-f', 'json']).stdout)).toEqual({
    version: 1,
    findings: [
      {
        file: 'error.xml',
        line: 1,
        column: 102,
        endLine: 1,
        endColumn: 107,
        rule: 'reserved-attribute',
        severity: 'error',
        category: 'behaviour',
        message: expect.any(String),
      },
    ],
    summary: { files: 1, bundles: 0, errors: 1, warnings: 0 },
  });
});

test('--quiet leaves warnings out', () => {
  expect(runJson(folder, ['--quiet']).findings.map(({ severity }) => severity)).toEqual(['error']);
});

test('--output takes the format, and the terminal gets text', () => {
  const { stdout } = run(folder, ['error.xml', '-f', 'json', '-o', 'reports/out.json', '--color']);
  expect(stdout).toContain('1 error, 0 warnings');
  expect(JSON.parse(read(folder, 'reports/out.json')).summary.errors).toBe(1);
});

test.each([
  [[], {}, false],
  [['--color'], {}, true],
  [[], { FORCE_COLOR: '1' }, true],
  [[], { FORCE_COLOR: '1', NO_COLOR: '1' }, false],
  [['--no-color'], { FORCE_COLOR: '1' }, false],
])('colour in a pipe with %j and %j is %s', (args, env, coloured) => {
  const { stdout } = run(folder, args, { env });
  expect(stdout).toContain('reserved-attribute');
  expect(stdout.includes('\x1b[')).toBe(coloured);
});

test('the underline stands under its text after tabs and wide characters', () => {
  const { stdout } = run(
    project({ 'a.xml': withAttributes('\n\t<!--漢😀--><Attribute name="scope">x</Attribute>\n') }),
  );
  expect(stdout).toContain(
    `  2 |     <!--漢😀--><Attribute name="scope">x</Attribute>\n    | ${' '.repeat(32)}^^^^^\n`,
  );
});

test('--version, rules and explain', () => {
  expect(run(folder, ['--version']).stdout).toBe(`${JSON.parse(read(ROOT, 'package.json')).version}\n`);
  expect(run(folder, ['rules']).stdout).toMatch(/^unhandled-fault +off /m);
  expect(run(folder, ['explain', 'reserved-attribute']).stdout).toMatch(/Wrong:[^]*name="scope"[^]*Right:/);
  expect(run(folder, ['explain', 'invalid_access_token']).stdout).toMatch(/SetOAuthV2Info +500/);
  expect(run(folder, ['explain', 'policies.ratelimit.QuotaViolation']).stdout).toMatch(/Quota +429/);
  expect(run(folder, ['explain', 'SetOAuthV2Info']).stdout).toMatch(
    /access_token_expired[^]*oauthV2\.<policy>\.failed[^]*org_name[^]*Extensible/,
  );
});

test.each(['-o /dev/stdout >>', '-o /dev/stderr 2>>', '-o /dev/fd/3 3>>', '--write-baseline /dev/stdout >>'])(
  '%s adds to a log',
  (redirect) => {
    const cwd = project({ 'a.xml': RESERVED, log: 'earlier\n' });
    spawnSync('sh', ['-c', `"$0" "$1" -f compact ${redirect} log`, process.execPath, BIN], { cwd, env: ENV });
    expect(read(cwd, 'log')).toMatch(/^earlier\n[^]*reserved-attribute/);
  },
);

describe('the code cache', () => {
  function installedCopy() {
    const copy = project();
    for (const part of ['bin', 'dist']) fs.cpSync(path.join(ROOT, part), path.join(copy, part), { recursive: true });
    return copy;
  }
  const helpOf = (copy) =>
    spawnSync(process.execPath, [path.join(copy, 'bin/policy-lint.js'), '--help'], { encoding: 'utf8' }).stdout;

  test('is not used after an edit of equal length', () => {
    const copy = installedCopy();
    expect(
      helpOf(write(copy, { 'dist/cli.js': read(copy, 'dist/cli.js').replace('Lint Apigee', 'LINT Apigee') })),
    ).toContain('LINT Apigee');
  });

  test('is not used when damaged', () => {
    const copy = installedCopy();
    for (const name of fs.readdirSync(path.join(copy, 'dist')).filter((file) => file.endsWith('.cache')))
      write(copy, { [`dist/${name}`]: read(copy, `dist/${name}`, null).fill(0x55, 100, 50_000) });
    expect(helpOf(copy)).toContain('Lint Apigee');
  });
});

describe('through a pipe', () => {
  const noisy = project({ 'a.xml': withAttributes('<Attribute name="scope">x</Attribute>\n'.repeat(3000)) });

  test('large output reaches a slow reader whole', () => {
    const { stdout } = spawnSync('sh', ['-c', '"$0" "$1" -f json | (sleep 0.5; cat)', process.execPath, BIN], {
      cwd: noisy,
      env: ENV,
      maxBuffer: 2 ** 26,
    });
    expect(JSON.parse(stdout).summary.errors).toBe(3000);
  });

  test('a reader that leaves causes no noise, and the exit code stands', async () => {
    const child = spawn(process.execPath, [BIN], { cwd: noisy, env: ENV });
    let stderr = '';
    child.stderr.on('data', (chunk) => (stderr += chunk));
    child.stdout.once('data', () => child.stdout.destroy());
    const [status] = await once(child, 'close');
    expect({ status, stderr }).toEqual({ status: 1, stderr: '' });
  });
});

import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { project, read, run } from '../support/project.mjs';
import { GOOD_ATTRIBUTES, rule, setInfo, withToken } from '../support/xml.mjs';

const CODE = rule('r', 'fault.name = "steps.oauth.v2.invalid_access_token"');
const FIXED = rule('r', 'fault.name = "invalid_access_token"');

const CONDITIONS = [
  ['fault.name = "steps.oauth.v2.invalid_access_token"', 'fault.name = "invalid_access_token"'],
  ['fault.name = &quot;oauth.v2.invalidapikey&quot;', 'fault.name = &quot;InvalidApiKey&quot;'],
  ['<![CDATA[fault.name = "quotaviolation"]]>', '<![CDATA[fault.name = "QuotaViolation"]]>'],
  ['fault.name = GatewayTimeout', 'fault.name = "GatewayTimeout"'],
  ["fault.name = 'raisefault'", 'fault.name = "RaiseFault"'],
  ['Fault.Name = "tokenexpired"', 'fault.name = "TokenExpired"'],
  ...[
    'fault.name = "InvalidApiKy"',
    'fault.name = InvalidApiKy',
    'fault.name = "steps.jwt.TokenExpird"',
    "a = 'GET'",
    'fault.name = "quota<!-- x -->violation"',
  ].map((text) => [text, text]),
];

const POLICIES = [
  [withToken('<AccessToken ref="{a.b}"/>'), withToken('<AccessToken ref="a.b"/>')],
  [
    setInfo(`<accesstoken Ref="a"></accesstoken>${GOOD_ATTRIBUTES}`, 'name="a" enabled="TRUE"'),
    setInfo(`<AccessToken ref="a"></AccessToken>${GOOD_ATTRIBUTES}`, 'name="a" enabled="true"'),
  ],
  ['<Quota async="true" name="a"/>', '<Quota name="a"/>'],
  ["<Quota name='a' async='true'/>", "<Quota name='a'/>"],
  ['<Quota\n  async="true"\n  name="a"/>', '<Quota\n  name="a"/>'],
  ['<Quota\n  async="true" name="a"/>', '<Quota\n  name="a"/>'],
];

const ENCODINGS = [
  { label: 'UTF-8', note: 'é😀', encode: (text) => Buffer.from(text) },
  { label: 'UTF-8', note: 'é', encode: (text) => Buffer.from(`\ufeff${text}`) },
  { label: 'UTF-16', note: '😀', encode: (text) => Buffer.from(`\ufeff${text}`, 'utf16le') },
  { label: 'UTF-16', note: '漢', encode: (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16() },
  { label: 'windows-1252', note: '\x93\xe9\x81', encode: (text) => Buffer.from(text, 'latin1') },
  { label: 'Shift_JIS', note: '\x82\xa0\x83\x5c', encode: (text) => Buffer.from(text, 'latin1') },
];

test('on generated files, only the mistakes change, and a second run changes nothing', () => {
  const conditions = fc.array(fc.constantFrom(...CONDITIONS), { minLength: 1, maxLength: 4 });
  const documents = fc.oneof(
    fc.constantFrom(...POLICIES),
    conditions.map((pairs) => [0, 1].map((side) => pairs.map((pair) => rule('r', `\n\t${pair[side]}`)).join('\n'))),
  );
  const cases = fc.sample(fc.tuple(documents, fc.constantFrom(...ENCODINGS), fc.constantFrom('\n', '\r\n', '\r')), {
    seed: 20261220,
    numRuns: 300,
  });
  const filesOf = (side) =>
    cases.map(([pair, { label, note, encode }, lineEnd]) =>
      encode(
        `<?xml version="1.0" encoding="${label}"?>\n<!-- ${note} -->\n${pair[side]}<!-- ${note} -->`.replaceAll(
          '\n',
          lineEnd,
        ),
      ),
    );
  const folder = project(Object.fromEntries(filesOf(0).map((bytes, index) => [`${index}.xml`, bytes])));
  const onDisk = () => cases.map((_, index) => read(folder, `${index}.xml`, 'latin1'));
  const expected = filesOf(1).map((bytes) => bytes.toString('latin1'));

  expect(run(folder, ['--fix']).stderr).toMatch(/^policy-lint: fixed \d+ findings in \d+ files\.\n$/);
  expect(onDisk()).toEqual(expected);
  expect(run(folder, ['--fix']).stderr).toBe('');
  expect(onDisk()).toEqual(expected);
});

test('the mode and a link are kept, nothing is left behind, and the exit code is for what remains', () => {
  const folder = project({ 'real.txt': CODE });
  fs.chmodSync(path.join(folder, 'real.txt'), 0o751);
  fs.symlinkSync('real.txt', path.join(folder, 'link.xml'));
  expect(run(folder, ['--fix']).status).toBe(0);
  expect(read(folder, 'real.txt')).toBe(FIXED);
  expect(fs.statSync(path.join(folder, 'real.txt')).mode & 0o777).toBe(0o751);
  expect(fs.lstatSync(path.join(folder, 'link.xml')).isSymbolicLink()).toBe(true);
  expect(fs.readdirSync(folder).sort()).toEqual(['link.xml', 'real.txt']);
});

test('a hard link is kept', () => {
  const folder = project({ 'a.xml': CODE });
  fs.linkSync(path.join(folder, 'a.xml'), path.join(folder, 'twin.txt'));
  run(folder, ['--fix']);
  expect([read(folder, 'twin.txt'), fs.readdirSync(folder).sort()]).toEqual([FIXED, ['a.xml', 'twin.txt']]);
});

(process.getuid?.() === 0 ? test : test.skip)("a member of the file's group keeps its owner and group", () => {
  const folder = project({ 'a.xml': CODE });
  const file = path.join(folder, 'a.xml');
  for (const open of [path.dirname(folder), folder]) fs.chmodSync(open, 0o777);
  fs.chmodSync(file, 0o664);
  fs.chownSync(file, 4001, 4100);
  // The user changes only when the first file is written, since the checkout may be closed to others.
  const preload = `const fs = require('fs'), { accessSync } = fs;
    fs.accessSync = (file, mode) => {
      if (file.endsWith('a.xml')) { process.setgroups([4100]); process.setgid(4002); process.setuid(4002); }
      accessSync(file, mode);
    };`;
  run(folder, ['--fix'], {
    nodeArgs: ['--require', path.join(project({ 'as-member.cjs': preload }), 'as-member.cjs')],
  });
  expect([read(folder, 'a.xml'), fs.statSync(file)]).toMatchObject([FIXED, { uid: 4001, gid: 4100 }]);
});

test('a silenced finding is not fixed', () => {
  const text = `<!-- policy-lint-disable-file unknown-fault-name -->${CODE}`;
  const folder = project({ 'a.xml': text, 'unsilenced.xml': CODE });
  run(folder, ['--fix']);
  expect(read(folder, 'a.xml')).toBe(text);
  expect(read(folder, 'unsilenced.xml')).not.toBe(CODE);
});

test('--diff writes nothing, and prints a patch that git applies', () => {
  const wrap = (text) => `\ufeff<!-- a -->\r\n${text}\r\n`;
  const folder = project({ 'a.xml': wrap(CODE) });
  const { stdout, status } = run(folder, ['--diff']);
  expect([status, read(folder, 'a.xml')]).toEqual([1, wrap(CODE)]);
  spawnSync('git', ['apply'], { cwd: folder, input: stdout });
  expect(read(folder, 'a.xml')).toBe(wrap(FIXED));
  expect(run(folder, ['-', '--diff'], { input: CODE }).stdout).toContain(`+${FIXED}`);
});

test('--fix says that it leaves a zip alone', () => {
  const zip = Buffer.from(zipSync({ 'a.xml': new Uint8Array(Buffer.from(CODE)) }));
  const folder = project({ 'b.zip': zip });
  expect(run(folder, ['b.zip', '--fix'])).toMatchObject({ status: 1, stderr: expect.stringContaining('left alone') });
  expect(read(folder, 'b.zip', 'hex')).toBe(zip.toString('hex'));
});

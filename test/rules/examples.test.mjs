import fs from 'node:fs';
import path from 'node:path';
import { rules } from '../../src/rules/index';
import { lint } from '../support/lint.mjs';
import { jar, read, ROOT, run } from '../support/project.mjs';

const SOURCES = fs.readdirSync(path.join(ROOT, 'src/rules'), { recursive: true });

test('each test file in a subject folder bears the name of a rule', () => {
  const names = new Set(rules.map(({ id }) => `${id}.ts`));
  const expected = SOURCES.filter((file) => names.has(path.basename(file))).map((file) =>
    file.replace(/ts$/, 'test.mjs'),
  );
  const files = fs
    .readdirSync(path.join(ROOT, 'test/rules'), { recursive: true })
    .filter((file) => file.includes(path.sep));
  expect(files.length).toBeGreaterThan(0);
  expect(files.filter((file) => !expected.includes(file))).toEqual([]);
});

describe.each(rules.map((rule) => [rule.id, rule]))('%s', (id, { defaultLevel, docs }) => {
  const enabled = defaultLevel === 'off' ? { [id]: 'warning' } : {};
  const rulesFoundIn = async (example) => {
    const files = Object.fromEntries(
      Object.entries(example).map(([name, text]) => [
        path.posix.join('apiproxy', name),
        name.endsWith('.jar') ? jar(text) : text,
      ]),
    );
    return [...new Set((await lint(files, { rules: enabled })).map(({ rule }) => rule))];
  };

  test('its examples are what they claim to be', async () => {
    expect(await rulesFoundIn(docs.wrong)).toEqual([id]);
    expect(await rulesFoundIn(docs.right)).toEqual([]);
  });

  test('its fixtures give the expected output', () => {
    const source = SOURCES.find((file) => path.basename(file) === `${id}.ts`);
    const folder = path.join(ROOT, 'fixtures/rules', path.dirname(source), id);
    const expected = read(folder, 'expected.txt');
    expect(expected).toMatch(new RegExp(`^(?:fail/.* \\[${id}\\]\\n)+$`));
    const flags = defaultLevel === 'off' ? ['--rule', `${id}=warning`] : [];
    expect(run(folder, ['fail', 'pass', '-f', 'compact', ...flags])).toEqual({
      status: defaultLevel === 'error' ? 1 : 0,
      stdout: expected,
      stderr: '',
    });
  });
});

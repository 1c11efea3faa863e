import path from 'node:path';
import { project, read, run, runJson, write } from '../support/project.mjs';
import { policy, RESERVED, rule, rules } from '../support/xml.mjs';

const TYPO = 'fault.name = "InvalidApiKy"';

describe('a baseline', () => {
  const adopted = () => {
    const folder = project({ 'api/rules.xml': rules(rule('old', TYPO)), 'api/policy.xml': RESERVED });
    expect(run(folder, ['--write-baseline', 'known.json']).status).toBe(0);
    return folder;
  };
  const check = (folder) => runJson(folder, ['--baseline', 'known.json']);

  test('stays quiet when lines move, from any folder', () => {
    const folder = write(adopted(), {
      'api/rules.xml': `\n\n${rules(rule('new', 'a = 1'), rule('old', `b = 2\nand ${TYPO}`))}`,
    });
    expect(check(folder)).toMatchObject({ status: 0, findings: [] });
    expect(run(path.join(folder, 'api'), ['--baseline', '../known.json']).stdout).toContain(
      'The baseline hides 2 findings',
    );
  });

  test('fails on a new finding, even the same mistake again', () => {
    expect(check(write(adopted(), { 'api/rules.xml': rules(rule('new', TYPO), rule('old', TYPO)) }))).toMatchObject({
      status: 1,
      findings: [{ line: 2 }],
    });
    expect(
      check(write(adopted(), { 'api/rules.xml': rules(rule('old', `${TYPO} or (a = 1 and ${TYPO})`)) })).findings,
    ).toHaveLength(1);
    expect(check(write(adopted(), { 'api/other.xml': RESERVED })).findings).toMatchObject([{ file: 'api/other.xml' }]);
  });

  test.each([
    ['{ "version": 2, "entries": [] }', 'Upgrade'],
    ['{ "version": 1 }', 'not a baseline'],
    ['null', 'not a baseline'],
    ['{', 'not valid JSON'],
  ])('%s is refused', (text, words) => {
    expect(run(project({ 'known.json': text, 'a.xml': RESERVED }), ['--baseline', 'known.json'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(words),
    });
  });

  test('still hides a finding that has moved to another rule or place', () => {
    const entries = [
      { file: 'a.xml', rule: 'unknown-fault-name', anchor: 'InvalidQuotaInterval', count: 1 },
      { file: 'b.xml', rule: 'xml-syntax', anchor: '</Remove>', count: 1 },
    ];
    const folder = project({
      'a.xml': rule('r', 'fault.name = "QuotaViolation" or fault.name = "InvalidQuotaInterval"'),
      'b.xml': policy('AssignMessage', 'b', '', '<Remvove></Remove>'),
      'known.json': JSON.stringify({ version: 1, entries }),
      'policy-lint.config.json': '{ "rules": { "harmless-mistake": "warning" } }',
    });
    expect([runJson(folder).findings.length, check(folder).findings]).toEqual([2, []]);
  });

  test('is not written over another file, nor from an incomplete run', () => {
    const folder = write(adopted(), { 'a.xml': policy('Quota', 'q') });
    const before = read(folder, 'known.json');
    expect(run(folder, ['--write-baseline', 'a.xml']).status).toBe(2);
    expect(run(folder, ['absent', '--write-baseline', 'known.json']).status).toBe(2);
    expect([read(folder, 'a.xml'), read(folder, 'known.json')]).toEqual([policy('Quota', 'q'), before]);
  });
});

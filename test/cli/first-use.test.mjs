import { lintPaths, lintText } from '../../src/index';
import { project, ROOT, run } from '../support/project.mjs';
import { RESERVED } from '../support/xml.mjs';

test('explain knows the variable that the messages recommend', () => {
  expect(run(ROOT, ['explain', 'oauthV2.VA-Key.failed'])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/"VA-Key" has failed[^]*VerifyAPIKey/),
  });
});

test.each([[['rules']], [['explain', 'unknown-variable']], [['explain', 'Quota']]])(
  '%j fits the terminal, with every word whole',
  (args) => {
    const { stdout } = run(ROOT, args, { env: { COLUMNS: '80' } });
    expect(stdout).toContain(args[1] ?? 'unknown-variable');
    expect(stdout.split('\n').filter((line) => line.length > 80 && line.trim().includes(' '))).toEqual([]);
    expect(stdout.split(/\s+/)).toEqual(run(ROOT, args).stdout.split(/\s+/));
  },
);

test('carets stay under their text in a narrow terminal', () => {
  const lines = run(project({ 'a.xml': RESERVED }), [], { env: { COLUMNS: '50' } }).stdout.split('\n');
  const carets = lines.findIndex((line) => line.includes('^'));
  expect(lines[carets - 1].length).toBeLessThanOrEqual(50);
  expect(lines[carets - 1].slice(lines[carets].indexOf('^'), lines[carets].length)).toBe('scope');
});

test.each(['checkstyle', 'gitlab'])('a %s report shows an incomplete run', (format) => {
  expect(run(project({ 'a.xml': RESERVED }), ['a.xml', 'gone.xml', '-f', format]).stdout).toMatch(
    /The run is incomplete[^]*incomplete-run/,
  );
});

test('the library takes no path or a Buffer, and names a wrong argument', async () => {
  expect((await lintPaths(undefined, { cwd: project({ 'a.xml': RESERVED }) })).summary.errors).toBe(1);
  expect((await lintText(Buffer.from(RESERVED))).summary.errors).toBe(1);
  expect((await lintText('<AssignMessage name="a/b"/>')).findings[0].rule).toBe('policy-name');
  await expect(lintPaths(3)).rejects.toThrow('as strings');
  await expect(lintText()).rejects.toThrow('a string or a Buffer');
});

test('--write-baseline says that it took a folder for the name', () => {
  expect(run(project({ 'apiproxy/policies/a.xml': RESERVED }), ['--write-baseline', 'apiproxy'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('took apiproxy for the name of the baseline'),
  });
});

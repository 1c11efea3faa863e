import { compareText, groupBy, unique } from '../collections';
import type { LintRun } from '../run/lint';
import { relativePath } from '../sources/paths';
import { logSafe } from '../text/words';
import type { Finding } from '../types';
import { escapeXml } from '../xml/text';
import type { Formatter } from './formatter';
import { omissionsOf, type Omission } from './omissions';

type Attributes = Record<string, string | number>;

function startOf(name: string, attributes: Attributes): string {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escapeXml(logSafe(String(value)))}"`);
  return `<${name}${pairs.join('')}`;
}

function element(name: string, attributes: Attributes, children: string[] = []): string[] {
  if (children.length === 0) return [`${startOf(name, attributes)}/>`];
  return [`${startOf(name, attributes)}>`, ...children.map((line) => `  ${line}`), `</${name}>`];
}

function document(lines: string[]): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${lines.join('\n')}\n`;
}

/** Every linted file, clean ones too. */
function findingsByFile({ cwd, files, diagnostics }: LintRun): [file: string, findings: Finding[]][] {
  const byFile = groupBy(
    diagnostics.map(({ finding }) => finding),
    ({ file }) => file,
  );
  return unique([...files.map((path) => relativePath(cwd, path)), ...byFile.keys()])
    .sort(compareText)
    .map((file) => [file, byFile.get(file) ?? []]);
}

export const formatCheckstyle: Formatter = (run) => {
  const error = ({ line, column, severity, message, rule }: Finding): string[] =>
    element('error', { line, column, severity, message, source: `policy-lint.${rule}` });
  const omission = ({ id, message }: Omission): string[] =>
    element('error', {
      line: 1,
      severity: id === 'unchecked' ? 'info' : 'error',
      message,
      source: `policy-lint.${id}`,
    });
  const findings = new Map(findingsByFile(run));
  const omissions = groupBy(omissionsOf(run), ({ file }) => file);
  const files = unique([...findings.keys(), ...omissions.keys()]).flatMap((name) =>
    element('file', { name }, [
      ...(findings.get(name) ?? []).flatMap(error),
      ...(omissions.get(name) ?? []).flatMap(omission),
    ]),
  );
  return document(element('checkstyle', { version: '4.3' }, files));
};

export const formatJunit: Formatter = (run) => {
  const skipped = new Set(run.unchecked.map(({ file }) => file));
  const byFile = findingsByFile(run).filter(([file, findings]) => findings.length > 0 || !skipped.has(file));
  const suites = byFile.flatMap(([file, findings]) => {
    const cases =
      findings.length === 0
        ? element('testcase', { name: 'policy-lint', classname: file, file })
        : failedCases(findings);
    return element(
      'testsuite',
      { name: file, tests: findings.length || 1, failures: findings.length, errors: 0 },
      cases,
    );
  });
  const tests =
    byFile.reduce((total, [, findings]) => total + (findings.length || 1), 0) +
    run.problems.length +
    run.unchecked.length;
  const totals = { name: 'policy-lint', tests, failures: run.diagnostics.length, errors: run.problems.length };
  return document(element('testsuites', totals, [...suites, ...suiteOfOmissions(run)]));
};

/** An error for each thing that could not be linted, and a skipped case for each unchecked file. */
function suiteOfOmissions({ problems, unchecked }: LintRun): string[] {
  const cases = [
    ...problems.flatMap((message, index) =>
      element(
        'testcase',
        { name: `incomplete run (${index + 1})`, classname: 'policy-lint' },
        element('error', { message }),
      ),
    ),
    ...unchecked.flatMap(({ file, reason }) =>
      element('testcase', { name: 'policy-lint', classname: file, file }, element('skipped', { message: reason })),
    ),
  ];
  const totals = {
    tests: problems.length + unchecked.length,
    failures: 0,
    errors: problems.length,
    skipped: unchecked.length,
  };
  return cases.length === 0 ? [] : element('testsuite', { name: 'policy-lint', ...totals }, cases);
}

/** GitLab drops a test case whose name it has seen, so each name is made unique. */
function failedCases(findings: Finding[]): string[] {
  return [...groupBy(findings, ({ rule, line, column }) => `${rule} at ${line}:${column}`)].flatMap(([name, same]) =>
    same.flatMap(({ file, line, column, severity, message, rule }, index) => {
      const detail = escapeXml(logSafe(`${file}:${line}:${column}: ${severity}: ${message} [${rule}]`));
      const failure = `${startOf('failure', { message, type: severity })}>${detail}</failure>`;
      return element('testcase', { name: index === 0 ? name : `${name} (${index + 1})`, classname: file, file, line }, [
        failure,
      ]);
    }),
  );
}

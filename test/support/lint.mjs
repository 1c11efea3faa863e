import { lintPaths } from '../../src/index';
import { project } from './project.mjs';

export function coveredText(source, { line, column, endLine, endColumn }) {
  const lines = source.split(/\r\n?|\n/).slice(line - 1, endLine);
  lines[lines.length - 1] = lines.at(-1).slice(0, endColumn - 1);
  return lines.join('\n').slice(column - 1);
}

// Most tests build only the part of a bundle that they are about, so these are off unless a test asks for `whole`.
const NEED_A_WHOLE_BUNDLE = [
  'unused-policy',
  'unused-target',
  'unused-resource',
  'missing-resource',
  'bundle-layout',
  'wrong-platform',
  'unknown-policy-type',
  'unchecked-auth-failure',
];
export const PARTIAL = Object.fromEntries(NEED_A_WHOLE_BUNDLE.map((id) => [id, 'off']));

/** Lints files, or one loose file given as text. Each finding gains the `text` that its range covers. */
export async function lint(input, { paths = ['.'], whole = false, ...options } = {}) {
  const isLoose = typeof input === 'string' || Buffer.isBuffer(input);
  const files = isLoose ? { 'a.xml': input } : input;
  const rules = { ...(whole ? {} : PARTIAL), ...options.rules };
  const { findings, problems } = await lintPaths(isLoose ? ['a.xml'] : paths, {
    cwd: project(files),
    ...options,
    rules,
  });
  expect(problems).toEqual([]);
  return findings.map((finding) => ({ ...finding, text: coveredText(String(files[finding.file]), finding) }));
}

export function brief({ rule, text, suggestion }) {
  return `${rule}: ${text}${suggestion === undefined ? '' : ` -> ${suggestion}`}`;
}

/** Findings as `rule: covered text -> suggestion`. */
export async function briefs(input, options) {
  return (await lint(input, options)).map(brief);
}

/** Findings as `severity rule`. */
export async function levels(input, options) {
  return (await lint(input, { whole: true, ...options })).map(({ severity, rule }) => `${severity} ${rule}`);
}

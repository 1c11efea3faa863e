import { lintPaths } from '../../src/index';
import { project } from './project.mjs';

export function coveredText(source, { line, column, endLine, endColumn }) {
  const lines = source.split(/\r\n?|\n/).slice(line - 1, endLine);
  lines[lines.length - 1] = lines.at(-1).slice(0, endColumn - 1);
  return lines.join('\n').slice(column - 1);
}

/**
 * Lints files, or one loose file given as text, with every default rule but those listed in `off`.
 * Each finding gains the `text` that its range covers.
 */
export async function lint(input, { paths = ['.'], off = [], ...options } = {}) {
  const isLoose = typeof input === 'string' || Buffer.isBuffer(input);
  const files = isLoose ? { 'a.xml': input } : input;
  const rules = { ...Object.fromEntries(off.map((id) => [id, 'off'])), ...options.rules };
  const { findings, problems, summary } = await lintPaths(isLoose ? ['a.xml'] : paths, {
    cwd: project(files),
    ...options,
    rules,
  });
  if (problems.length > 0) throw new Error(`The run was incomplete: ${JSON.stringify(problems)}`);
  // A test that expects no finding would pass on input that the linter passes over.
  if (summary.files === 0 && findings.length === 0) throw new Error('No file was linted.');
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
  return (await lint(input, options)).map(({ severity, rule }) => `${severity} ${rule}`);
}

import { relativePath } from '../sources/paths';
import { logSafe } from '../text/words';
import type { Formatter } from './formatter';

function escapeProperty(text: string): string {
  return logSafe(text.replace(/[%\r\n:,]/g, encodeURIComponent));
}

function escapeMessage(text: string): string {
  return logSafe(text).replaceAll('%', '%25');
}

export const formatGithub: Formatter = ({ diagnostics, problems }, { repositoryRoot }) => {
  const root = repositoryRoot();
  const annotations = diagnostics.map(
    ({ path, finding: { severity, line, endLine, column, endColumn, rule, message } }) => {
      const file = relativePath(root, path);
      // GitHub takes columns only for an annotation on a single line.
      const columns = line === endLine ? `,col=${column},endColumn=${endColumn}` : '';
      const properties = `file=${escapeProperty(file)},line=${line},endLine=${endLine}${columns},title=${rule}`;
      // The message repeats the place, because GitHub shows only ten annotations a step and logs only their messages.
      return `::${severity} ${properties}::${escapeMessage(`${file}:${line}:${column}: ${message} [${rule}]`)}\n`;
    },
  );
  const failures = problems.map((problem) => `::error title=policy-lint::${escapeMessage(problem)}\n`);
  return [...failures, ...annotations].join('');
};

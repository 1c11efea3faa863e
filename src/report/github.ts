import { relativePath } from '../sources/paths';
import { logSafe } from '../text/words';
import type { Formatter } from './formats';

function escapeProperty(text: string): string {
  return logSafe(text.replace(/[%\r\n:,]/g, encodeURIComponent));
}

export const formatGithub: Formatter = ({ diagnostics }, { repositoryRoot }) => {
  const root = repositoryRoot();
  const commands = diagnostics.map(
    ({ path, finding: { severity, line, endLine, column, endColumn, rule, message } }) => {
      // GitHub takes columns only for an annotation on a single line.
      const columns = line === endLine ? `,col=${column},endColumn=${endColumn}` : '';
      const properties = `file=${escapeProperty(relativePath(root, path))},line=${line},endLine=${endLine}${columns},title=${rule}`;
      return `::${severity} ${properties}::${logSafe(message).replaceAll('%', '%25')}\n`;
    },
  );
  return commands.join('');
};

// Lays route tables out for a terminal or a pull request.
import { logSafe, printable } from '../text/words';
import type { Palette } from './palette';
import type { WordedTable } from './route-words';
import { table, wrapList, wrapText } from './table';

const GAP = 2;
const NARROWEST_COLUMN = 14;

export function routesAsText(
  tables: readonly WordedTable[],
  closing: readonly string[],
  palette: Palette,
  width: number,
): string {
  const wrapped = (text: string, indent = ''): string[] =>
    wrapText(logSafe(text), width - indent.length, false).map((line) => indent + line);
  const blocks = tables.map(({ title, headings, rows, footnotes }) => {
    const natural = [headings, ...rows.map(({ verbs, paths, outcomes }) => [verbs, paths.join(', '), ...outcomes])];
    const [verbsWidth = 0, pathsWidth = 0, ...outcomeWidths] = columnWidths(natural, width - GAP * headings.length);
    const drawn = rows.flatMap(({ verbs, paths, outcomes, isAlarming }) => {
      const cells = [
        wrapText(verbs, verbsWidth, false),
        wrapList(paths, pathsWidth),
        ...outcomes.map((text, index) => wrapText(text, outcomeWidths[index] ?? 0, false)),
      ];
      const height = Math.max(...cells.map(({ length }) => length));

      return Array.from({ length: height }, (_, line) => ({
        cells: cells.map((lines) => printable(lines[line] ?? '')),
        isAlarming,
      }));
    });
    const [head = '', ...lines] = table(
      [headings.map((each) => each.toUpperCase()), ...drawn.map(({ cells }) => cells)],
      '  ',
    ).map(logSafe);
    return [
      ...wrapped(title).map(palette.strong),
      palette.faint(head),
      ...lines.map((line, index) => (drawn[index]?.isAlarming ? palette.warning(line) : line)),
      ...footnotes.flatMap((footnote) => wrapped(footnote, '  ')),
    ].join('\n');
  });
  return `${[...blocks, closing.flatMap((line) => wrapped(line)).join('\n')].join('\n\n')}\n`;
}

/** The widest column gives way until all fit. */
function columnWidths(rows: readonly (readonly string[])[], room: number): number[] {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((most, row) => Math.max(most, Math.min(row[column]?.length ?? 0, room)), 0),
  );
  while (widths.reduce((sum, each) => sum + each, 0) > room && Math.max(...widths) > NARROWEST_COLUMN)
    widths[widths.indexOf(Math.max(...widths))] = Math.max(...widths) - 1;
  return widths;
}

export function routesAsMarkdown(tables: readonly WordedTable[], closing: readonly string[]): string {
  const row = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  const blocks = tables.flatMap(({ title, headings, rows, footnotes }) => [
    `### ${plain(title)}`,
    [
      row(headings),
      row(headings.map(() => '---')),
      ...rows.map(({ verbs, paths, outcomes, isAlarming }) =>
        row([
          plain(verbs),
          paths.map(plain).join('<br>'),
          ...outcomes.map((text) => (isAlarming ? `**${plain(text)}**` : plain(text))),
        ]),
      ),
    ].join('\n'),
    ...footnotes.map(plain),
  ]);
  return `${[...blocks, ...closing.map(plain)].join('\n\n')}\n`;
}

/** A backslash keeps markup as text. A mention, an issue or a bare address links all the same, unless a word joiner breaks it. */
function plain(text: string): string {
  return logSafe(text)
    .trim()
    .replace(/[\\`*_{}[\]<>|~&#!$]/g, '\\$&')
    .replace(/@|#(?=\d)|:(?=\/\/|\w+:)|www(?=\.)/gi, '$&&#8288;');
}

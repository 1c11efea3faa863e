import { logSafe, shorten } from '../text/words';
import { groupFaults, type BundleMap, type FaultGroup, type PolicyGroup } from './fault-groups';
import type { Palette } from './palette';
import { table, wrapList, wrapText } from './table';

const HEADINGS = ['POLICY', 'FAULT', 'STATUS', 'HANDLED BY'];
const STATUS_WIDTH = 6;
const MARGINS = 8;
const MAX_FAULTS_WIDTH = 52;
const NARROWEST_HANDLER = 22;
const NARROWEST_PAGE = 40;

export function faultsAsTable(
  bundles: readonly BundleMap[],
  platform: boolean,
  palette: Palette,
  columns = Infinity,
): string {
  const width = Math.max(columns, NARROWEST_PAGE);
  const tables = bundles.flatMap(({ path, endpoints }) =>
    endpoints.map(({ endpoint, rows, notes }) => {
      const { sections, footnote } = groupFaults(rows, platform);
      const title = wrapText(`${path}: ${endpoint}`, width).map((line) => palette.strong(logSafe(line)));
      const remarks = [footnote ?? [], notes]
        .flat()
        .flatMap((note) => wrapText(note, width - 2))
        .map((line) => `  ${palette.faint(logSafe(line))}`);
      return [
        ...title,
        ...(inColumns(sections, palette, width) ?? stacked(sections, palette, width)),
        ...remarks,
        '',
      ].join('\n');
    }),
  );
  return tables.join('\n');
}

function handlerLines({ handler, outcome }: FaultGroup, palette: Palette, width: number): string[] {
  const isUnhandled = outcome === 'unhandled' || handler.startsWith('unhandled');
  return wrapText(handler, width).map((line) => (isUnhandled ? palette.warning(logSafe(line)) : logSafe(line)));
}

/** Undefined when the names leave too little room for the handlers. */
function inColumns(sections: readonly PolicyGroup[], palette: Palette, width: number): string[] | undefined {
  const longest = (texts: string[]): number => texts.reduce((most, text) => Math.max(most, text.length + 1), 0);
  const groups = sections.flatMap((section) => section.groups);
  const room = width - MARGINS - STATUS_WIDTH - longest(sections.flatMap(({ policies }) => policies.map(shorten)));
  const neededByFaults = longest(groups.flatMap(({ faults }) => faults));
  if (room - neededByFaults < NARROWEST_HANDLER) return undefined;
  const faultWidth = Math.max(
    neededByFaults,
    Math.min(MAX_FAULTS_WIDTH, room - longest(groups.map(({ handler }) => handler))),
  );

  const cellsOf = ({ policies, groups: own }: PolicyGroup): string[][] => {
    const faultCells = own.flatMap((group) =>
      sideBySide([
        wrapList(group.faults, faultWidth - 1),
        [group.status],
        handlerLines(group, palette, room - faultWidth),
      ]),
    );
    const names = policies.map((name, index) => logSafe(shorten(name)) + (index < policies.length - 1 ? ',' : ''));
    return Array.from({ length: Math.max(names.length, faultCells.length) }, (_, line) => [
      names[line] ?? '',
      ...(faultCells[line] ?? []),
    ]);
  };
  return table([HEADINGS, ...sections.flatMap(cellsOf)], '  ');
}

function sideBySide(columns: readonly string[][]): string[][] {
  return Array.from({ length: Math.max(...columns.map(({ length }) => length)) }, (_, line) =>
    columns.map((cells) => cells[line] ?? ''),
  );
}

/** Each policy heads its faults, and each handler follows them. */
function stacked(sections: readonly PolicyGroup[], palette: Palette, width: number): string[] {
  const indent = ' '.repeat(STATUS_WIDTH + 5);
  return sections.flatMap(({ policies, groups }) => [
    ...wrapText(policies.map(shorten).join(', '), width - 2).map((line) => `  ${palette.strong(logSafe(line))}`),
    ...groups.flatMap((group) => [
      ...wrapText(group.faults.join(', '), width - indent.length).map(
        (line, index) => (index === 0 ? `    ${group.status.padEnd(STATUS_WIDTH)} ` : indent) + line,
      ),
      ...handlerLines(group, palette, width - indent.length - 3).map(
        (line, index) => indent + (index === 0 ? '-> ' : '   ') + line,
      ),
    ]),
  ]);
}

import { logSafe, shorten } from '../text/words';
import { groupFaults, type BundleMap, type PolicyGroup } from './fault-groups';
import type { Palette } from './palette';
import { table, wrapList } from './table';

const FAULT_COLUMN_WIDTH = 52;

export function faultsAsTable(bundles: readonly BundleMap[], platform: boolean, palette: Palette): string {
  const tables = bundles.flatMap(({ path, endpoints }) =>
    endpoints.map(({ endpoint, rows, notes }) => {
      const { sections, footnote } = groupFaults(rows, platform);
      const lines = table(
        [['POLICY', 'FAULT', 'STATUS', 'HANDLED BY'], ...sections.flatMap((section) => cellsOf(section, palette))],
        '  ',
      );
      const remarks = [...(footnote === undefined ? [] : [footnote]), ...notes].map(
        (note) => `  ${palette.faint(logSafe(note))}`,
      );
      return [palette.strong(logSafe(`${path}: ${endpoint}`)), ...lines, ...remarks, ''].join('\n');
    }),
  );
  return tables.join('\n');
}

/** The section's policies stand at its top, and all its faults are theirs. */
function cellsOf({ policies, groups }: PolicyGroup, palette: Palette): string[][] {
  const faultCells = groups.flatMap(({ faults, status, handler, outcome }) => {
    const shown = outcome === 'unhandled' ? palette.warning(logSafe(handler)) : logSafe(handler);
    return wrapList(faults, FAULT_COLUMN_WIDTH).map((line, index) => (index === 0 ? [line, status, shown] : [line]));
  });
  const names = policies.map((name, index) => logSafe(shorten(name)) + (index < policies.length - 1 ? ',' : ''));
  return Array.from({ length: Math.max(names.length, faultCells.length) }, (_, line) => [
    names[line] ?? '',
    ...(faultCells[line] ?? []),
  ]);
}

import { getOrCreate } from '../collections';
import type { EndpointMap } from '../faults/fault-map';
import { list, logSafe, shorten } from '../text/words';
import { groupFaults, type BundleMap, type FaultGroup } from './fault-groups';
import { toJson } from './json';
import type { Palette } from './palette';
import { table, wrapList } from './table';

export interface FaultFormatOptions {
  platform: boolean;
  palette: Palette;
}

const FAULT_COLUMN_WIDTH = 52;

function asText(bundles: readonly BundleMap[], { platform, palette }: FaultFormatOptions): string {
  const sections = bundles.flatMap(({ path, endpoints }) =>
    endpoints.map(({ endpoint, rows, notes }) => {
      const cells = groupFaults(rows, platform).flatMap(({ policies, faults, status, handler, outcome }) => {
        const faultLines = wrapList(faults, FAULT_COLUMN_WIDTH);
        const shownHandler = outcome === 'unhandled' ? palette.warning(logSafe(handler)) : logSafe(handler);
        return Array.from({ length: Math.max(policies.length, faultLines.length) }, (_, line) => [
          logSafe(shorten(policies[line] ?? '')),
          faultLines[line] ?? '',
          ...(line === 0 ? [status, shownHandler] : []),
        ]);
      });
      const lines = table([['POLICY', 'FAULT', 'STATUS', 'HANDLED BY'], ...cells], '  ');
      return [
        palette.strong(logSafe(`${path}: ${endpoint}`)),
        ...lines,
        ...notes.map((note) => `  ${palette.faint(logSafe(note))}`),
        '',
      ].join('\n');
    }),
  );
  return sections.join('\n');
}

function asJson(bundles: readonly BundleMap[]): string {
  const faultsOf = ({ endpoint, rows }: EndpointMap): object[] =>
    rows.map(({ policy, name, status, outcome, rules }) => ({ endpoint, policy, name, status, outcome, rules }));
  return toJson({
    version: 1,
    bundles: bundles.map(({ path, endpoints }) => ({ path, faults: endpoints.flatMap(faultsOf) })),
  });
}

/** All but plain characters become entity codes, so that no name can end its label or start markup. */
function mermaidLabel(lines: readonly string[]): string {
  const escape = (line: string): string =>
    logSafe(line).replace(/[^\w .,/()-]/gu, (character) => `#${character.codePointAt(0) ?? 0};`);
  return `"${lines.map(escape).join('<br/>')}"`;
}

function asMermaid(bundles: readonly BundleMap[], { platform }: FaultFormatOptions): string {
  const lines = ['flowchart LR'];
  let nextId = 0;
  for (const { path, endpoints } of bundles) {
    for (const { endpoint, rows } of endpoints) {
      lines.push(`  subgraph n${nextId++}[${mermaidLabel([`${path}, ${endpoint}`])}]`, '    direction LR');
      const ids = new Map<string, string>();
      const node = (shape: string): string =>
        getOrCreate(ids, shape, () => {
          lines.push(`    n${nextId}${shape}`);
          return `n${nextId++}`;
        });
      for (const group of groupFaults(rows, platform)) {
        const from = node(`[${mermaidLabel(group.policies)}]`);
        const to = node(`([${mermaidLabel([group.handler])}]):::${group.outcome}Fault`);
        lines.push(
          `    ${from} ${group.outcome === 'conditional' ? '-.->' : '-->'}|${mermaidLabel(edgeLines(group))}| ${to}`,
        );
      }
      lines.push('  end');
    }
  }
  const colours = { handled: '#d4edda', conditional: '#fff3cd', default: '#dbe9f6', unhandled: '#f8d7da' };
  return `${[...lines, ...Object.entries(colours).map(([outcome, fill]) => `  classDef ${outcome}Fault fill:${fill},color:#000`)].join('\n')}\n`;
}

function edgeLines({ faults, status }: FaultGroup): string[] {
  return [list(faults, 'and', 4) + (/^\d/.test(status) ? ` (${status})` : '')];
}

export const faultFormats = { text: asText, json: asJson, mermaid: asMermaid };

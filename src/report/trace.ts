// Writes a traced call for people and for scripts.
import type { Stage } from '../analysis/flow/node';
import { unique, groupBy } from '../collections';
import type { Trace } from '../run/find-trace';
import type { Branch, TraceEvent } from '../run/trace';
import { nameOf } from '../sources/paths';
import { count, logSafe, quote } from '../text/words';
import { toJson } from './json';
import type { Palette } from './palette';
import { table, wrapText } from './table';

export function traceAsJson({ events, ...call }: Trace, problems: readonly string[]): string {
  return toJson({
    version: 1,
    ...call,
    events: events.map((event) => ({ ...event, layout: undefined })),
    problems: problems.length > 0 ? problems : undefined,
  });
}

const SECTIONS: Record<Stage, string> = {
  'proxy-request': 'Request',
  'target-request': 'Request',
  'target-response': 'Response',
  event: 'Each event',
  'proxy-response': 'Response',
  error: 'Fault handling',
  'post-client': 'After the reply',
};

const MAX_LABEL_WIDTH = 60;
const MAX_UNKNOWNS_NAMED = 3;

/** An indented line. One with no event opens a branch. */
interface Line {
  indent: number;
  text: string;
  event?: TraceEvent;
}

export function traceAsText(trace: Trace, palette: Palette, width: number): string {
  const { verb, path, bundle, endpoint, basePath, pathSuffix, events } = trace;
  const wrapped = (text: string, indent = 0): string[] =>
    wrapText(logSafe(text), Math.max(width - indent - 4, 20), false).map(
      (part, index) => ' '.repeat(index > 0 ? indent + 4 : indent) + part,
    );
  const output = [
    palette.strong(logSafe(`${verb} ${path}`)),
    ...wrapped(`${bundle}: ${endpoint}, base path ${basePath}, path suffix ${quote(pathSuffix)}`),
  ];
  const sections = sectionsOf(events);
  const lengths = sections.flatMap(({ lines }) =>
    lines.map(({ indent, text, event }) => (event ? indent + text.length : 0)),
  );
  const column = Math.min(
    lengths.reduce((most, length) => Math.max(most, length), 0),
    MAX_LABEL_WIDTH,
    Math.floor(width * 0.6),
  );
  const hasRoom = events.every(({ file, line }) => column + `  ${file}:${line}`.length <= width);
  for (const { title, lines } of sections) {
    output.push('', ...wrapped(title).map(palette.strong));
    for (const { indent, text, event } of lines) {
      if (!event) {
        output.push(...wrapped(text, indent).map(palette.warning));
        continue;
      }
      const place = logSafe(`${hasRoom ? event.file : nameOf(event.file)}:${event.line}`);
      const label = wrapped(text, indent);
      const last = label.pop()?.padEnd(column) ?? '';
      if (last.length + 2 + place.length <= width) output.push(...label, `${last}  ${palette.faint(place)}`);
      else
        output.push(
          ...label,
          last.trimEnd(),
          palette.faint(place.padStart(Math.min(column + 2 + place.length, width))),
        );
    }
  }
  if (events.findLast(({ stage }) => stage === 'error')?.kind === 'fault')
    output.push('', 'No rule handles the fault.');
  return `${[...output, ...adviceOn(events)].join('\n')}\n`;
}

function sectionsOf(events: readonly TraceEvent[]): { title: string; lines: Line[] }[] {
  const sections: { title: string; lines: Line[] }[] = [];
  let previous: TraceEvent | undefined;
  for (const event of events) {
    const { section, around, own } = event.layout;
    const title = `${SECTIONS[event.stage]}, ${event.bundle === undefined ? '' : `${event.bundle}: `}${event.endpoint}${section ? `, if ${section.condition}` : ''}`;
    if (title !== sections.at(-1)?.title) sections.push({ title, lines: [] });
    const lines = sections.at(-1)?.lines ?? [];
    const isInFlow = event.kind === 'step' || event.kind === 'answer';
    const indent = 2 * (1 + Number(isInFlow) + event.depth + around.length);
    // Steps in a row with one Condition share its line.
    const isShared =
      isInFlow &&
      previous?.kind === 'step' &&
      previous.layout.own?.condition === own?.condition &&
      lines.at(-1)?.indent === indent + 2;
    if (own && !isShared) lines.push({ indent, text: openingOf(own) });
    lines.push({ indent: own ? indent + 2 : indent, text: labelOf(event), event });
    previous = event;
  }
  return sections;
}

function openingOf({ rival, condition }: Branch): string {
  return [rival && 'else', condition && `if ${condition}`].filter(Boolean).join(' ');
}

function labelOf({ kind, name, type, note }: TraceEvent): string {
  const remark = note === undefined ? '' : `, ${note}`;
  switch (kind) {
    case 'step':
      return `${name}${type === undefined ? '' : ` (${type})`}${remark}`;
    case 'flow':
      return `${type ?? ''}${name === '' || name === type ? '' : ` ${quote(name)}`}`;
    case 'route':
      return `RouteRule ${quote(name)}${remark}`;
    case 'backend':
      return `Backend ${name}${remark}`;
    case 'answer':
      return `${name} ${note ?? ''}`;
    case 'unread':
      return `Not followed: ${name}${remark}`;
    case 'fault':
      return `${name}${remark}`;
  }
}

/** The variables on which most lines rest, each with the option that would give it. */
function adviceOn(events: readonly TraceEvent[]): string[] {
  const variables = events.flatMap(({ layout: { section, around, own } }) =>
    unique([section, ...around, own].flatMap((branch) => branch?.variables ?? [])),
  );
  const ranked = [...groupBy(variables, (name) => name)].sort(([, a], [, b]) => b.length - a.length);
  const rows = ranked
    .slice(0, MAX_UNKNOWNS_NAMED)
    .map(([name, uses]) => [logSafe(optionFor(name)), count(uses.length, 'line')]);
  return rows.length === 0 ? [] : ['', 'To settle the most, add:', ...table(rows, '  ')];
}

function optionFor(variable: string): string {
  const [, part, name] = /^request\.(header|formparam)\.([^.]+)$/.exec(variable) ?? [];
  if (part === undefined) return `--set ${variable}=<value>`;
  return part === 'header' ? `-H '${name}: <value>'` : `-d '${name}=<value>'`;
}

// Writes a traced call for people and for scripts.
import type { Stage } from '../analysis/flow/node';
import type { TraceEvent } from '../run/trace';
import { logSafe, quote } from '../text/words';
import { toJson } from './json';
import type { Palette } from './palette';

export interface Trace {
  verb: string;
  path: string;
  bundle: string;
  endpoint: string;
  basePath: string;
  pathSuffix: string;
  events: TraceEvent[];
}

export function traceAsJson({ events, ...call }: Trace, problems: readonly string[]): string {
  return toJson({
    version: 1,
    ...call,
    events: events.map((event) => ({ ...event, hasOwnCondition: undefined })),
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

export function traceAsText(
  { verb, path, bundle, endpoint, basePath, pathSuffix, events }: Trace,
  palette: Palette,
): string {
  const lines = [
    palette.strong(logSafe(`${verb} ${path}`)),
    logSafe(`${bundle}: ${endpoint}, base path ${basePath}, path suffix ${quote(pathSuffix)}`),
  ];
  const labels = events.map((event) => logSafe(labelOf(event)));
  const width = Math.min(
    labels.reduce((most, { length }) => Math.max(most, length), 0),
    MAX_LABEL_WIDTH,
  );
  let section = '';
  events.forEach((event, index) => {
    const title = `${SECTIONS[event.stage]}, ${event.endpoint}`;
    if (title !== section) lines.push('', palette.strong(logSafe((section = title))));
    const condition = event.if.length === 0 ? '' : `  ${palette.warning(logSafe(`if ${conditionOf(event)}`))}`;
    lines.push(
      `${(labels[index] ?? '').padEnd(width)}  ${palette.faint(logSafe(`${event.file}:${event.line}`))}${condition}`,
    );
  });
  const last = events.filter(({ stage }) => stage === 'error').at(-1);
  if (last?.kind === 'fault') lines.push('', 'No rule handles the fault.');
  if (events.some((event) => event.if.length > 0))
    lines.push('', 'To settle an "if", add -H \'name: value\' or --set variable=value.');
  return `${lines.join('\n')}\n`;
}

const MAX_LABEL_WIDTH = 60;

/** A Step under an open Flow does not repeat the Flow's Condition. */
function conditionOf({ kind, if: conditions, hasOwnCondition }: TraceEvent): string {
  return kind === 'step' && !hasOwnCondition ? 'so' : (conditions.at(-1) ?? '');
}

function labelOf({ kind, name, type, note, depth }: TraceEvent): string {
  const remark = note === undefined ? '' : `, ${note}`;
  switch (kind) {
    case 'step':
      return `${'  '.repeat(depth + 2)}${name}${type === undefined ? '' : ` (${type})`}${remark}`;
    case 'flow':
      return `  ${type ?? ''}${name === '' || name === type ? '' : ` ${quote(name)}`}`;
    case 'route':
      return `  RouteRule ${quote(name)}${remark}`;
    case 'backend':
      return `  Backend ${name}`;
    case 'fault':
      return `  ${name}${remark}`;
  }
}

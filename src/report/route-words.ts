// Puts a route table, or its changes, into words that the text, Markdown and HTML forms lay out.
import { groupBy } from '../collections';
import type { RouteChange } from '../run/route-changes';
import type { Route, RouteEnd, RouteOutcome, RouteTable } from '../run/routes';
import { count, list } from '../text/words';

export interface WordedRow {
  verbs: string;
  paths: string[];
  /** The checks and the end; or for a change, the outcome before and after. */
  outcomes: [string, string];
  /** An unchecked way to a backend, or a lost check. */
  isAlarming: boolean;
}

export interface WordedTable {
  title: string;
  headings: string[];
  rows: WordedRow[];
  footnotes: string[];
}

export const LIMITS_NOTE =
  'The first row that matches wins. Flow hooks are not seen, nor what a script or the backend checks.';

const MAX_FOOTNOTE_ITEMS = 6;

class Footnotes {
  private readonly texts: string[] = [];

  /** The mark for the text, with a space before it. */
  mark(text: string): string {
    if (!this.texts.includes(text)) this.texts.push(text);
    return ` [${this.texts.indexOf(text) + 1}]`;
  }

  get all(): string[] {
    return this.texts.map((text, index) => `[${index + 1}] ${text}`);
  }
}

function titleOf({ bundle, endpoint, basePath }: Omit<RouteTable, 'routes'>): string {
  return `${bundle}: ${endpoint}${basePath === '' ? '' : `, base path ${basePath}`}`;
}

function requestWords(
  { verbs, paths }: Pick<Route, 'verbs' | 'paths'>,
  isOnly: boolean,
): Pick<WordedRow, 'verbs' | 'paths'> {
  const any = isOnly || verbs.length > 0 ? 'any' : 'any other';
  return { verbs: verbs.join(' ') || 'any', paths: paths.length > 0 ? paths.map((path) => path || '(empty)') : [any] };
}

function describeChecks(outcome: RouteOutcome, footnotes: Footnotes): string {
  const { access, checks, eitherOr, end, conditions = [], unread = [], refusals, disabled } = outcome;
  const names = checks.join(eitherOr ? ' or ' : ', ');
  switch (access) {
    case 'checked':
      return names;
    case 'conditional':
      return `${names}, conditional${footnotes.mark(`Depends on: ${someOf(conditions)}`)}`;
    case 'ignored':
      return `${names}, failure ignored`;
    case 'unknown':
      return `unknown${footnotes.mark(`Cannot be read here: ${someOf(unread) || 'more Conditions than can be worked out'}`)}`;
    case 'none':
      if (disabled) return `none, ${list(disabled, 'and', MAX_FOOTNOTE_ITEMS)} disabled`;
      if (refusals) return `none, but ${list(refusals, 'or', MAX_FOOTNOTE_ITEMS)} may refuse`;
      return end.kind === 'fault' ? '-' : 'none';
  }
}

function someOf(items: readonly string[]): string {
  const rest = items.length - MAX_FOOTNOTE_ITEMS;
  return [...items.slice(0, MAX_FOOTNOTE_ITEMS), ...(rest > 0 ? [`and ${rest} more`] : [])].join('; ');
}

function describeEnd(end: RouteEnd): string {
  if (end.kind === 'target') return `target ${end.name}`;
  if (end.kind === 'fault') return `fault ${end.status ?? ''}`.trim();
  return end.kind === 'proxy' ? 'the proxy' : 'unknown';
}

function describeEnds({ end, otherEnds = [], chained }: RouteOutcome): string {
  const names = [describeEnd(end), ...otherEnds.map((each) => describeEnd(each).replace(/^target /, ''))];
  return `${list(names, 'or', MAX_FOOTNOTE_ITEMS)}${chained ? ' (chained proxy)' : ''}`;
}

export function wordTable(table: RouteTable): WordedTable {
  const footnotes = new Footnotes();
  const rows = table.routes.map((route): WordedRow => ({
    ...requestWords(route, table.routes.length === 1),
    outcomes: [describeChecks(route, footnotes), describeEnds(route)],
    isAlarming: route.end.kind === 'target' && route.access !== 'checked',
  }));
  return { title: titleOf(table), headings: ['Verbs', 'Paths', 'Checks', 'Ends at'], rows, footnotes: footnotes.all };
}

export function wordChanges(changes: readonly RouteChange[]): WordedTable[] {
  return Array.from(groupBy(changes, titleOf), ([title, same]) => {
    const footnotes = new Footnotes();
    const describe = (outcome: RouteOutcome | null): string => {
      if (!outcome) return 'no such endpoint';
      const checks = describeChecks(outcome, footnotes);
      return checks === '-' ? describeEnds(outcome) : `${checks}, to ${describeEnds(outcome)}`;
    };
    const rows = same.map((change): WordedRow => {
      const { verbs, paths } = requestWords(change, same.length === 1);
      const kept = (change.except ?? [])
        .map((each) => requestWords(each, true))
        .map((each) => `${each.verbs} ${each.paths.join(', ')}`);
      const mark = kept.length > 0 ? footnotes.mark(`Except, unchanged: ${kept.join('; ')}`) : '';
      return {
        verbs,
        paths: [...paths.slice(0, -1), `${paths.at(-1) ?? ''}${mark}`],
        outcomes: [describe(change.before), `${labelOf(change)}${describe(change.after)}`],
        isAlarming: change.losesCheck,
      };
    });
    return { title, headings: ['Verbs', 'Paths', 'Before', 'After'], rows, footnotes: footnotes.all };
  });
}

function labelOf({ losesCheck, meantOpen, mayBeOpen }: RouteChange): string {
  if (losesCheck) return 'LOSES ITS CHECK: ';
  if (meantOpen) return 'allowed by openRoutes: ';
  return mayBeOpen ? 'MAY BE OPEN: ' : '';
}

export function verdictOn(changes: readonly RouteChange[], ref: string): string {
  if (changes.length === 0) return `No route has changed since ${ref}.`;
  const sentence = (key: keyof RouteChange, words: string): string[] => {
    const { length } = changes.filter((change) => change[key]);
    return length > 0 ? [`In ${length}, ${words}.`] : [];
  };
  const changed = `${count(changes.length, 'row')} changed since ${ref}`;
  const sentences = [
    ...sentence('losesCheck', 'a request to a backend loses its check. If that is meant, list it under "openRoutes"'),
    ...sentence('mayBeOpen', 'a request may now be served unchecked'),
    ...sentence('meantOpen', 'a request loses its check, which "openRoutes" allows'),
  ];
  return sentences.length > 0
    ? [`${changed}.`, ...sentences].join(' ')
    : `${changed}, and no request to a backend loses its check.`;
}

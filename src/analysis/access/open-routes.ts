// The requests that are meant to be open.
import type { Expression } from '../../languages/condition/ast';
import { evaluate } from '../../languages/condition/evaluate';
import { parseCondition } from '../../languages/condition/parse';
import { variablesOfRequest } from '../flow/requests';
import type { Cell } from './cells';

const HEALTH_SEGMENTS = ['health', 'healthz', 'healthcheck', 'ping', '_ping', 'status', '_status'];

export const DEFAULT_OPEN_ROUTES: readonly string[] = HEALTH_SEGMENTS.flatMap((segment) => [
  `GET **/${segment}`,
  `HEAD **/${segment}`,
]);

/** Each entry, such as `GET /shop/ping`, becomes a condition, so that the one evaluator judges it. */
export function readOpenRoutes(entries: readonly string[]): Expression[] {
  return entries.flatMap((entry) => {
    const [verb = '', path = ''] = entry.trim().split(/\s+/);
    const operator = path === '/' ? '=' : 'MatchesPath';
    const onPath = `request.path ${operator} "${path}"`;
    return (
      parseCondition(verb === '*' ? onPath : `request.verb = "${verb.toUpperCase()}" and ${onPath}`).expression ?? []
    );
  });
}

export function isMeantOpen(
  openRoutes: readonly Expression[],
  { verbs, fullPath }: Pick<Cell, 'verbs' | 'fullPath'>,
): boolean {
  return verbs.every((verb) =>
    openRoutes.some((each) => evaluate(each, variablesOfRequest({ verb, path: fullPath || '/' })) === true),
  );
}

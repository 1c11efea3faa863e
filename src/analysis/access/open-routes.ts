// The requests that are meant to be open.
import type { Expression } from '../../languages/condition/ast';
import { evaluate } from '../../languages/condition/evaluate';
import { parseCondition } from '../../languages/condition/parse';
import { printExpression } from '../../languages/condition/print';
import type { EntryPoint } from '../flow/node';
import { variablesOfRequest } from '../flow/requests';
import { configuredSource, type Cell } from './cells';
import type { ConditionSource } from './request-classes';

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

/** Any wildcard could match a health path, so the default list counts only where a Condition names such a path. */
export function openRoutesSource(entryPoint: EntryPoint, openRoutes: readonly Expression[]): ConditionSource {
  const defaults = readOpenRoutes(DEFAULT_OPEN_ROUTES).map(printExpression);
  return configuredSource(
    entryPoint,
    openRoutes.filter((each) => !defaults.includes(printExpression(each))),
  );
}

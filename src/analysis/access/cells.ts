// The access of every class of requests to one ProxyEndpoint.
import { basePathOf } from '../../bundle/endpoint';
import type { Bundle, Endpoint } from '../../bundle/model';
import { unique } from '../../collections';
import type { Expression } from '../../languages/condition/ast';
import { isLiteralBasePath } from '../flow/base-paths';
import { flowGraphOf } from '../flow/graph';
import type { EntryPoint } from '../flow/node';
import type { HttpRequest } from '../flow/requests';
import { accessOf, type RouteAccess, type AccessQuestion } from './access';
import { type PathClass, type ConditionSource, classifyRequests } from './request-classes';

/** One class of verbs on one class of paths. */
export interface Cell {
  verbs: string[];
  path: PathClass;
  /** A sample, with the base path as it is written. */
  request: HttpRequest & { verb: string; pathSuffix: string };
  fullPath: string;
}

/** Past this many cells times nodes, the endpoint is too complex for a table. */
const MAX_WORK = 5_000_000;

export function proxyEntryPointsOf(bundle: Bundle): EntryPoint[] {
  return flowGraphOf(bundle).entryPoints.filter(({ endpoint }) => endpoint.kind === 'proxy');
}

/** Without a slash at the end, so that the path suffix can follow. */
export function basePrefixOf(endpoint: Endpoint): string {
  return (basePathOf(endpoint)?.value ?? '').replace(/\/$/, '');
}

/** `suffixPrefix` is for a table of the paths below a longer base path than the endpoint's own. */
export function conditionSourceOf({ endpoint, nodes }: EntryPoint, suffixPrefix = ''): ConditionSource {
  const base = basePrefixOf(endpoint);
  const expressions = unique(
    nodes.flatMap(({ stage, expression }) => (stage === 'error' || stage === 'post-client' ? [] : (expression ?? []))),
  );
  return { expressions, suffixPrefix, pathPrefix: isLiteralBasePath(base) ? base + suffixPrefix : undefined };
}

/** For conditions from the configuration, whose `request.path` has the base path as it is written. */
export function configuredSource({ endpoint }: EntryPoint, expressions: readonly Expression[]): ConditionSource {
  return { expressions, suffixPrefix: '', pathPrefix: basePrefixOf(endpoint) };
}

export function requestTo(endpoint: Endpoint, verb: string, pathSuffix: string): Cell['request'] {
  const base = basePrefixOf(endpoint);
  const known = isLiteralBasePath(base) ? { basePath: basePathOf(endpoint)?.value, path: base + pathSuffix } : {};
  return { ...known, verb, pathSuffix, proxyName: endpoint.name };
}

/** Undefined when there are too many. `more` are further conditions that the cells must not straddle. */
export function cellsOf(entryPoint: EntryPoint, more: readonly ConditionSource[] = []): Cell[] | undefined {
  const { endpoint, nodes } = entryPoint;
  const classes = classifyRequests([conditionSourceOf(entryPoint), ...more]);
  if (!classes || classes.verbs.length * classes.paths.length * nodes.length > MAX_WORK) return undefined;
  return classes.paths.flatMap((path) =>
    classes.verbs.map((verbs) => ({
      verbs,
      path,
      request: requestTo(endpoint, verbs[0] ?? '', path.sample),
      fullPath: basePrefixOf(endpoint) + path.sample,
    })),
  );
}

export type JudgedCell = Cell & { access: RouteAccess };

export function judgeCells(question: AccessQuestion, more?: readonly ConditionSource[]): JudgedCell[] | undefined {
  return cellsOf(question.entryPoint, more)?.map((cell) => ({ ...cell, access: accessOf(question, cell.request) }));
}

export function reachesBackend({ ends }: RouteAccess): boolean {
  return ends[0]?.kind === 'backend';
}

export const TOO_COMPLEX = 'its Conditions tell too many requests apart to work out which are checked';

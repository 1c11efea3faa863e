// Compares the route tables of two revisions, request by request.
import { accessOf, type AccessLevel } from '../analysis/access/access';
import { basePrefixOf, cellsOf, conditionSourceOf, requestTo, type Cell } from '../analysis/access/cells';
import { isMeantOpen, openRoutesSource } from '../analysis/access/open-routes';
import { firstMatchRows, overlaps, type Row } from '../analysis/access/rows';
import { verifiesCaller } from '../analysis/credentials';
import type { EntryPoint } from '../analysis/flow/node';
import type { Bundle } from '../bundle/model';
import { groupBy } from '../collections';
import type { Expression } from '../languages/condition/ast';
import {
  nameOfEndpoint,
  outcomeOf,
  shownPaths,
  UNKNOWN_OUTCOME,
  type Route,
  type RouteOutcome,
  type RouteTable,
} from './routes';

export interface RouteChange extends Omit<RouteTable, 'routes'> {
  verbs: string[];
  paths: string[];
  /** The requests among those that have not changed. */
  except?: Pick<Route, 'verbs' | 'paths'>[];
  /** Null where no endpoint takes the request. */
  before: RouteOutcome | null;
  after: RouteOutcome | null;
  losesCheck: boolean;
  /** It would be a loss, but `openRoutes` lists the request. */
  meantOpen?: true;
  /** No sure loss, but the request may now be served unchecked. */
  mayBeOpen?: true;
}

/** A ProxyEndpoint of one revision. */
export interface ProxyVersion {
  bundle: Bundle;
  entryPoint: EntryPoint;
  openRoutes: readonly Expression[];
  /** Set where only the paths below this are compared. */
  suffixPrefix?: string;
}

export function routeChanges(
  cwd: string,
  earlier: readonly ProxyVersion[],
  later: readonly ProxyVersion[],
): RouteChange[] {
  return pairsOf(earlier, later).flatMap(([before, after]) => compare(cwd, before, after));
}

const baseOf = ({ entryPoint }: ProxyVersion): string => basePrefixOf(entryPoint.endpoint);

/** Two endpoints are the same if they agree in one of these, tried in turn. So a move or a new name is no change. */
const IDENTITIES: ((proxy: ProxyVersion) => string)[] = [
  (proxy) => `${proxy.bundle.root} ${baseOf(proxy)} ${proxy.entryPoint.endpoint.name}`,
  (proxy) => `${proxy.bundle.root} ${baseOf(proxy)}`,
  (proxy) => `${proxy.bundle.root} ${proxy.entryPoint.endpoint.name}`,
  (proxy) => `${baseOf(proxy)} ${proxy.entryPoint.endpoint.name}`,
  baseOf,
];

function pairsOf(
  earlier: readonly ProxyVersion[],
  later: readonly ProxyVersion[],
): [ProxyVersion | undefined, ProxyVersion | undefined][] {
  const removed = new Set(earlier);
  const twins = new Map<ProxyVersion, ProxyVersion>();
  for (const identityOf of IDENTITIES) {
    const candidates = groupBy(removed, identityOf);
    for (const proxy of later.filter((each) => !twins.has(each))) {
      const twin = candidates.get(identityOf(proxy))?.shift();
      if (!twin) continue;
      twins.set(proxy, twin);
      removed.delete(twin);
    }
  }
  // The requests of an endpoint that comes or goes belong, in the other revision, to one with a shorter base path.
  const above = (proxy: ProxyVersion, others: readonly ProxyVersion[]): ProxyVersion | undefined =>
    others
      .filter((other) => other.bundle.root === proxy.bundle.root && baseOf(proxy).startsWith(`${baseOf(other)}/`))
      .sort((a, b) => baseOf(b).length - baseOf(a).length)[0];
  return [
    ...later.map((proxy): [ProxyVersion | undefined, ProxyVersion] => [
      twins.get(proxy) ?? nested(above(proxy, earlier), proxy),
      proxy,
    ]),
    ...Array.from(removed, (proxy): [ProxyVersion, ProxyVersion | undefined] => [
      proxy,
      nested(above(proxy, later), proxy),
    ]),
  ];
}

/** The outer endpoint, as it serves the paths of the inner one. */
function nested(outer: ProxyVersion | undefined, inner: ProxyVersion): ProxyVersion | undefined {
  return outer && { ...outer, suffixPrefix: baseOf(inner).slice(baseOf(outer).length) };
}

const LOSSES: readonly AccessLevel[] = ['none', 'conditional', 'ignored'];

function judgeChange(
  before: RouteOutcome | null,
  after: RouteOutcome | null,
  isListed: boolean,
): Pick<RouteChange, 'losesCheck' | 'meantOpen' | 'mayBeOpen'> {
  const isOwnAnswer = before?.end.kind === 'proxy' && after?.end.kind === 'proxy';
  if (isOwnAnswer && before.access === 'checked' && after.access !== 'checked' && !isListed)
    return { losesCheck: false, mayBeOpen: true };
  if (after?.end.kind !== 'target' || after.access === 'checked') return { losesCheck: false };
  if (before?.access === 'checked' && LOSSES.includes(after.access))
    return isListed ? { losesCheck: false, meantOpen: true } : { losesCheck: true };
  const wasAsOpen =
    before?.end.kind === 'target' &&
    (before.access === 'none' || before.access === after.access) &&
    (after.chained || !before.chained);
  return { losesCheck: false, mayBeOpen: wasAsOpen || isListed ? undefined : true };
}

function compare(cwd: string, before: ProxyVersion | undefined, after: ProxyVersion | undefined): RouteChange[] {
  const [own, other] = after && !after.suffixPrefix ? [after, before] : [before, after];
  if (!own) return [];
  const { entryPoint, bundle } = own;
  const { openRoutes } = after ?? own;
  const name = nameOfEndpoint(cwd, bundle, entryPoint.endpoint);
  const sources = [
    ...(other ? [conditionSourceOf(other.entryPoint, other.suffixPrefix)] : []),
    openRoutesSource(entryPoint, openRoutes),
  ];
  const cells = cellsOf(entryPoint, sources)?.map((cell) => {
    const [was, is] = [outcomeFor(before, cell), outcomeFor(after, cell)];
    const change = { before: was, after: is, ...judgeChange(was, is, isMeantOpen(openRoutes, cell)) };
    return { ...cell, change, key: JSON.stringify(was) === JSON.stringify(is) ? UNCHANGED : JSON.stringify(change) };
  });
  if (!cells)
    return [
      {
        ...name,
        verbs: [],
        paths: [],
        before: before ? UNKNOWN_OUTCOME : null,
        after: after ? UNKNOWN_OUTCOME : null,
        losesCheck: false,
      },
    ];

  const rows = firstMatchRows(cells, ({ key }) => key);
  const requestsOf = ({ verbs, paths }: Row<Cell>): Pick<Route, 'verbs' | 'paths'> => ({
    verbs,
    paths: shownPaths(entryPoint.endpoint, paths),
  });
  return rows.flatMap((row, index) => {
    if (row.example.key === UNCHANGED) return [];
    const except = rows.slice(0, index).filter((each) => each.example.key === UNCHANGED && overlaps(each, row));
    return {
      ...name,
      ...requestsOf(row),
      except: except.length > 0 ? except.map(requestsOf) : undefined,
      ...row.example.change,
    };
  });
}

const UNCHANGED = '';

function outcomeFor(proxy: ProxyVersion | undefined, { request: { verb, pathSuffix } }: Cell): RouteOutcome | null {
  if (!proxy) return null;
  const { bundle, entryPoint, suffixPrefix = '' } = proxy;
  const request = requestTo(entryPoint.endpoint, verb, suffixPrefix + pathSuffix);
  return outcomeOf(entryPoint, accessOf({ bundle, entryPoint, isCheck: verifiesCaller }, request));
}

// The route table of each ProxyEndpoint, as plain data that outlives its trees.
import type { AccessLevel, RouteAccess } from '../analysis/access/access';
import { judgeCells, proxyEntryPointsOf } from '../analysis/access/cells';
import { firstMatchRows } from '../analysis/access/rows';
import { deniesAccess, verifiesCaller } from '../analysis/credentials';
import { includesOf } from '../analysis/flow/includes';
import type { EntryPoint, FlowNode } from '../analysis/flow/node';
import { describeOpenTest } from '../analysis/flow/open-tests';
import { messageEditsOf, statusSetBy } from '../analysis/variables/message-edits';
import { basePathOf, endpointLabel } from '../bundle/endpoint';
import { lineOfElement } from '../bundle/files';
import type { Bundle, Endpoint, FlowFile } from '../bundle/model';
import { childText } from '../bundle/policy-lookup';
import { firstOfEach, unique } from '../collections';
import { conditionWithoutSecrets, withoutSecrets } from '../findings/diagnostic';
import { relativePath } from '../sources/paths';
import { childOf, type XmlElement } from '../xml/tree';

export type RouteEnd =
  { kind: 'target'; name: string } | { kind: 'fault'; status: number | null } | { kind: 'proxy' | 'unknown' };

/** What becomes of a request. The optional keys are absent when they would be empty. */
export interface RouteOutcome {
  access: AccessLevel;
  checks: string[];
  /** The request passes one of the checks, and which depends on more than its verb and path. */
  eitherOr?: true;
  end: RouteEnd;
  /** The other backends that something besides the verb and the path may choose. */
  otherEnds?: RouteEnd[];
  /** The backend is another proxy, whose checks are not seen. */
  chained?: true;
  /** What decides whether a conditional check runs. */
  conditions?: string[];
  /** What an unknown row rests on. */
  unread?: string[];
  /** The RaiseFaults with status 401 or 403 that an unchecked request may meet. */
  refusals?: string[];
  /** The checks that an unchecked request would pass if they were enabled. */
  disabled?: string[];
}

export interface Route extends RouteOutcome {
  verbs: string[];
  paths: string[];
  file: string;
  line: number;
}

export interface RouteTable {
  bundle: string;
  endpoint: string;
  basePath: string;
  routes: Route[];
}

export const UNKNOWN_OUTCOME: RouteOutcome = {
  access: 'unknown',
  checks: [],
  end: { kind: 'unknown' },
  unread: ['more Conditions than can be worked out'],
};

export function routeTablesOf(cwd: string, bundle: Bundle): RouteTable[] {
  return proxyEntryPointsOf(bundle).map((entryPoint) => {
    const { endpoint } = entryPoint;
    const place = ({
      owner: { file },
      element,
    }: {
      owner: FlowFile;
      element?: XmlElement;
    }): Pick<Route, 'file' | 'line'> => ({
      file: relativePath(cwd, file.path),
      line: lineOfElement(file, element),
    });
    const cells = judgeCells({ bundle, entryPoint, isCheck: verifiesCaller })?.map((cell) => {
      const outcome = outcomeOf(entryPoint, cell.access);
      return { ...cell, outcome, key: JSON.stringify(outcome) };
    });
    const routes = cells
      ? firstMatchRows(cells, ({ key }) => key).map(({ verbs, paths, example }) => ({
          verbs,
          paths: shownPaths(endpoint, paths),
          ...place(example.access.flow ?? { owner: endpoint }),
          ...example.outcome,
        }))
      : [{ verbs: [], paths: [], ...place({ owner: endpoint }), ...UNKNOWN_OUTCOME }];
    return { ...nameOfEndpoint(cwd, bundle, endpoint), routes };
  });
}

export function nameOfEndpoint(cwd: string, { root }: Bundle, endpoint: Endpoint): Omit<RouteTable, 'routes'> {
  return {
    bundle: relativePath(cwd, root ?? endpoint.file.path),
    endpoint: endpointLabel(endpoint),
    basePath: basePathOf(endpoint)?.value ?? '',
  };
}

export function shownPaths({ file }: Endpoint, paths: readonly string[]): string[] {
  return paths.map((path) => withoutSecrets(file, path));
}

export function outcomeOf(entryPoint: EntryPoint, access: RouteAccess): RouteOutcome {
  const { level, checks, isEitherOr, conditions, unread, ends, raises, disabled } = access;
  const [end = { kind: 'unknown' }, ...otherEnds] = firstOfEach(
    ends.map((node) => endAt(entryPoint, node)),
    (each) => JSON.stringify(each),
  );
  const refusals = level === 'none' && end.kind !== 'fault' ? raises.filter(deniesAccess) : [];
  const ifAny = <T>(items: T[]): T[] | undefined => (items.length > 0 ? unique(items) : undefined);
  return {
    access: level,
    checks: unique(checks.map(nameOfStep)),
    eitherOr: isEitherOr || undefined,
    end,
    otherEnds: ifAny(otherEnds),
    chained: ends.some(isChained) || undefined,
    conditions: ifAny(
      conditions.map((visit) =>
        withoutSecrets((visit.node.tested?.owner ?? visit.node.endpoint).file, describeOpenTest(visit)),
      ),
    ),
    unread: ifAny(unread.map(describeUnread)),
    refusals: ifAny(refusals.map(nameOfStep)),
    disabled: ifAny(level === 'none' && end.kind !== 'fault' ? disabled.map(nameOfStep) : []),
  };
}

function isChained({ kind, endpoint: { file } }: FlowNode): boolean {
  return kind === 'backend' && file.roots.some((root) => childOf(root, 'LocalTargetConnection'));
}

function nameOfStep({ step }: FlowNode): string {
  return step?.name?.value ?? '';
}

function endAt({ endpoint: proxy }: EntryPoint, { kind, endpoint, label, step }: FlowNode): RouteEnd {
  if (kind === 'backend') return { kind: 'target', name: withoutSecrets(endpoint.file, label ?? endpoint.name) };
  // An include may hold the RouteRules.
  if (kind === 'end')
    return { kind: proxy.routeRules.length === 0 && includesOf(proxy).length > 0 ? 'unknown' : 'proxy' };
  const policy = step?.reference.policy;
  const setsStatus = policy && messageEditsOf(policy)?.edits.some(({ member }) => member === 'status.code');
  return { kind: 'fault', status: setsStatus ? Number(statusSetBy(policy)?.status) || null : 500 };
}

function describeUnread(node: FlowNode): string {
  const { kind, label = '', step, tested, sharedFlow, endpoint } = node;
  const policy = step?.reference.policy;
  if (kind === 'include') return withoutSecrets(endpoint.file, label);
  if (policy && sharedFlow === 'absent') return `shared flow ${childText(policy, 'SharedFlowBundle') ?? ''}`;
  if (step) return policy ? `what ${policy.name} makes of a failed check` : `policy ${nameOfStep(node)}`;
  if (tested?.uncertain) return `a ${tested.element.name} that the build may drop or change`;
  return tested?.condition ? `the Condition ${conditionWithoutSecrets(tested.condition)}` : label;
}

// Finds the proxy that takes a request, and traces the request through it and through the proxies that it chains to.
import { deployedNamesOf } from '../analysis/environment-uses';
import { deployedBasePathsOf, withoutFinalSlash, matchBasePath, isLiteralBasePath } from '../analysis/flow/base-paths';
import type { Visit } from '../analysis/flow/follow';
import { flowGraphOf } from '../analysis/flow/graph';
import type { HttpRequest } from '../analysis/flow/requests';
import { select, valueAt } from '../analysis/structure/nodes';
import { changesIn } from '../analysis/variables/effects';
import { allWritersOf } from '../analysis/variables/reaching';
import { walkOfRequest, type TraceOptions } from '../analysis/variables/traced-request';
import { endpointLabel } from '../bundle/endpoint';
import type { Bundle, Endpoint, Policy } from '../bundle/model';
import { relativePath } from '../sources/paths';
import { type TraceEvent, traceEventsOf } from './trace';
import type { Workspace } from './workspace';

export interface Trace {
  verb: string;
  path: string;
  bundle: string;
  endpoint: string;
  basePath: string;
  pathSuffix: string;
  events: TraceEvent[];
}

export type SentRequest = HttpRequest & { verb: string; path: string };

export interface Candidate {
  basePath: string;
  file: string;
  /** How well the base path matches; 0 for not at all. */
  strength: number;
  trace?: Trace;
  /** For each backend that is another proxy, the request that it gets. */
  chains?: Map<TraceEvent, Destination>;
}

/** With `proxy`, the request's path is only what follows that proxy's base path. */
interface Destination {
  request: SentRequest;
  proxy?: { name: string; endpoint: string };
}

const MAX_CHAINED = 10;

export class Tracer {
  private chained = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly paths: readonly string[],
    private readonly options: TraceOptions,
  ) {}

  /** All proxies, and those whose base path matches best. Where that is one, its trace is complete. */
  async find(destination: Destination, options = this.options): Promise<{ all: Candidate[]; best: Candidate[] }> {
    const all: Candidate[] = [];
    await this.workspace.forEachBundle(this.paths, (bundle) => {
      for (const { file } of bundle.flowFiles.filter((each) => each.file.problem))
        this.workspace.noteProblem(
          `${this.shown(file.path)} cannot be read, so Steps may be missing. Lint it to see why.`,
        );
      for (const endpoint of bundle.endpoints.filter(({ kind }) => kind === 'proxy')) {
        const candidates = deployedBasePathsOf(bundle, endpoint).map((basePath) =>
          this.tryProxy(bundle, endpoint, basePath, destination, options),
        );
        all.push(...candidates.sort((a, b) => b.strength - a.strength).slice(0, candidates[0]?.trace ? 1 : undefined));
      }
    });
    const strongest = all.reduce((most, { strength }) => Math.max(most, strength), 0);
    const best = all.filter(({ trace, strength }) => trace && strength === strongest);
    if (best[0] && best.length === 1) await this.addChains(best[0]);
    return { all, best };
  }

  private shown(path: string): string {
    return relativePath(this.workspace.cwd, path);
  }

  private tryProxy(
    bundle: Bundle,
    endpoint: Endpoint,
    basePath: string,
    { request, proxy }: Destination,
    options: TraceOptions,
  ): Candidate {
    const file = this.shown(endpoint.file.path);
    const path = proxy ? withoutFinalSlash(basePath) + request.path : request.path;
    const isNamed = !proxy || (proxy.endpoint === endpoint.name && deployedNamesOf(bundle).includes(proxy.name));
    const match = isNamed ? matchBasePath(basePath, path) : undefined;
    const entryPoint = match && flowGraphOf(bundle).entryPoints.find((each) => each.endpoint === endpoint);
    if (!match || !entryPoint) return { basePath, file, strength: 0 };

    const { pathSuffix, strength } = match;
    const sent = {
      ...request,
      path,
      pathSuffix,
      basePath: isLiteralBasePath(basePath) ? basePath : undefined,
      proxyName: endpoint.name,
    };
    const { visits, isExact } = walkOfRequest(bundle, entryPoint, sent, options);
    if (!flowGraphOf(bundle).complete)
      this.workspace.noteProblem(`${file} leads to too many Steps, so some shared flows are left out.`);
    if (!isExact)
      this.workspace.noteProblem(
        `${file} has too many open Conditions to work out, so some Steps that are shown may never run.`,
      );
    const events = traceEventsOf(this.workspace.cwd, visits, options.fault !== undefined);
    const backends = visits.filter(({ node }) => node.kind === 'backend');
    const chains = new Map<TraceEvent, Destination>();
    events
      .filter(({ kind }) => kind === 'backend')
      .forEach((event, index) => {
        const next = backends[index] && chainedFrom(bundle, backends[index], visits, sent);
        if (next) chains.set(event, next);
        const setter = backends[index] && lastWriterBefore(bundle, backends[index], visits, 'target.url');
        if (setter) event.note = `unless ${setter.name} sets another target.url`;
      });
    const place = { bundle: this.shown(bundle.root ?? endpoint.file.path), endpoint: endpointLabel(endpoint) };
    return {
      basePath,
      file,
      strength,
      chains,
      trace: { verb: request.verb, path, ...place, basePath, pathSuffix, events },
    };
  }

  private async addChains({ trace, chains = new Map() }: Candidate): Promise<void> {
    for (const [backend, destination] of chains) {
      const { best } =
        ++this.chained > MAX_CHAINED ? { best: [] } : await this.find(destination, { pinned: new Map() });
      const inner = best.length === 1 ? best[0]?.trace : undefined;
      backend.note = inner ? `chained to ${inner.bundle}` : 'a chained proxy that is not followed';
      if (!inner || !trace) continue;
      const after = trace.events.indexOf(backend) + 1;
      if (inner.events.some(({ kind }) => kind === 'fault'))
        for (const event of trace.events.slice(after))
          if (event.stage !== 'post-client') event.if.push('the chained proxy answers with no error');
      const added = inner.events.map((event) => ({
        ...event,
        bundle: event.bundle ?? inner.bundle,
        if: [...backend.if, ...event.if],
      }));
      trace.events.splice(after, 0, ...added);
    }
  }
}

/** What the chained proxy gets: the parts of the request that no Step on the way may have changed. */
function chainedFrom(
  bundle: Bundle,
  backend: Visit,
  visits: readonly Visit[],
  sent: SentRequest,
): Destination | undefined {
  const { text, roots } = backend.node.endpoint.file;
  const [name, endpoint = 'default', path] = ['APIProxy', 'ProxyEndpoint', 'Path'].map(
    (part) =>
      roots
        .flatMap((element) => select({ element }, `LocalTargetConnection/${part}`))
        .map((node) => valueAt(text, node))[0] || undefined,
  );
  const steps = visits.slice(0, visits.indexOf(backend)).filter(({ node }) => node.step);
  const isKept = (variable: string): boolean => !steps.some(({ node }) => changesIn(bundle)(node, variable));
  const isRedirected = lastWriterBefore(bundle, backend, visits, 'target.copy.pathsuffix') !== undefined;
  if ((name ?? path) === undefined || path?.includes('{') || isRedirected || !isKept('request.verb')) return undefined;
  const request = {
    verb: sent.verb,
    path: (name === undefined ? (path ?? '').replace(/\/$/, '') : '') + (sent.pathSuffix ?? ''),
    query: isKept('request.querystring') ? sent.query : undefined,
    headers: new Map([...(sent.headers ?? [])].filter(([header]) => isKept(`request.header.${header}`))),
  };
  return { request, proxy: name === undefined ? undefined : { name, endpoint } };
}

/** Among the Steps of the backend's own target, since Apigee sets the `target` variables afresh there. */
function lastWriterBefore(
  bundle: Bundle,
  backend: Visit,
  visits: readonly Visit[],
  variable: string,
): Policy | undefined {
  const writers = allWritersOf(bundle, variable);
  return visits
    .slice(0, visits.indexOf(backend))
    .flatMap(({ node }) => (node.endpoint === backend.node.endpoint && node.step?.reference.policy) || [])
    .findLast((policy) => policy.enabled !== false && writers.includes(policy));
}

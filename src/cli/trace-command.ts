import { matchBasePath } from '../analysis/flow/base-paths';
import { flowGraphOf } from '../analysis/flow/graph';
import { variableKey } from '../analysis/logic/formula';
import { basePathOf, endpointLabel } from '../bundle/endpoint';
import { UsageError } from '../errors';
import { loadPalette } from '../report/palette';
import { table } from '../report/table';
import { traceAsJson, traceAsText, type Trace } from '../report/trace';
import { traceRequest } from '../run/trace';
import { Workspace } from '../run/workspace';
import { relativePath } from '../sources/paths';
import { didYouMean, quote } from '../text/words';
import type { ProfileName } from '../types';
import { EXIT, note, print, wantsColor } from './terminal';

export interface TraceFlags {
  format: 'text' | 'json';
  config?: string;
  profile?: ProfileName;
  color?: boolean;
  header?: string[];
  set?: string[];
  fault?: string;
}

const MAX_LISTED = 20;

export async function traceCommand(
  givenVerb: string,
  address: string,
  paths: readonly string[],
  flags: TraceFlags,
): Promise<number> {
  const { verb, path, query } = readRequestLine(givenVerb, address);
  const headers = new Map(flags.header?.map(readHeader));
  const options = { pinned: new Map(flags.set?.map(readSetting)), fault: flags.fault };
  const workspace = new Workspace({ config: flags.config, profile: flags.profile });
  const { cwd, problems } = workspace;
  const proxies: { basePath: string; file: string; strength?: number; trace?: Trace }[] = [];

  await workspace.forEachBundle(paths, (bundle, { knownNames }) => {
    for (const { path: unreadable, problem } of bundle.flowFiles.map(({ file }) => file))
      if (problem)
        problems.push(`${relativePath(cwd, unreadable)} cannot be read, so Steps may be missing. Lint it to see why.`);
    for (const endpoint of bundle.endpoints.filter(({ kind }) => kind === 'proxy')) {
      const basePath = basePathOf(endpoint)?.value;
      if (basePath === undefined) continue;
      const proxy = { basePath, file: relativePath(cwd, endpoint.file.path) };
      const match = matchBasePath(basePath, path);
      const entryPoint = match && flowGraphOf(bundle).entryPoints.find((each) => each.endpoint === endpoint);
      if (!match || !entryPoint) {
        proxies.push(proxy);
        continue;
      }
      if (!flowGraphOf(bundle).complete)
        problems.push(`${proxy.file} leads to too many Steps, so some shared flows are left out.`);
      if (options.fault !== undefined && !knownNames.has(options.fault))
        note(`no known fault is named ${quote(options.fault)}.${didYouMean(knownNames.guess(options.fault, []))}`);
      const { pathSuffix, strength } = match;
      const events = traceRequest(cwd, bundle, entryPoint, { verb, basePath, pathSuffix, query, headers }, options);
      const place = { bundle: relativePath(cwd, bundle.root ?? endpoint.file.path), endpoint: endpointLabel(endpoint) };
      proxies.push({ ...proxy, strength, trace: { verb, path, ...place, basePath, pathSuffix, events } });
    }
  });

  const best = proxies.reduce((most, { strength = 0 }) => Math.max(most, strength), 0);
  const chosen = proxies.filter(({ strength }) => strength === best);
  const trace = chosen.length === 1 ? chosen[0]?.trace : undefined;
  if (trace)
    print(
      flags.format === 'json'
        ? traceAsJson(trace, problems)
        : traceAsText(trace, await loadPalette(wantsColor(flags.color))),
    );
  else explainChoice(path, chosen, proxies);
  problems.forEach(note);
  return trace && problems.length === 0 ? EXIT.clean : EXIT.failure;
}

function explainChoice(path: string, chosen: readonly Listed[], all: readonly Listed[]): void {
  if (all.length === 0) note('no ProxyEndpoint with a base path was found. Name the folder that holds the bundle.');
  else if (chosen.length === 0) note(`no base path matches ${path}. The base paths are:`);
  else note(`${chosen.length} proxies take ${path}. Name the bundle of one after the path:`);
  const listed = (chosen.length > 0 ? chosen : all).map(({ basePath, file }) => [basePath, file]).sort();
  table(listed.slice(0, MAX_LISTED), '  ').forEach(note);
  if (listed.length > MAX_LISTED) note(`  and ${listed.length - MAX_LISTED} more`);
}

type Listed = Record<'basePath' | 'file', string>;

function readRequestLine(verb: string, address: string): { verb: string; path: string; query: string } {
  const [, path, query = ''] = /^(?:https?:\/\/[^/?#]+)?(\/[^?#]*)(?:\?([^#]*))?/i.exec(address) ?? [];
  if (!/^[A-Za-z]+$/.test(verb) || path === undefined)
    throw new UsageError(
      'give a verb and a path that starts with a slash, as in: policy-lint trace GET /shop/orders/42',
    );
  return { verb: verb.toUpperCase(), path, query };
}

/** As with curl, a header with no value is one that the call lacks. */
function readHeader(text: string): [string, string | null] {
  const [, name, value = ''] = /^\s*([\w.-]+)\s*:(.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new UsageError("write a header as -H 'name: value'");
  return [name.toLowerCase(), value.trim() || null];
}

function readSetting(text: string): [string, string | null] {
  const [, name, value = ''] = /^([^=\s]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined)
    throw new UsageError('write a value as --set variable=value, or variable=null for one that is unset');
  return [variableKey(name), value === 'null' ? null : value];
}

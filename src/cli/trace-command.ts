import { variableKey } from '../analysis/logic/formula';
import { UsageError } from '../errors';
import { loadPalette } from '../report/palette';
import { table } from '../report/table';
import { traceAsJson, traceAsText } from '../report/trace';
import { Tracer, type Candidate } from '../run/find-trace';
import { Workspace } from '../run/workspace';
import { absolutePath } from '../sources/paths';
import { didYouMean, quote } from '../text/words';
import type { ProfileName } from '../types';
import { EXIT, note, PIPED_WIDTH, outputWidth, print, wantsColor } from './terminal';

export interface TraceFlags {
  format: 'text' | 'json';
  config?: string;
  profile?: ProfileName;
  color?: boolean;
  header?: string[];
  data?: string[];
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
  const body = flags.data?.join('&');
  if (flags.data?.some((each) => each.startsWith('@')))
    throw new UsageError("-d takes the form itself, as in -d 'name=value', and reads no file");
  const headers = readHeaders(flags.header ?? []);
  if (body !== undefined && !headers.has('content-type'))
    headers.set('content-type', 'application/x-www-form-urlencoded');
  const { fault } = flags;
  const workspace = new Workspace({ config: flags.config, profile: flags.profile });
  const { problems } = workspace;
  const tracer = new Tracer(workspace, paths, { pinned: new Map(flags.set?.map(readSetting)), fault });
  const { all, best } = await tracer.find({ request: { verb, path, query, headers, body } });
  const trace = best.length === 1 ? best[0]?.trace : undefined;

  const { knownNames } = workspace.configs.forFolder(absolutePath(workspace.cwd, trace?.bundle ?? '.'));
  if (fault !== undefined && !knownNames.has(fault))
    note(`no known fault is named ${quote(fault)}.${didYouMean(knownNames.guess(fault, []))}`);
  if (!trace) explainChoice(path, best, all);
  else if (flags.format === 'json') print(traceAsJson(trace, problems));
  else print(traceAsText(trace, await loadPalette(wantsColor(flags.color)), outputWidth() ?? PIPED_WIDTH));
  problems.forEach(note);
  return trace && problems.length === 0 ? EXIT.clean : EXIT.failure;
}

function explainChoice(path: string, chosen: readonly Candidate[], all: readonly Candidate[]): void {
  if (all.length === 0) note('no ProxyEndpoint with a base path was found. Name the folder that holds the bundle.');
  else if (chosen.length === 0) note(`no base path matches ${path}. The base paths are:`);
  else note(`${chosen.length} proxies take ${path}. Name the bundle of one after the path:`);
  const listed = (chosen.length > 0 ? chosen : all).map(({ basePath, file }) => [basePath, file]).sort();
  table(listed.slice(0, MAX_LISTED), '  ').forEach(note);
  if (listed.length > MAX_LISTED) note(`  and ${listed.length - MAX_LISTED} more`);
}

function readRequestLine(verb: string, address: string): { verb: string; path: string; query: string } {
  const [, path, query = ''] = /^(?:https?:\/\/[^/?#]+)?(\/[^?#]*)(?:\?([^#]*))?/i.exec(address) ?? [];
  if (!/^[A-Za-z]+$/.test(verb) || path === undefined)
    throw new UsageError(
      'give a verb and a path that starts with a slash, as in: policy-lint trace GET /shop/orders/42',
    );
  return { verb: verb.toUpperCase(), path, query };
}

/** As with curl, a header with no value is one that the request lacks. */
function readHeaders(texts: readonly string[]): Map<string, string | null> {
  const headers = new Map<string, string | null>();
  for (const text of texts) {
    const [, name, value = ''] = /^\s*([\w.-]+)\s*:(.*)$/s.exec(text) ?? [];
    if (name === undefined) throw new UsageError("write a header as -H 'name: value'");
    const values = [headers.get(name.toLowerCase()), value.trim()].filter(Boolean);
    headers.set(name.toLowerCase(), values.join(',') || null);
  }
  return headers;
}

function readSetting(text: string): [string, (string | null)[]] {
  const [, name, value = ''] = /^([^=\s]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined)
    throw new UsageError('write a value as --set variable=value, or variable=null for one that is unset');
  return [variableKey(name), [value === 'null' ? null : value]];
}

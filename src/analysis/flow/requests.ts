// What a request says of the variables.
import type { Condition } from '../../bundle/model';
import { nodesOf } from '../../languages/condition/ast';
import type { Lookup } from '../../languages/condition/evaluate';
import { hasPlaceholder } from '../../text/placeholders';

/** Each part is undefined where it is not known. */
export interface HttpRequest {
  verb?: string;
  basePath?: string;
  pathSuffix?: string;
  /** The base path as it was sent, and the suffix. */
  path?: string;
  query?: string;
  /** By name in lower case, with repeats joined by commas. Null is absent; any other header is unknown. */
  headers?: ReadonlyMap<string, string | null>;
  body?: string;
  /** The name of the ProxyEndpoint that takes it. */
  proxyName?: string;
}

const PARAMETER = /^request\.(header|queryparam|formparam)\.(.+?)(?:\.(values\.string|values\.count|values|\d+))?$/;

export function variablesOfRequest(request: HttpRequest): Lookup {
  const { verb, basePath, pathSuffix, path, query, body } = request;
  const whole = new Map([
    ['request.verb', verb],
    ['proxy.basepath', basePath],
    ['proxy.pathsuffix', pathSuffix],
    ['request.path', path],
    ['request.querystring', query || undefined],
    ['request.content', body],
    ['proxy.name', request.proxyName],
  ]);
  if (path !== undefined && query !== undefined) whole.set('request.uri', query ? `${path}?${query}` : path);
  return (name) => {
    const [, part, key = '', selector = '1'] = PARAMETER.exec(name) ?? [];
    const value = part === undefined ? whole.get(name) : selected(request, part, key, selector);
    return value === undefined ? undefined : [value];
  };
}

/** The plain name gives the first value. */
function selected(request: HttpRequest, part: string, key: string, selector: string): string | null | undefined {
  if (part === 'header' && selector === 'values.string') return request.headers?.get(key);
  const values = allValues(request, part, key);
  if (selector === 'values.count') return values?.length ? String(values.length) : undefined;
  return values && /^[1-9]/.test(selector) ? (values[Number(selector) - 1] ?? null) : undefined;
}

function allValues({ headers, query, body }: HttpRequest, part: string, key: string): string[] | undefined {
  if (part === 'header') return headers?.has(key) ? (headers.get(key)?.split(/\s*,\s*/) ?? []) : undefined;
  const encoded = part === 'queryparam' ? query : body;
  if (encoded === undefined) return undefined;
  const isEncoded = part === 'queryparam' || headers?.get('content-type')?.includes('x-www-form-urlencoded');
  return isEncoded ? new URLSearchParams(encoded).getAll(key) : [];
}

/** The literals that the Condition asks the variable to equal or match, with a sample in place of each wildcard. */
export function examplesIn(condition: Condition | undefined, variable: string): string[] {
  return (condition ? nodesOf(condition.parsed) : []).flatMap(({ node, positive }) => {
    if (node.kind !== 'comparison' || node.negated === positive || node.operator === 'JavaRegex') return [];
    const { left, right } = node;
    if (left.kind !== 'variable' || left.name !== variable || right.kind !== 'literal' || right.type !== 'string')
      return [];
    return hasPlaceholder(right.value) ? [] : right.value.replace(/\*+|\{[^{}/]*\}/g, '1');
  });
}

// What a request says of the variables, and requests that Conditions hint at.
import type { Condition } from '../../bundle/model';
import { nodesOf } from '../../languages/condition/ast';
import type { Lookup } from '../../languages/condition/evaluate';
import { hasPlaceholder } from '../../text/placeholders';

export interface HttpRequest {
  verb: string;
  basePath: string;
  pathSuffix: string;
  /** Undefined where the parameters are not known. */
  query?: string;
  /** By name in lower case. Null is absent; any other header is unknown. */
  headers?: ReadonlyMap<string, string | null>;
}

export function variablesOfRequest({ verb, basePath, pathSuffix, query, headers }: HttpRequest): Lookup {
  const path = basePath.replace(/\/$/, '') + pathSuffix;
  const parameters = query === undefined ? undefined : new URLSearchParams(query);
  const known = new Map([
    ['request.verb', verb],
    ['proxy.basepath', basePath],
    ['proxy.pathsuffix', pathSuffix],
    ['request.path', path],
    ['request.querystring', query || undefined],
    ['request.uri', query === undefined ? undefined : query ? `${path}?${query}` : path],
  ]);
  return (name) => {
    const [, part, key = '', whole] = /^request\.(header|queryparam)\.(.+?)(\.values\.string)?$/.exec(name) ?? [];
    if (part === undefined) return known.get(name);
    if (/\.(?:values|\d+)(?:\.count)?$/.test(key)) return undefined;
    if (part === 'queryparam') return parameters?.get(key);
    const value = headers?.get(key);
    // The plain name gives only what stands before the first comma.
    return whole || !value ? value : value.split(',', 1).join('').trim();
  };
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

export const VERBS: readonly string[] = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'];

// Which proxy Apigee gives a path to.
import type { Bundle, Endpoint } from '../../bundle/model';
import type { BuildToken } from '../../bundle/project/build-config';
import { unique } from '../../collections';
import { anyOfGlobs } from '../../text/name-globs';
import { hasPlaceholder, replacePlaceholders } from '../../text/placeholders';
import { select, valueAt } from '../structure/nodes';

export interface BasePathMatch {
  pathSuffix: string;
  /** Of several matches Apigee takes the longest, and a literal segment before a wildcard. */
  strength: number;
}

/** A `*`, or a build's placeholder, stands for one segment. */
export function matchBasePath(basePath: string, path: string): BasePathMatch | undefined {
  const wanted = replacePlaceholders(basePath, () => '*')
    .split('/')
    .filter(Boolean);
  const given = path.split('/').slice(1);
  if (given.length < wanted.length || !wanted.every((segment, index) => anyOfGlobs([segment])(given[index] ?? '')))
    return undefined;
  const literals = wanted.filter((segment) => !segment.includes('*')).length;
  const rest = given.slice(wanted.length);
  return {
    pathSuffix: rest.length > 0 ? `/${rest.join('/')}` : '',
    strength: wanted.length + literals / (wanted.length + 1),
  };
}

/** Apigee takes `/a` and `/a/` for one base path. */
export function withoutFinalSlash(basePath: string): string {
  return basePath.replace(/(?<=.)\/$/, '');
}

export function isLiteralBasePath(basePath: string): boolean {
  return !basePath.includes('*') && !hasPlaceholder(basePath);
}

/** The base path as written, or as the configurations of config.json give it. */
export function deployedBasePathsOf({ project }: Bundle, endpoint: Endpoint): string[] {
  const [node] = endpoint.file.roots.flatMap((element) => select({ element }, 'HTTPProxyConnection/BasePath'));
  if (!node) return [];
  const written = valueAt(endpoint.file.text, node);
  const setsIt = ({ result }: BuildToken): boolean =>
    Array.isArray(result) && result.some(({ element }) => element === node.element);
  const built = (project?.buildConfig?.configurations ?? []).map(
    ({ entries }) => entries.flatMap(({ tokens }) => tokens).findLast(setsIt)?.value ?? written,
  );
  return unique([...built, written]);
}

// Which proxy Apigee gives a path to.
import { anyOfGlobs } from '../../text/name-globs';
import { replacePlaceholders } from '../../text/placeholders';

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

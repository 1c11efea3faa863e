import { existsSync, readFileSync } from 'node:fs';
import ignore from 'ignore';
import { decode } from './decode';
import { childPath, foldersUpFrom, relativePath } from './paths';

/** Patterns in .gitignore syntax, and the folder they are relative to. */
export interface IgnoreLayer {
  folder: string;
  patterns: ignore.Ignore;
}

export function ignoreLayer(folder: string, patterns: string | readonly string[]): IgnoreLayer {
  return { folder, patterns: ignore({ ignorecase: false, allowRelativePaths: true }).add(patterns) };
}

export function readIgnoreFile(folder: string, name = '.gitignore'): IgnoreLayer[] {
  try {
    return [ignoreLayer(folder, decode(readFileSync(childPath(folder, name))).text)];
  } catch {
    return [];
  }
}

/** As in git, the innermost layer that has an opinion decides. */
export function isIgnored(layers: readonly IgnoreLayer[], path: string, isFolder: boolean): boolean {
  for (const { folder, patterns } of layers.toReversed()) {
    if (!path.startsWith(childPath(folder, ''))) continue;
    const { ignored, unignored } = patterns.test(relativePath(folder, path) + (isFolder ? '/' : ''));
    if (ignored || unignored) return ignored;
  }
  return false;
}

export function repositoryRoot(folder: string): string | undefined {
  return foldersUpFrom(folder).find((candidate) => existsSync(childPath(candidate, '.git')));
}

/** What the repository ignores from above `folder`. Nothing, when that hides `folder` itself: the user asked for it. */
export function inheritedIgnores(folder: string): IgnoreLayer[] {
  const root = repositoryRoot(folder);
  if (root === undefined) return [];
  const above = foldersUpFrom(folder)
    .slice(1)
    .filter(({ length }) => length >= root.length)
    .reverse();
  const layers = [
    ...readIgnoreFile(root, '.git/info/exclude'),
    ...above.flatMap((ancestor) => readIgnoreFile(ancestor)),
  ];
  return isIgnored(layers, folder, true) ? [] : layers;
}

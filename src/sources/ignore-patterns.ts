import { readFileSync } from 'node:fs';
import ignore from 'ignore';
import { decode } from './decode';
import { childPath, relativePath } from './paths';

/** Patterns in .gitignore syntax, and the folder they are relative to. */
export interface IgnoreLayer {
  folder: string;
  patterns: ignore.Ignore;
}

export function ignoreLayer(folder: string, patterns: string | readonly (string | ignore.Ignore)[]): IgnoreLayer {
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

/** The layers for the inside of a folder. One that ignores the folder, but is overruled by a `!`, must not hide its files. */
export function layersInside(layers: readonly IgnoreLayer[], folder: string): IgnoreLayer[] {
  return layers.map((layer) => {
    if (!isIgnored([layer], folder, true)) return layer;
    const literalPath = relativePath(layer.folder, folder).replace(/[*?[\]\\]/g, '\\$&');
    return ignoreLayer(layer.folder, [layer.patterns, `!/${literalPath}/`]);
  });
}

import picomatch from 'picomatch';
import { absolutePath, foldersUpFrom, relativePath } from './paths';

export interface Glob {
  /** The folder to walk. */
  base: string;
  /** True for a file that matches, or that lies in a folder that does. */
  covers(file: string): boolean;
}

export function parseGlob(cwd: string, pattern: string): Glob | undefined {
  const { base: written, glob, isGlob } = picomatch.scan(pattern);
  if (!isGlob) return undefined;
  const base = absolutePath(cwd, written);
  const matches = picomatch(glob.replace(/\/$/, '').replace(/\.xml$/i, '.[xX][mM][lL]'), { dot: true });
  return {
    base,
    covers: (file) =>
      foldersUpFrom(file).some((path) => path.length > base.length && matches(relativePath(base, path))),
  };
}

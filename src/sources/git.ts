// What git ignores and tracks. Git itself is asked; its pattern files are read only where it cannot answer.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import type { Listing } from './file-tree';
import { isIgnored, layersInside, readIgnoreFile, type IgnoreLayer } from './ignore-patterns';
import { absolutePath, childPath, foldersUpFrom } from './paths';

/** Answers for the entries of one folder. */
export interface GitIgnores {
  ignores(path: string, isFolder: boolean): boolean;
  /** The answers for a subfolder that is not ignored. */
  inside(folder: string, listing: Listing): GitIgnores;
  /** True in a repository whose git did not answer, so that a tracked file may be taken for an ignored one. */
  isGuess: boolean;
}

export function repositoryRoot(folder: string): string | undefined {
  return foldersUpFrom(folder).find((candidate) => existsSync(childPath(candidate, '.git')));
}

/** What git ignores in the folder where a walk starts. If the user names an ignored folder, only its own patterns count. */
export function gitIgnoresAt(folder: string): GitIgnores {
  const root = repositoryRoot(folder);
  if (root === undefined) return fromPatterns(readIgnoreFile(folder), false);
  const ignored = askGit(folder);
  if (ignored && !ignored.has(folder)) return fromList(ignored);

  const above = foldersUpFrom(folder)
    .slice(1)
    .filter(({ length }) => length >= root.length)
    .reverse();
  const inherited = [...readIgnoreFile(root, '.git/info/exclude'), ...above.flatMap((each) => readIgnoreFile(each))];
  const wasAskedFor = ignored !== undefined || isIgnored(inherited, folder, true);
  return fromPatterns([...(wasAskedFor ? [] : inherited), ...readIgnoreFile(folder)], !wasAskedFor);
}

// A hook runs with these set for its own repository, which may not be the one that we ask about.
const REPOSITORY_VARIABLES = /^GIT_(?:DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|PREFIX|OBJECT_DIRECTORY)$/;

/** The untracked files and folders below `folder` that git ignores. */
function askGit(folder: string): Set<string> | undefined {
  const ignored = listFiles(folder, '--others --ignored --exclude-standard --directory');
  return ignored && new Set(ignored);
}

/** The files in the index of the repository at `root`. Undefined when git does not answer. */
export function trackedFiles(root: string): string[] | undefined {
  // During "git commit -a" or "git commit <path>", a hook is given the index that will be committed.
  const index = repositoryRoot(absolutePath('.', '.')) === root ? process.env.GIT_INDEX_FILE : undefined;
  return listFiles(root, '--cached', index ? { GIT_INDEX_FILE: index } : {});
}

/** What git writes, or undefined if it fails. */
export function runGit(
  folder: string,
  args: readonly string[],
  more: { env?: Record<string, string>; input?: string } = {},
): Buffer | undefined {
  const inherited = Object.entries(process.env).filter(([name]) => !REPOSITORY_VARIABLES.test(name));
  const env = { ...Object.fromEntries(inherited), ...more.env };
  // Git gets the folder by -C, since Windows would look for the program in the child's working directory.
  // core.fsmonitor names a program, which a repository that is being linted must not get to run.
  const { status, stdout } = spawnSync('git', ['-C', folder, '-c', 'core.fsmonitor=false', ...args], {
    env,
    input: more.input,
    maxBuffer: 2 ** 28,
  });
  return status === 0 ? stdout : undefined;
}

function listFiles(folder: string, options: string, env: Record<string, string> = {}): string[] | undefined {
  return runGit(folder, ['ls-files', '-z', ...options.split(' ')], { env })
    ?.toString()
    .split('\0')
    .flatMap((entry) => (entry === '' ? [] : absolutePath(folder, entry)));
}

function fromList(ignored: ReadonlySet<string>): GitIgnores {
  const answers: GitIgnores = {
    isGuess: false,
    ignores: (path) => ignored.has(path),
    inside: (folder, listing) => (listing.has('.git') ? gitIgnoresAt(folder) : answers),
  };
  return answers;
}

function fromPatterns(layers: readonly IgnoreLayer[], isGuess: boolean): GitIgnores {
  return {
    isGuess,
    ignores: (path, isFolder) => layers.length > 0 && isIgnored(layers, path, isFolder),
    inside(folder, listing) {
      if (listing.has('.git')) return gitIgnoresAt(folder);
      const own = listing.has('.gitignore') ? readIgnoreFile(folder) : [];
      return fromPatterns([...layersInside(layers, folder), ...own], isGuess);
    },
  };
}

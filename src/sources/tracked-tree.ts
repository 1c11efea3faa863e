import { realpathSync } from 'node:fs';
import { getOrCreate, unique } from '../collections';
import { UsageError } from '../errors';
import { DiskTree, type FileTree, type Listing, type Origin } from './file-tree';
import { repositoryRoot, trackedFiles } from './git';
import { listOrNothing } from './layout';
import { absolutePath, childPath, foldersUpFrom, nameOf, parentOf } from './paths';

/** The disk as a commit would have it: without the files that git does not track. Their content is still the working tree's. */
export class TrackedTree implements FileTree {
  /** For each repository, its tracked files and the folders above them. */
  private readonly repositories = new Map<string, Set<string>>();
  private readonly listings = new Map<string, Listing>();

  constructor(private readonly disk: DiskTree) {}

  /** Throws where git cannot say what is tracked, since taking every file for absent would pass them all. */
  requireRepository(path: string, shownPath: string): void {
    const root = repositoryRoot(realPathOf(path));
    if (root === undefined) throw new UsageError(`--tracked needs a git repository, and ${shownPath} is in none`);
    this.trackedIn(root);
  }

  list(folder: string): Listing {
    return getOrCreate(this.listings, folder, () => {
      const all = this.disk.list(folder);
      const real = realPathOf(folder);
      const root = all.size === 0 ? undefined : repositoryRoot(real);
      if (root === undefined) return new Map([...all].filter(([, kind]) => kind !== 'file'));
      const tracked = this.trackedIn(root);
      return new Map([...all].filter(([name]) => tracked.has(childPath(real, name))));
    });
  }

  hides(path: string): boolean {
    const [folder, name] = [parentOf(path), nameOf(path)];
    return listOrNothing(this.disk, folder).has(name) && !this.list(folder).has(name);
  }

  read(file: string, maxBytes: number): Buffer | undefined {
    return this.disk.read(file, maxBytes);
  }

  head(file: string): Buffer {
    return this.disk.head(file);
  }

  originOf(): Origin {
    return 'disk';
  }

  private trackedIn(root: string): Set<string> {
    return getOrCreate(this.repositories, root, () => {
      const files = trackedFiles(root);
      if (!files) throw new UsageError(`--tracked needs git, which did not list the files of ${root}`);
      return new Set([...files, ...unique(files.map(parentOf)).flatMap(foldersUpFrom)]);
    });
  }
}

/** Git knows a file behind a link by its own path. */
function realPathOf(path: string): string {
  try {
    return absolutePath(realpathSync.native(path), '.');
  } catch {
    return path;
  }
}

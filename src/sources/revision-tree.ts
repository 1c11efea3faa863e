import { UsageError } from '../errors';
import { limits } from '../limits';
import { quote } from '../text/words';
import { HEAD_BYTES, MemoryTree } from './file-tree';
import { runGit } from './git';
import { absolutePath, parentOf } from './paths';

interface Blob {
  id: string;
  size: number;
}

/** The files of one commit, read from git with no checkout. Links and submodules are left out. */
export class RevisionTree extends MemoryTree {
  private readonly loaded = new Map<string, Buffer>();

  private constructor(
    private readonly root: string,
    private readonly blobs: ReadonlyMap<string, Blob>,
  ) {
    super(new Map(Array.from(blobs.keys(), (path) => [path, undefined])), () => 'disk');
  }

  /** Throws a UsageError where git cannot give the revision. */
  static at(root: string, ref: string): RevisionTree {
    const ask = (...args: string[]): string | undefined => runGit(root, args)?.toString();
    const isShallow = ask('rev-parse', '--is-shallow-repository')?.trim();
    if (isShallow === undefined) throw new UsageError(`--since needs git, which did not answer for ${root}`);
    // A ref that starts with a hyphen would be taken for an option.
    const commit = ref.startsWith('-') ? undefined : ask('rev-parse', '--verify', '--quiet', `${ref}^{commit}`)?.trim();
    const listing = commit && /^[\da-f]+$/.test(commit) ? ask('ls-tree', '-r', '-l', '-z', commit) : undefined;
    if (listing === undefined) {
      const hint =
        isShallow === 'true'
          ? ' This is a shallow clone, so fetch that revision first, or the whole history with "git fetch --unshallow".'
          : '';
      throw new UsageError(`git knows no commit ${quote(ref)} in this repository.${hint}`);
    }
    const blobs = new Map<string, Blob>();
    for (const entry of listing.split('\0')) {
      const [, id, size, path] = /^100\d+ blob (\w+) +(\d+)\t(.+)$/s.exec(entry) ?? [];
      if (id && path) blobs.set(absolutePath(root, path), { id, size: Number(size) });
    }
    return new RevisionTree(root, blobs);
  }

  override read(file: string, maxBytes: number): Buffer | undefined {
    const blob = this.blobs.get(file);
    if (!blob) throw new Error('it is not in that revision');
    if (blob.size > maxBytes) return undefined;
    if (!this.loaded.has(blob.id)) this.load([blob, ...this.likelyNext(file)]);
    return this.loaded.get(blob.id);
  }

  override head(file: string): Buffer {
    return this.read(file, limits.jarBytes)?.subarray(0, HEAD_BYTES) ?? Buffer.alloc(0);
  }

  /** Starting git costs more than reading a file, so the small files of the bundle come along. */
  private likelyNext(file: string): Blob[] {
    const near = `${parentOf(parentOf(file))}/`;
    const isLikely = ([path, { id, size }]: [string, Blob]): boolean =>
      path.startsWith(near) && size <= HEAD_BYTES && /\.(?:xml|js)$/.test(path) && !this.loaded.has(id);
    return [...this.blobs]
      .filter(isLikely)
      .slice(0, MAX_BATCH)
      .map(([, blob]) => blob);
  }

  private load(blobs: readonly Blob[]): void {
    const output = runGit(this.root, ['cat-file', '--batch'], { input: blobs.map(({ id }) => `${id}\n`).join('') });
    let at = 0;
    for (const { id, size } of blobs) {
      const header = `${id} blob ${size}\n`;
      if (output?.toString('latin1', at, at + header.length) !== header)
        throw new UsageError('git lacks the files of that revision. Fetch it in full first.');
      at += header.length;
      this.loaded.set(id, output.subarray(at, at + size));
      at += size + 1;
    }
  }
}

const MAX_BATCH = 2000;

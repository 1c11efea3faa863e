import { closeSync, existsSync, openSync, readdirSync, readFileSync, readSync, statSync } from 'node:fs';
import { getOrCreate } from '../collections';
import { errorCode } from '../errors';
import { childPath, nameOf, parentOf } from './paths';

export type EntryKind = 'file' | 'folder' | 'linked-folder';
export type Listing = ReadonlyMap<string, EntryKind>;

export type Origin = 'disk' | 'zip' | 'stdin';

/** The disk, a zip, or text held in memory. Listing and reading throw what cannot be read. */
export interface FileTree {
  /** Empty for a folder that does not exist. */
  list(folder: string): Listing;
  /** Undefined for a file larger than `maxBytes`. */
  read(file: string, maxBytes: number): Buffer | undefined;
  /** The first bytes of a file; empty if its content is not available. */
  head(file: string): Buffer;
  originOf(file: string): Origin;
  /** Whether the path is on disk, and kept out of the listings on purpose. */
  hides?(path: string): boolean;
  /** Caches the result of `make` for this file and purpose, until the file changes. */
  remember?<T>(file: string, purpose: string, make: () => T): T;
}

export const HEAD_BYTES = 64 * 1024;
const chunk = Buffer.allocUnsafe(HEAD_BYTES);

const MAX_LISTINGS_KEPT = 2000;

export class DiskTree implements FileTree {
  private readonly listings = new Map<string, Listing>();

  get listedFolders(): string[] {
    return [...this.listings.keys()];
  }

  /** Frees the listings of a large walk. Those that are asked for again are read anew. */
  release(): void {
    if (this.listings.size > MAX_LISTINGS_KEPT) this.listings.clear();
  }

  /** Answers from a listing where there is one, which spares a system call for each folder of a walk. */
  holds(folder: string, name: string): boolean {
    return this.listings.get(folder)?.has(name) ?? existsSync(childPath(folder, name));
  }

  list(folder: string): Listing {
    return getOrCreate(this.listings, folder, () => readListing(folder));
  }

  read(file: string, maxBytes: number): Buffer | undefined {
    const head = this.head(file);
    // Most files fit one read, which saves asking for their size.
    if (head.length < chunk.length) return head;
    return statSync(file).size > maxBytes ? undefined : readFileSync(file);
  }

  head(file: string): Buffer {
    const descriptor = openSync(file, 'r');
    try {
      return Buffer.from(chunk.subarray(0, readSync(descriptor, chunk, 0, chunk.length, null)));
    } finally {
      closeSync(descriptor);
    }
  }

  originOf(): Origin {
    return 'disk';
  }
}

function readListing(folder: string): Listing {
  const listing = new Map<string, EntryKind>();
  try {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const kind = kindOf(entry) ?? linkKind(childPath(folder, entry.name));
      if (kind) listing.set(entry.name, kind);
    }
  } catch (error) {
    if (errorCode(error) !== 'ENOENT' && errorCode(error) !== 'ENOTDIR') throw error;
  }
  return listing;
}

/** Pipes and devices are left out, since reading one may never end. */
function kindOf(entry: { isFile(): boolean; isDirectory(): boolean }): EntryKind | undefined {
  if (entry.isFile()) return 'file';
  return entry.isDirectory() ? 'folder' : undefined;
}

function linkKind(link: string): EntryKind | undefined {
  try {
    const kind = kindOf(statSync(link));
    return kind === 'folder' ? 'linked-folder' : kind;
  } catch {
    // A broken link counts as a file, so that reading it reports the cause.
    return 'file';
  }
}

/** Files held in memory, laid over `base` when there is one. */
export class MemoryTree implements FileTree {
  private readonly listings = new Map<string, Map<string, EntryKind>>();
  private readonly merged = new Map<string, Listing>();

  /** A file whose content is undefined is known by name only. A path that ends in a slash is a folder. */
  constructor(
    private readonly contents: ReadonlyMap<string, Buffer | undefined>,
    readonly originOf: (file: string) => Origin,
    private readonly base?: FileTree,
  ) {
    for (const path of contents.keys()) {
      const file = path.replace(/\/$/, '');
      for (let entry = file, folder = parentOf(file); folder !== entry; entry = folder, folder = parentOf(folder)) {
        const isNew = !this.listings.has(folder);
        getOrCreate(this.listings, folder, () => new Map<string, EntryKind>()).set(
          nameOf(entry),
          entry === path ? 'file' : 'folder',
        );
        if (!isNew) break;
      }
    }
  }

  list(folder: string): Listing {
    return getOrCreate(
      this.merged,
      folder,
      () => new Map([...(this.listings.get(folder) ?? []), ...(this.base?.list(folder) ?? [])]),
    );
  }

  read(file: string, maxBytes: number): Buffer | undefined {
    if (!this.contents.has(file)) return this.base?.read(file, maxBytes);
    const bytes = this.contents.get(file);
    return bytes && bytes.length <= maxBytes ? bytes : undefined;
  }

  hides(path: string): boolean {
    return !this.contents.has(path) && this.base?.hides?.(path) === true;
  }

  head(file: string): Buffer {
    const bytes = this.contents.has(file) ? this.contents.get(file)?.subarray(0, chunk.length) : this.base?.head(file);
    return bytes ?? Buffer.alloc(0);
  }
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

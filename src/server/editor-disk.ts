// The disk as the editor sees it, for one run: unsaved buffers lie over the files, and what has not changed is not parsed again.
import { existsSync, statSync } from 'node:fs';
import { getOrCreate } from '../collections';
import { bytesOfText } from '../sources/decode';
import { DiskTree, HEAD_BYTES, MemoryTree, type Listing } from '../sources/file-tree';
import { Buffers } from './buffers';

export type FileCache = Map<string, { version: unknown; value: unknown }>;

/** Changes whenever the file or the folder's list of entries does. */
function stampOf(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : 'absent';
  } catch {
    return 'unreadable';
  }
}

export function hasChanged(stamps: ReadonlyMap<string, string>): boolean {
  for (const [path, stamp] of stamps) if (stampOf(path) !== stamp) return true;
  return false;
}

export class EditorDisk extends DiskTree {
  /** The stamp of each file and folder that the run read, taken before it was read. */
  readonly stamps = new Map<string, string>();
  /** The parsed files, for the next run to reuse. */
  readonly cache: FileCache = new Map();
  private readonly texts = new Map<string, string>();
  private readonly unsaved: MemoryTree;
  private readonly merged = new Map<string, Listing>();

  /** `replaced` gives texts to use in place of both buffer and file. */
  constructor(
    buffers: Buffers,
    private readonly earlier: FileCache = new Map(),
    replaced: ReadonlyMap<string, string> = new Map(),
  ) {
    super();
    for (const [path, { text, wasOnDisk }] of buffers.byPath)
      if (!wasOnDisk || existsSync(path)) this.texts.set(path, text);
    for (const [path, text] of replaced) this.texts.set(path, text);
    this.unsaved = new MemoryTree(new Map(Array.from(this.texts.keys(), (path) => [path, undefined])), () => 'disk');
  }

  note(path: string): string {
    return getOrCreate(this.stamps, path, stampOf);
  }

  override holds(folder: string, name: string): boolean {
    this.note(folder);
    return super.holds(folder, name);
  }

  override list(folder: string): Listing {
    this.note(folder);
    return getOrCreate(this.merged, folder, () => new Map([...super.list(folder), ...this.unsaved.list(folder)]));
  }

  override read(file: string, maxBytes: number): Buffer | undefined {
    const bytes = this.bytesOfBuffer(file);
    if (!bytes) return super.read(file, maxBytes);
    return bytes.length > maxBytes ? undefined : bytes;
  }

  override head(file: string): Buffer {
    return this.bytesOfBuffer(file)?.subarray(0, HEAD_BYTES) ?? super.head(file);
  }

  remember<T>(file: string, purpose: string, make: () => T): T {
    const stamp = this.note(file);
    const version = this.texts.get(file) ?? stamp;
    const key = `${purpose} ${file}`;
    const known = this.cache.get(key) ?? this.earlier.get(key);
    const entry = known?.version === version ? known : { version, value: make() };
    this.cache.set(key, entry);
    return entry.value as T;
  }

  private bytesOfBuffer(file: string): Buffer | undefined {
    this.note(file);
    const text = this.texts.get(file);
    return text === undefined ? undefined : bytesOfText(text);
  }
}

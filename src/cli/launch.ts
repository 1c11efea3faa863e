// Starts the command line from V8's compiled form, since compiling it takes longer than linting a bundle.
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';
import zlib from 'node:zlib';
import type * as Cli from './main';

const CHECKSUM_BYTES = 4;

// zlib has had checksums since Node 20.15. Without them the cache cannot be trusted, and is not used.
const canVerify = 'crc32' in zlib;

/** V8 trusts the cache to come from the same build of Node, so its name holds the version and the binary's size. */
function cachePath(file: string): string {
  return file.replace(/js$/, `${process.version}-${statSync(process.execPath).size}.cache`);
}

/** V8 checks only the source's length, and crashes on a damaged cache, so one checksum covers both. */
function checksumOf(source: Buffer, compiled: Buffer): number {
  return zlib.crc32(compiled, zlib.crc32(source));
}

function readCache(file: string, source: Buffer): Buffer | undefined {
  try {
    const stored = readFileSync(cachePath(file));
    const compiled = stored.subarray(0, -CHECKSUM_BYTES);
    return canVerify && stored.readUInt32LE(compiled.length) === checksumOf(source, compiled) ? compiled : undefined;
  } catch {
    return undefined;
  }
}

const loaded = new Map<string, { script: Script; exports: unknown }>();

/** A `require` that uses the cache for the package's own files. */
function load(name: string): unknown {
  if (!name.startsWith('./')) return module.require(name);
  const known = loaded.get(name);
  if (known) return known.exports;
  const file = join(__dirname, name);
  const source = readFileSync(file);
  const wrapped = `(function (module, exports, require, __dirname) {${source.toString()}\n})`;
  const script = new Script(wrapped, { filename: file, cachedData: readCache(file, source) });
  const entry = { script, exports: {} };
  (script.runInThisContext() as (...scope: unknown[]) => void)(entry, entry.exports, load, dirname(file));
  loaded.set(name, entry);
  return entry.exports;
}

export function launch(argv: readonly string[]): Promise<void> {
  return (load('./cli.js') as typeof Cli).main(argv);
}

/** Called by the build, to store the compiled form. */
export async function writeCodeCache(warmUpArgv: readonly string[]): Promise<void> {
  if (!canVerify) return;
  await launch(warmUpArgv);
  process.exitCode = 0;
  for (const [name, { script }] of loaded) {
    const file = join(__dirname, name);
    const compiled = script.createCachedData();
    const checksum = Buffer.alloc(CHECKSUM_BYTES);
    checksum.writeUInt32LE(checksumOf(readFileSync(file), compiled));
    writeFileSync(cachePath(file), Buffer.concat([compiled, checksum]));
  }
}

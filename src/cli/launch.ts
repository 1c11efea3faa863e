import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import type * as Cli from './main';

// Compiling the bundled command line takes longer than linting a bundle, so the build stores V8's compiled form.
// V8 trusts that form to come from the same build of Node, so its name holds the version and the binary's size.
// Under any other Node there is no such file, and the source is compiled as usual.
const SOURCE = join(__dirname, 'cli.js');

function cachePath(): string {
  return join(__dirname, `cli.${process.version}-${statSync(process.execPath).size}.cache`);
}

function readCache(): Buffer | undefined {
  try {
    return readFileSync(cachePath());
  } catch {
    return undefined;
  }
}

function load(): { script: Script; cli: typeof Cli } {
  const wrapped = `(function (module, exports, require) {${readFileSync(SOURCE, 'utf8')}\n})`;
  const script = new Script(wrapped, { filename: SOURCE, cachedData: readCache() });
  const loaded = { exports: {} };
  (script.runInThisContext() as (...scope: unknown[]) => void)(loaded, loaded.exports, require);
  return { script, cli: loaded.exports as typeof Cli };
}

export function launch(argv: readonly string[]): Promise<void> {
  return load().cli.main(argv);
}

/** For the build. */
export async function writeCodeCache(warmUpArgv: readonly string[]): Promise<void> {
  const { script, cli } = load();
  await cli.main(warmUpArgv);
  process.exitCode = 0;
  writeFileSync(cachePath(), script.createCachedData());
}

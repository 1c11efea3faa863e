// Bundles the source and its libraries into dist/, arranged so that a run loads only what it uses.
import fs from 'node:fs';
import esbuild from 'esbuild';
import { repackLibxml2 } from './libxml2-wasm.mjs';

/** Each of these gets a file of its own. The source imports them with `import()`. */
const AWAITED_PACKAGES = ['diff', 'picomatch', 'yauzl'];

/** These are loaded when one of the names is first read, since their callers cannot await. */
const DEFERRED_PACKAGES = {
  xpath: ['parse'],
  acorn: ['Parser'],
  'eslint-scope': ['analyze'],
  fflate: ['unzipSync'],
  yaml: ['parseDocument', 'isAlias', 'isCollection', 'isNode', 'isPair'],
  'jsonc-parser': ['parse', 'printParseErrorCode'],
  saxes: ['SaxesParser'],
};

const SHARED_OPTIONS = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  mainFields: ['module', 'main'],
  minify: true,
  metafile: true,
  logLevel: 'warning',
};

const oneOf = (names) => new RegExp(`^(?:${names.join('|')})$`);
const fileNameOf = (name) => name.replace(/^@.*\//, '');
const vendorPackages = [...AWAITED_PACKAGES, ...Object.keys(DEFERRED_PACKAGES)];

const loadLazily = {
  name: 'load-lazily',
  setup(build) {
    const deferred = oneOf(Object.keys(DEFERRED_PACKAGES));
    build.onResolve({ filter: deferred, namespace: 'file' }, ({ path }) => ({ path, namespace: 'deferred' }));
    build.onLoad({ filter: /./, namespace: 'deferred' }, ({ path }) => ({
      contents: DEFERRED_PACKAGES[path]
        .map(
          (name) =>
            `Object.defineProperty(exports, '${name}', { enumerable: true, get: () => require('${path}').${name} });`,
        )
        .join(''),
    }));
    build.onResolve({ filter: oneOf([...vendorPackages, 'libxml2-wasm']) }, ({ path }) => ({
      path: `./vendor/${fileNameOf(path)}.js`,
      external: true,
    }));
    build.onResolve({ filter: /\/server\/main$/ }, () => ({ path: './server.js', external: true }));
    // commander loads child_process at once, though only a walk in a git repository needs it.
    build.onResolve({ filter: /^node:child_process$/, namespace: 'file' }, ({ path }) => ({ path, namespace: 'lazy' }));
    build.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: `exports.spawnSync = (...args) => require('${path}').spawnSync(...args);`,
    }));
  },
};

/** V8 reads JSON sooner than it does the same data as code. */
const keepJsonAsText = {
  name: 'keep-json-as-text',
  setup(build) {
    build.onLoad({ filter: /[\\/]src[\\/].*\.json$/ }, ({ path }) => {
      const text = JSON.stringify(JSON.parse(fs.readFileSync(path, 'utf8')));
      return { contents: `export default JSON.parse(${JSON.stringify(text)});`, loader: 'js' };
    });
  },
};

/** Returns the files that went in. */
export async function bundle() {
  const results = await Promise.all([
    esbuild.build({
      ...SHARED_OPTIONS,
      entryPoints: {
        cli: 'src/cli/main.ts',
        index: 'src/index.ts',
        launch: 'src/cli/launch.ts',
        server: 'src/server/main.ts',
      },
      outdir: 'dist',
      external: ['libxmljs2'],
      // Code from V8's cache cannot call import().
      supported: { 'dynamic-import': false },
      plugins: [loadLazily, keepJsonAsText],
    }),
    esbuild.build({
      ...SHARED_OPTIONS,
      entryPoints: Object.fromEntries(vendorPackages.map((name) => [fileNameOf(name), name])),
      outdir: 'dist/vendor',
    }),
    repackLibxml2('dist/vendor', SHARED_OPTIONS),
  ]);
  for (const file of ['dist/cli.js', 'dist/server.js', 'dist/vendor/acorn.js']) escapeToAscii(file);
  return results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
}

/** esbuild leaves regex literals as they are, and one wide character doubles the size of the source in memory. */
function escapeToAscii(file) {
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(/[\x80-\uffff]/g, escape));
}

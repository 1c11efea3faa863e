// Builds dist/: the command line, the library with its types, and the licences of what is bundled into them.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import Ajv from 'ajv';
import standaloneCode from 'ajv/dist/standalone/index.js';
import { bundle } from './build/bundle.mjs';
import { licencesOf } from './build/licences.mjs';
import { writeVocabulary } from './build/vocabulary.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const require = createRequire(import.meta.url);
const readJson = (file) => JSON.parse(fs.readFileSync(file, 'utf8'));

function compileValidators() {
  const ajv = new Ajv({ code: { source: true }, allErrors: true, verbose: true, strictTuples: false });
  ajv.addSchema(readJson('schemas/config.schema.json'), 'config');
  ajv.addSchema(readJson('schemas/baseline.schema.json'), 'baseline');
  fs.mkdirSync('build', { recursive: true });
  fs.writeFileSync(
    'build/validators.js',
    standaloneCode(ajv, { validateConfig: 'config', validateBaseline: 'baseline' }),
  );
}

/** Lints the fixtures first, so that the cache holds the functions that a run calls. */
function writeCodeCache() {
  const warmUp = "require('./dist/launch.js').writeCodeCache(['node', 'policy-lint', 'fixtures', '--no-baseline'])";
  execFileSync(process.execPath, ['-e', warmUp], {
    stdio: ['ignore', 'ignore', 'inherit'],
    env: { ...process.env, POLICY_LINT_XSD_ENGINE: 'wasm' },
  });
}

function writeTypes() {
  const options = [
    '--noEmit',
    'false',
    '--declaration',
    '--emitDeclarationOnly',
    '--noCheck',
    '--outDir',
    'build/types',
  ];
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), ...options], { stdio: 'inherit' });
  for (const name of ['index.d.ts', 'types.d.ts']) fs.cpSync(`build/types/src/${name}`, `dist/types/${name}`);
}

function fingerprintOfInputs() {
  const below = (folder) => fs.readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`);
  const files = [
    ...below('src'),
    ...below('schemas'),
    'scripts/build.mjs',
    ...below('scripts/build'),
    'package.json',
    'package-lock.json',
    'tsconfig.json',
  ];
  const hash = createHash('sha256').update(process.version);
  for (const file of files.filter((name) => fs.statSync(name, { throwIfNoEntry: false })?.isFile()))
    hash.update(file).update(fs.readFileSync(file));
  return hash.digest('hex');
}

// npx runs this each time it is called inside a checkout, so an unchanged tree is not built again.
const STAMP = 'build/inputs.sha256';
const fingerprint = fingerprintOfInputs();
if (!fs.existsSync('dist/launch.js') || !fs.existsSync(STAMP) || fs.readFileSync(STAMP, 'utf8') !== fingerprint) {
  for (const stale of ['dist', STAMP]) fs.rmSync(stale, { recursive: true, force: true });
  compileValidators();
  writeVocabulary('build');
  fs.writeFileSync('dist/THIRD-PARTY-LICENSES.txt', licencesOf(await bundle()));
  fs.copyFileSync('build/vocabulary.jsonl', 'dist/vocabulary.jsonl');
  writeTypes();
  writeCodeCache();
  fs.writeFileSync(STAMP, fingerprint);
}

// Usage: node scripts/check-corpus.mjs <corpus folder>
// Fails unless the corpus gives exactly the errors in corpus-errors.json, each of which was read in its file.
import fs from 'node:fs';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const { lintPaths } = require('../dist/index.js');

const [corpus] = process.argv.slice(2);
if (!corpus || !fs.existsSync(corpus)) {
  console.error('Usage: node scripts/check-corpus.mjs <corpus folder>');
  process.exit(2);
}

const { findings, summary, problems } = await lintPaths('.', { cwd: corpus, config: {} });
const found = findings
  .filter(({ severity }) => severity === 'error')
  .map(({ file, line, column, rule }) => `${file}:${line}:${column} ${rule}`);
const confirmed = require('./corpus-errors.json').groups.flatMap(({ errors }) => errors);
const mismatches = [
  ...problems,
  ...found.filter((error) => !confirmed.includes(error)).map((error) => `not confirmed: ${error}`),
  ...confirmed.filter((error) => !found.includes(error)).map((error) => `no longer found: ${error}`),
];

for (const rule of new Set(findings.map((finding) => finding.rule).sort())) {
  console.log(`${String(findings.filter((finding) => finding.rule === rule).length).padStart(4)}  ${rule}`);
}
console.log(
  `${summary.errors} errors and ${summary.warnings} warnings in ${summary.files} files of ${summary.bundles} bundles.`,
);
for (const mismatch of mismatches) console.error(mismatch);
process.exitCode = mismatches.length > 0 ? 1 : 0;

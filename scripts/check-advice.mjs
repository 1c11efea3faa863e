// Usage: node scripts/check-advice.mjs <folder>
// Follows each suggestion and each list of edits, one at a time and in memory, and fails if that brings a new finding.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { adviceOf, findingsBroughtBy } from './advice.mjs';

const library = createRequire(import.meta.url)('../dist/index.js');

const [cwd, ...rest] = process.argv.slice(2);
if (!cwd || rest.length > 0 || !fs.existsSync(cwd)) {
  console.error('Usage: node scripts/check-advice.mjs <folder>');
  process.exit(2);
}

const options = { cwd, config: { rules: { 'harmless-mistake': 'warning' } } };
const advised = (await library.lintPaths('.', options)).findings.filter(adviceOf);
let harmful = 0;
for (const finding of advised) {
  const text = fs.readFileSync(path.join(cwd, finding.file), 'utf8');
  const brought = await findingsBroughtBy(library, finding, text, { cwd, config: {} });
  if (brought.length === 0) continue;
  harmful++;
  console.log(`${finding.file}:${finding.line} ${finding.rule}: ${finding.message}`);
  for (const { line, rule, message } of brought) console.log(`  brings ${line} ${rule}: ${message}`);
}
console.log(`${harmful} of ${advised.length} pieces of advice bring a new finding.`);
process.exitCode = harmful > 0 ? 1 : 0;

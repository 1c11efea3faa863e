// Times whole processes, and prints ratios from this one run. docs/performance.md gives the method.
import { spawn, spawnSync } from 'node:child_process';

import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { measureEditor } from './bench/editor.mjs';
import { ABSURD_BUNDLES, GROWING_INPUTS, writeBundle } from './bench/inputs.mjs';

const here = (file) => fileURLToPath(new URL(file, import.meta.url));
const resolve = (given) => given && path.resolve(process.env.INIT_CWD ?? '.', given);
const { values, positionals } = parseArgs({ allowPositionals: true, options: { beside: { type: 'string' } } });
const [corpus, apigeelintPath, field] = positionals.map(resolve);
const otherRelease = resolve(values.beside);
if (!corpus || ![corpus, apigeelintPath, field, otherRelease].filter(Boolean).every(fs.existsSync)) {
  console.error(
    'Usage: npm run bench -- <corpus folder> [<installed apigeelint> [<folder of whole repositories>]] [--beside <built clone of another release>]',
  );
  process.exit(2);
}

// Loading extra certificates slows every start alike, which would flatter the ratios.
delete process.env.NODE_EXTRA_CA_CERTS;

const CLI = here('../bin/policy-lint.js');
const rulesOf = (cli) => JSON.parse(runNode([cli, 'rules', '--format', 'json']).stdout).rules;
const setTo = (level, rules) => rules.flatMap(({ id }) => ['--rule', `${id}=${level}`]);
const allRulesOf = (cli) =>
  setTo(
    'warning',
    rulesOf(cli).filter(({ defaultLevel }) => defaultLevel === 'off'),
  );
const ALL_RULES = allRulesOf(CLI);
const NO_RULES = setTo('off', rulesOf(CLI));
const policyLint = (folder, rules = ALL_RULES) => [CLI, folder, ...rules];
const OTHER_CLI = otherRelease && path.join(otherRelease, 'bin/policy-lint.js');
const other = (folder) => OTHER_CLI && [OTHER_CLI, folder, ...allRulesOf(OTHER_CLI)];
const apigeelint = (bundle) => {
  const script = fs.statSync(apigeelintPath).isDirectory() ? path.join(apigeelintPath, 'cli.js') : apigeelintPath;
  return [script, '-s', bundle, '-e', 'PO025,PO013'];
};

function runNode(args) {
  const result = spawnSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 2 ** 28, timeout: 60_000 });
  // Exit 1 means findings. Anything else would make a crash look fast.
  if (result.status !== 0 && result.status !== 1) throw new Error(`node ${args.join(' ')} failed: ${result.stderr}`);
  return result;
}

/** The milliseconds of each run of each command that is given. They take turns, so that drift hits all alike. */
function sample(rounds, commands) {
  const samples = commands.map(() => []);
  for (let round = 0; round <= rounds; round++) {
    commands.forEach((args, index) => {
      if (!args) return;
      const start = performance.now();
      runNode(args);
      if (round > 0) samples[index].push(performance.now() - start);
    });
  }
  return samples;
}

const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];
const medians = (rounds, ...commands) => sample(rounds, commands).map(median);

function peakMegabytes(args) {
  return Number(
    runNode(['--require', here('bench/peak-memory.cjs'), ...args])
      .stderr.trim()
      .split('\n')
      .at(-1),
  );
}

/** The milliseconds that all the runs of apigeelint take, and its findings. */
async function runTwoAtATime(commands) {
  const start = performance.now();
  const outputs = [];
  const worker = async () => {
    while (commands.length > 0)
      outputs.push(await text(spawn(process.execPath, commands.pop(), { stdio: ['ignore', 'pipe', 'ignore'] }).stdout));
  };
  await Promise.all([worker(), worker()]);
  return [performance.now() - start, outputs.join('').match(/"ruleId"/g)?.length ?? 0];
}

const ms = (time) => `${Math.round(time)} ms`;
const ratio = (a, b) => `${(a / b).toFixed(2)} x`;
const row = (work, figures, target = '') =>
  console.log(`${work.padEnd(44)}${figures.padEnd(48)}${target && `target: ${target}`}`.trimEnd());

const besideRow = (theirs, ours) => theirs && row('  the other release', `${ms(theirs)}, ${ratio(theirs, ours)} ours`);

const entries = fs
  .readdirSync(corpus, { recursive: true })
  .map((entry) => path.join(corpus, entry))
  .sort();
const bundles = entries.filter((entry) => ['apiproxy', 'sharedflowbundle'].includes(path.basename(entry)));
const tokenPolicy = entries.find(
  (entry) => /apiproxy.policies.*\.xml$/.test(entry) && fs.readFileSync(entry, 'utf8').includes('<SetOAuthV2Info'),
);
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'policy-lint-bench-'));

try {
  console.log(
    `Node ${process.version}, ${os.availableParallelism()} cores, ${os.cpus()[0].model}, engine: ${process.env.POLICY_LINT_XSD_ENGINE ?? 'default'}\n`,
  );
  const single = [
    ['example bundle', here('../fixtures/broken/apiproxy')],
    ...(tokenPolicy ? [['corpus bundle', path.dirname(path.dirname(tokenPolicy))]] : []),
  ];
  for (const [name, bundle] of single) {
    const files = fs.readdirSync(bundle, { recursive: true }).filter((file) => file.endsWith('.xml')).length;
    const [bare, ours, theirs, earlier] = medians(
      31,
      ['-e', '0'],
      policyLint(bundle),
      apigeelintPath && apigeelint(bundle),
      other(bundle),
    );
    row(`One ${name}, ${files} files`, `${ms(ours)}, ${ratio(ours, bare)} node -e 0 (${ms(bare)})`);
    if (theirs) row('  apigeelint', `${ms(theirs)}, ${ratio(theirs, ours)} ours`, '2.3 x');
    besideRow(earlier, ours);
  }

  const edited = bundles.find((bundle) => /identity-service-api.proxies.live/.test(bundle));
  if (edited) {
    const { diagnostics, completions, memory } = await measureEditor(edited);
    const [once] = apigeelintPath ? medians(5, apigeelint(edited)) : [];
    const versus = (times) =>
      `${ms(median(times))}${once ? `, 1/${Math.round(once / median(times))} of apigeelint (${ms(once)})` : ''}`;
    row('From an edit to its diagnostics', versus(diagnostics), '1/25');
    row('From an edit to its completion', versus(completions), '1/25');
    row('  memory after each 1,000 edits', `${memory.join(', ')} MB`, 'flat');
  }

  // Half of our runs come before apigeelint's and half after, since the machine's speed drifts.
  const onCorpus = [
    [here('bench/sax-only.cjs'), corpus],
    policyLint(corpus, NO_RULES),
    policyLint(corpus),
    [CLI, 'routes', corpus],
    other(corpus),
  ];
  const before = sample(5, onCorpus);
  const [theirs, findings] = apigeelintPath ? await runTwoAtATime(bundles.map(apigeelint)) : [];
  const [sax, bare, whole, routes, earlier] = sample(6, onCorpus).map((after, index) =>
    median([...before[index], ...after]),
  );
  row(`The corpus, ${bundles.length} bundles`, `${ms(whole)}, ${ratio(whole, sax)} SAX alone (${ms(sax)})`);
  row('  with every rule off', ms(bare));
  row('  routes', `${ms(routes)}, ${ratio(routes, whole)} linting it`, 'at most 2 x');
  besideRow(earlier, whole);
  if (theirs)
    row(
      '  apigeelint, two at a time',
      `${ms(theirs)}, ${Math.round(theirs / whole)} x ours, ${findings} findings`,
      '45 x',
    );

  if (field)
    row(
      'Whole repositories, with real scripts',
      `${ms(medians(3, policyLint(field))[0])}, ${peakMegabytes(policyLint(field))} MB`,
    );

  const copies = path.join(scratch, 'copies');
  for (const entry of entries.filter((file) => fs.statSync(file).isFile())) {
    for (let copy = 0; copy < 10; copy++) {
      const destination = path.join(copies, String(copy), path.relative(corpus, entry));
      fs.mkdirSync(path.dirname(destination), { recursive: true });
      fs.writeFileSync(destination, fs.readFileSync(entry));
    }
  }
  const tenfold = [
    ['Ten copies of the corpus', path.join(copies, '0'), copies],
    ...Object.entries(GROWING_INPUTS).map(([name, writeAt], index) => [
      name,
      ...[1, 10].map((scale) => writeAt(path.join(scratch, `grown-${index}-${scale}`), scale)),
    ]),
  ];
  for (const [name, tenth, full] of tenfold) {
    const [small, large] = medians(3, policyLint(tenth), policyLint(full));
    row(
      name,
      `${ms(large)}, ${ratio(large, small)} a tenth of it, ${peakMegabytes(policyLint(full))} MB`,
      '10 x, 300 MB',
    );
  }
  for (const [name, make] of Object.entries(ABSURD_BUNDLES)) {
    const folder = writeBundle(fs.mkdtempSync(path.join(scratch, 'absurd-')), make());
    const start = performance.now();
    const megabytes = peakMegabytes(['--max-old-space-size=512', ...policyLint(folder)]);
    row(name, `${ms(performance.now() - start)}, ${megabytes} MB`);
  }
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}

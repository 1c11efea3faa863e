// Rewrites what is made from the rules: the rule reference and the rule ids in the configuration schema.
// With --check it writes nothing, and exits 1 if any of them is out of date.
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import esbuild from 'esbuild';
import prettier from 'prettier';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

await esbuild.build({
  stdin: {
    contents:
      "export * from './src/rules/index'; export * from './src/rules/categories'; export * from './src/report/rule-help';",
    resolveDir: '.',
  },
  bundle: true,
  mainFields: ['module', 'main'],
  platform: 'node',
  format: 'cjs',
  outfile: 'build/rules.cjs',
});
const { rules, CATEGORIES, categoriesOf, ruleAsMarkdown, escapeMarkdown } = (await import('../build/rules.cjs'))
  .default;

const NOTICE = '<!-- Made from src/rules/ by `npm run generate`. Edit the rules, not this page. -->\n';
const SUBJECTS = {
  files: 'Files',
  policies: 'Policies',
  oauth: 'SetOAuthV2Info',
  endpoints: 'Endpoints',
  conditions: 'Conditions',
  faults: 'Faults',
  variables: 'Variables and templates',
  scripts: 'Scripts',
  security: 'Security and antipatterns',
  project: 'Build and environment files',
  conventions: "A team's conventions",
};

const rulesOf = (subject) => rules.filter(({ id }) => fs.existsSync(`src/rules/${subject}/${id}.ts`));

function indexPage() {
  const table = (subject) => [
    '| Rule | Default | Category | Fix | Reports |\n|---|---|---|---|---|',
    ...rulesOf(subject).map(
      (rule) =>
        `| [${rule.id}](rules/${subject}.md#${rule.id}) | ${rule.defaultLevel} | ${categoriesOf(rule).join(', ')} | ${rule.fixes ? 'yes' : ''} | ${escapeMarkdown(rule.docs.summary)} |`,
    ),
  ];
  return [
    `${NOTICE}\n# Rules\n`,
    'A finding that is not [certain](../README.md#what-it-finds) is a warning, even from a rule whose level is error.\n',
    'Each finding has one [category](configuration.md#categories). Where a rule lists several, the first is the usual one.\n',

    ...Object.entries(SUBJECTS).map(([subject, title]) => `## ${title}\n\n${table(subject).join('\n')}\n`),
  ].join('\n');
}

function subjectPage(subject) {
  return [
    `${NOTICE}\n# Rules: ${SUBJECTS[subject]}\n`,
    'Paths in the examples are inside `apiproxy/`. A right example shows only the files that change. [All rules](../rules.md)\n',
    ...rulesOf(subject).map((rule) => `## ${rule.id}\n\n${ruleAsMarkdown(rule)}`),
  ].join('\n');
}

function apigeelintPage() {
  const { rules: theirs, style, flags, formats } = JSON.parse(fs.readFileSync('src/config/apigeelint.json', 'utf8'));
  const table = (heads, rows) =>
    [heads, heads.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |\n`).join('');
  const ruleRows = Object.entries(theirs).map(([id, { subject, rules: ours, note = '' }]) => [
    id,
    subject,
    ours.map((each) => `\`${each}\``).join(', ') || 'None',
    note,
  ]);
  return [
    `${NOTICE}\n# Coming from apigeelint\n`,
    '`policy-lint init` carries over the profile and exclusions of an `.apigeelintrc` in the working folder. An exclusion\n' +
      'switches our matching rule off, unless that rule finds much else; `init` names those.\n',
    '`<!-- apigeelint disable=BN005 -->` silences the rules listed below for that id, in the element that follows it. Before\n' +
      "the root's first child, it covers the file. `policy-lint explain BN005` prints a row of the table.\n",
    'Bad usage and an unreadable path exit 2, where apigeelint exits 1.\n',
    `## Flags\n\n${table(['apigeelint', 'policy-lint'], flags)}`,
    `## Formats\n\n${table(['apigeelint', 'policy-lint'], formats)}`,
    `## Rules\n\nAs of apigeelint 2.85.1.\n\n${table(['Id', 'Subject', 'Our rules', 'Difference'], ruleRows)}`,
    `Left out as matters of style: ${style.join(', ')}.\n`,
  ].join('\n');
}

async function configSchema(file) {
  const schema = JSON.parse(fs.readFileSync(file, 'utf8'));
  schema.properties.rules.propertyNames.enum = [...rules.map(({ id }) => id), ...Object.keys(CATEGORIES)];
  return prettier.format(JSON.stringify(schema), { ...(await prettier.resolveConfig(file)), parser: 'json' });
}

for (const [file, make] of [
  ['docs/rules.md', indexPage],
  ['docs/apigeelint.md', apigeelintPage],
  ...Object.keys(SUBJECTS).map((subject) => [`docs/rules/${subject}.md`, () => subjectPage(subject)]),
  ['schemas/config.schema.json', configSchema],
]) {
  const content = await make(file);
  if (!process.argv.includes('--check')) fs.writeFileSync(file, content);
  else if (fs.readFileSync(file, 'utf8') !== content) {
    console.error(`${file} is out of date. Run npm run generate.`);
    process.exitCode = 1;
  }
}

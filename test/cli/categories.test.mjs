import fs from 'node:fs';
import path from 'node:path';
import { lint } from '../support/lint.mjs';
import { project, read, ROOT, run, runJson, write } from '../support/project.mjs';
import {
  bundle,
  connecting,
  policy,
  policyWith,
  preFlow,
  proxy,
  RESERVED,
  rule,
  rules,
  settingPayload,
  step,
  verifying,
} from '../support/xml.mjs';

const editing = (name, body) => policyWith('AssignMessage', body, name);
const STRAY = '<Colour>red</Colour>';
const TYPO = '<Set><Verbs>GET</Verbs></Set>';
const shop = (root = 'apiproxy', edit = STRAY + TYPO) =>
  bundle({
    root,
    policies: [editing('A-Spare', ''), editing('B-Spare', ''), editing('Edit', edit), RESERVED],
    proxy: proxy(preFlow(step('Edit'), step('Tag'))),
  });
const sorted = async (input, options) =>
  (await lint(input, options)).map(({ rule, category }) => `${category} ${rule}`);
const graded = async (options) =>
  (await lint(shop(), options)).map(({ severity, category, rule }) => `${severity} ${category} ${rule}`);

describe('a message overrides the category of its rule', () => {
  test.each([
    ['tidy-up ignored-element', editing('P', STRAY)],
    ['tidy-up ignored-element', settingPayload('colour="red"', 'a')],
    ['tidy-up ignored-element', verifying('<UserName>request.formparam.user</UserName>')],
    ['behaviour ignored-element', editing('P', TYPO)],
    ['behaviour ignored-element', editing('P', '<Set><Headers><Header name="a" ref="request.verb"/></Headers></Set>')],
    ['security ignored-element', verifying('<Scopes>read</Scopes>')],
    ['security ignored-element', connecting('<URL>https://example.com</URL><TrustStore>a</TrustStore>')],
    ['security ignored-element', policyWith('XMLThreatProtection', '<ElementDepth>5</ElementDepth>')],
    ['deployment doubtful-value', editing('P', '<AssignTo createNew="new">a</AssignTo>')],
    ['behaviour doubtful-value', settingPayload('contentType="applcation/json"', '{}')],
  ])('%s: %s', async (expected, xml) => {
    expect(await sorted(xml)).toEqual([expected]);
  });

  test.each([
    ['tidy-up', 'fault.name = "QuotaViolation"'],
    ['behaviour', 'fault.name = "InvalidApiKey"'],
    [
      'tidy-up',
      'fault.name = "InvalidApiKey" or fault.name = "FailedToResolveAPIKey" or fault.name = "SpikeArrestViolation"',
    ],
  ])('%s for the dead test in %s', async (category, when) => {
    const files = bundle({
      policies: [policy('VerifyAPIKey', 'Key', 'continueOnError="true"'), policy('SpikeArrest', 'Smooth')],
      proxy: proxy(preFlow(step('Key'), step('Smooth')), rules(rule('r', when))),
    });
    expect(await sorted(files, { off: ['unchecked-auth-failure'] })).toEqual([`${category} unraisable-fault`]);
  });

  test('only with one that the rule declares', () => {
    const declared = runJson(ROOT, ['rules']).rules.flatMap(({ id, category, otherCategories }) =>
      [category, ...otherCategories].map((each) => `${each} ${id}`),
    );
    const inFixtures = runJson(ROOT, ['fixtures', '--rule', 'harmless-mistake=warning']).findings;
    const inData = fs
      .readdirSync(path.join(ROOT, 'schemas/constraints'))
      .flatMap((name) => JSON.parse(read(ROOT, `schemas/constraints/${name}`)).constraints)
      .filter(({ category }) => category);
    const used = [...inFixtures, ...inData].map(({ rule = 'doubtful-value', category }) => `${category} ${rule}`);
    expect(used).toContain('tidy-up ignored-element');
    expect(used.filter((each) => !declared.includes(each))).toEqual([]);
  });
});

test('SARIF, rules and explain show the category', () => {
  const cwd = project(shop());
  const [{ results, tool }] = JSON.parse(run(cwd, ['-f', 'sarif']).stdout).runs;
  expect(results.map(({ properties }) => properties.category)).toEqual([
    'tidy-up',
    'tidy-up',
    'tidy-up',
    'behaviour',
    'behaviour',
  ]);
  expect(tool.driver.rules.find(({ id }) => id === 'open-cors').properties.tags).toEqual(['security']);
  expect(run(cwd, ['rules']).stdout).toMatch(/^unused-policy +warning +tidy-up /m);
  expect(run(cwd, ['explain', 'ignored-element']).stdout).toContain(
    'Category: behaviour; some findings are security or tidy-up.',
  );
  expect(run(cwd, ['explain', 'tidy-up']).stdout).toMatch(/Rules: .*ignored-element \(in part\).*unused-policy,/);
});

describe('a level for a category', () => {
  const REST = ['warning behaviour ignored-element', 'error behaviour reserved-attribute'];

  test('off drops its findings, also those of a mixed rule', async () => {
    expect(await graded({ rules: { 'tidy-up': 'off' } })).toEqual(REST);
    expect(await graded({ config: { rules: { 'tidy-up': 'off' } } })).toEqual(REST);
  });

  test("a rule's own entry wins, wherever each is written", async () => {
    const options = { config: { rules: { 'ignored-element': 'warning' } }, rules: { 'tidy-up': 'off' } };
    expect(await graded(options)).toEqual(['warning tidy-up ignored-element', ...REST]);
  });

  test('error and warning set the severity', async () => {
    expect(await graded({ rules: { 'tidy-up': 'error', behaviour: 'warn', 'unused-policy': 'off' } })).toEqual([
      'error tidy-up ignored-element',
      'warning behaviour ignored-element',
      'warning behaviour reserved-attribute',
    ]);
  });

  test('it switches no rule on', async () => {
    const xml = editing('P', '<DisplayName>a</DisplayName><DisplayName>b</DisplayName>');
    expect(await sorted(xml, { rules: { 'harmless-mistake': 'warning' } })).toEqual(['tidy-up harmless-mistake']);
    expect(await sorted(xml, { rules: { 'tidy-up': 'warning' } })).toEqual([]);
  });

  test('a misspelt one is refused', () => {
    expect(run(project(shop()), ['--rule', 'tidyup=off'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Did you mean "tidy-up"?'),
    });
  });

  test('--print-config gives a configuration with the same findings', () => {
    const cwd = project(shop());
    const expected = runJson(cwd, ['--rule', 'tidy-up=off']).findings;
    const printed = run(cwd, ['--print-config', '--rule', 'tidy-up=off']).stdout;
    expect(JSON.parse(printed).rules).toMatchObject({
      'tidy-up': 'off',
      'unused-policy': 'off',
      'open-cors': 'warning',
    });
    expect(runJson(write(cwd, { 'policy-lint.config.json': printed })).findings).toEqual(expected);
  });

  test('a comment for a finding that is off is not unused', async () => {
    const xml = editing('P', `<!-- policy-lint-disable-file ignored-element, open-cors -->${TYPO}`);
    expect(await sorted(xml)).toEqual(['tidy-up unused-suppression']);
    expect(await sorted(xml, { rules: { behaviour: 'off', security: 'off' } })).toEqual([]);
  });

  test('a baseline entry is stale when its mistake is gone, not when its category is off', () => {
    const cwd = project(shop());
    const args = ['--baseline', 'b.json', '--rule', 'tidy-up=off'];
    run(cwd, ['--write-baseline', 'b.json']);
    expect(run(cwd, args)).toMatchObject({
      status: 0,
      stderr: '',
      stdout: expect.stringContaining('hides 2 findings'),
    });
    expect(run(write(cwd, shop('apiproxy', STRAY)), args).stderr).toContain(
      '1 entry that is no longer needed: ignored-element',
    );
  });
});

describe('the text report', () => {
  test("gives each bundle's tidy-ups last, and counts them apart", () => {
    const { stdout } = run(project({ ...shop('a/apiproxy'), ...shop('b/apiproxy') }));
    const headings = (folder) => [
      `${folder} warning ignored-element`,
      `${folder} error reserved-attribute`,
      '2 tidy-ups warning unused-policy',
      `${folder} warning ignored-element (tidy-up)`,
    ];
    expect(stdout.match(/^\S.*/gm).map((line) => line.replace(/\/\S*/, ''))).toEqual([
      ...headings('a'),
      ...headings('b'),
      '2 errors, 8 warnings in 10 files (2 bundles). 6 findings are tidy-ups.',
    ]);
  });

  test('names each folded finding with its place', () => {
    expect(run(project(shop())).stdout).toContain(`2 tidy-ups warning unused-policy
  No Step names "...", so it never runs. Attach it, or delete the file.
    apiproxy/policies/A-Spare.xml:1:22 "A-Spare"
    apiproxy/policies/B-Spare.xml:1:22 "B-Spare"
`);
  });

  test('keeps each message of a block where they differ', () => {
    expect(run(project(shop('apiproxy', `${STRAY}<Flavour>mint</Flavour>`))).stdout).toMatch(
      /2 tidy-ups warning ignored-element\n {2}<Colour> has .*\n {4}\S+Edit.xml:1:\d+\n {2}<Flavour> has .*\n {4}\S+Edit.xml:1:\d+\n/,
    );
  });
});

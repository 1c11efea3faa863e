import { briefs, levels, lint } from '../../support/lint.mjs';
import { bundle, policy, preFlow, proxy, step } from '../../support/xml.mjs';

const stepNaming = (name, extra) => ({
  ...extra,
  'apiproxy/policies/file.xml': policy('Quota', 'Gold-Quota'),
  ...bundle({ proxy: proxy(preFlow(step(name))) }),
});

test.each([
  ['\n  Gold-Quota\n', []],
  ['Gold-Quoat', ['missing-policy: Gold-Quoat -> Gold-Quota']],
  ['file.xml', ['missing-policy: file.xml -> Gold-Quota']],
  ['', ['missing-policy: <Name>']],
])('naming %j', async (name, expected) => {
  expect(await briefs(stepNaming(name), { off: ['unused-policy', 'wrong-platform'] })).toEqual(expected);
});

test.each(['templates/Made.template.xml', 'Made.xml.tmpl', 'apiproxy/policies/Made.xml.j2'])(
  'a policy that %s makes is not missing',
  async (template) => {
    expect(await briefs(stepNaming('Made', { [template]: '' }), { off: ['unused-policy', 'wrong-platform'] })).toEqual(
      [],
    );
    expect(await briefs(stepNaming('Other', { [template]: '' }), { off: ['unused-policy', 'wrong-platform'] })).toEqual(
      ['missing-policy: Other'],
    );
  },
);

test('a misspelt Step', async () => {
  const files = bundle({ policies: [policy('AssignMessage', 'Reply')], proxy: proxy(preFlow(step('Repyl'))) });
  expect(await briefs(files)).toEqual(['missing-policy: Repyl -> Reply']);
});

const OWN = policy('AssignMessage', 'Own');
const calling = (...names) =>
  bundle({ root: 'api/apiproxy', policies: [OWN], proxy: proxy(preFlow(...names.map((name) => step(name)))) });
const COMMON = bundle({ root: 'common/apiproxy', policies: [policy('AssignMessage', 'Shared')] });

test('external.policies declares what the build adds', async () => {
  const findings = await lint(calling('Add.Guids', 'Other'), {
    config: { external: { policies: ['Add.*'] } },
    off: ['unused-policy'],
  });
  expect(findings).toMatchObject([
    { rule: 'missing-policy', text: 'Other', message: expect.stringContaining('external.policies') },
  ]);
});

test.each([
  ['<proxyRef>../common</proxyRef>', ['Other']],
  ['<proxyRef>${basedir}/../common/</proxyRef>', ['Other']],
  ['<!-- <proxyRef>../common</proxyRef> -->', ['Shared', 'Other']],
])('a pom with %s leaves %j missing', async (reference, missing) => {
  const files = {
    ...calling('Shared', 'Other'),
    ...COMMON,
    'api/pom.xml': `<project><proxyRefs>${reference}</proxyRefs></project>`,
  };
  expect(await briefs(files, { off: ['unused-policy'] })).toEqual(missing.map((name) => `missing-policy: ${name}`));
});

test.each([
  ['#steps#', 'error'],
  ['', 'warning'],
])('a flow fragment is read; beside the marker %j its absent policy is an %s', async (marker, severity) => {
  const files = {
    ...COMMON,
    ...bundle({ root: 'api/apiproxy', policies: [OWN], proxy: proxy(preFlow(marker)) }),
    'api/apiproxy/proxies/steps.flowfrag': step('Own', 'a ===  1') + step('Shared') + step('Absent'),
  };
  expect(await lint(files)).toMatchObject([{ rule: 'condition-syntax' }, { text: 'Absent', severity }]);
});

const withStep = (name, own = policy('AssignMessage', 'Own')) =>
  bundle({ policies: [own], proxy: proxy(preFlow(step('Own'), step(name))) });

describe('a missing policy', () => {
  const PARENT = '<project><parent><relativePath>shared/pom.xml</relativePath></parent></project>';

  test.each([
    ['a pom that merely exists', { 'pom.xml': '<project/>' }, ['error missing-policy']],
    ['a script that writes it', { 'make.sh': `echo '<Quota name="Limit"/>' > x` }, []],
    ['a script that looks for it', { 'ci.sh': `grep -r '<Quota name="Limit"' apiproxy` }, ['error missing-policy']],
    [
      'an old copy and an unrelated script',
      { 'ci.sh': 'echo hi', 'docs/Limit.xml': policy('Quota', 'Limit') },
      ['error missing-policy'],
    ],
    ['a script that writes another', { 'make.sh': `echo '<Quota name="Other"/>' > x` }, ['error missing-policy']],
    ['a file outside the bundle', { 'pom.xml': '<project/>', 'common/Limit.xml': policy('Quota', 'Limit') }, []],
    [
      'a parent pom in a submodule',
      { 'pom.xml': PARENT, '.gitmodules': '[submodule "s"]\n path = shared' },
      ['warning missing-policy'],
    ],
    [
      'another submodule',
      { 'pom.xml': PARENT, '.gitmodules': '[submodule "s"]\n path = docs' },
      ['error missing-policy'],
    ],
  ])('beside %s', async (_, files, expected) => {
    expect(await levels({ ...withStep('Limit'), ...files })).toEqual(expected);
  });
});

test('a bundle whose policies folder is gone gets one error', async () => {
  expect(await lint({ 'apiproxy/proxies/default.xml': proxy(preFlow(step('a'), step('b'))) })).toMatchObject([
    { rule: 'missing-policy', severity: 'error', message: expect.stringContaining('2 Steps and no policies/ folder') },
  ]);
});

import { spawnSync } from 'node:child_process';
import { codesOf, editorOn } from '../../support/editor.mjs';
import { briefs, levels } from '../../support/lint.mjs';
import { project, runJson } from '../../support/project.mjs';
import { BACKEND, bundle, proxy, target } from '../../support/xml.mjs';

const routing = (name, text = target()) =>
  bundle({ proxy: proxy(`<RouteRule name="r"><TargetEndpoint>${name}</TargetEndpoint></RouteRule>`), target: text });

test.each([
  ['a target', routing('default'), []],
  [
    "a target's file name",
    routing('default', `<TargetEndpoint name="other">${BACKEND}</TargetEndpoint>`),
    ['missing-target: default -> other'],
  ],
  ['a target that the build names', routing('{{ backend }}'), []],
])('%s', async (_name, files, expected) => {
  expect(await briefs(files)).toEqual(expected);
});

const route = (name) => `<RouteRule name="r"><TargetEndpoint>${name}</TargetEndpoint></RouteRule>`;
const routingTo = (name) => bundle({ proxy: proxy(route(name)), target: target() });
const SED = { 'deploy.sh': 'sed -i "s|BACKEND|$1|" apiproxy/proxies/default.xml' };

describe('a route to a missing target', () => {
  test.each(['TE-Orders', 'BACKEND', 'your-target', 'xxxxx', 'todo'])(
    'is an error though it is spelt %s',
    async (name) => {
      expect(await levels(routingTo(name))).toEqual(['error missing-target']);
    },
  );

  test.each([
    SED,
    { 'build.py': 'text = text.replace("BACKEND", name)' },
    { 'pom.xml': '<project><token>BACKEND</token></project>' },
    { 'bin/deploy': `#!/bin/sh\n${SED['deploy.sh']}` },
    { 'policy-lint.config.json': '{ "external": { "values": ["BACK*"] } }' },
  ])('is exempted by %j', async (evidence) => {
    expect(await levels({ ...routingTo('BACKEND'), ...evidence })).toEqual([]);
  });

  test.each([
    { 'README.md': SED['deploy.sh'] },
    { NOTES: SED['deploy.sh'] },
    { 'deploy.sh': 'sed -i "s|BACKEND|$1|" k8s/app.yaml' },
    { 'deploy.sh': `# ${SED['deploy.sh']}` },
    { 'deploy.sh': 'echo BACKEND; sed -i "s|OTHER|BACKEND|" a.xml' },
    { 'node_modules/a/deploy.sh': SED['deploy.sh'] },
    { 'pom.xml': '<project/>' },
  ])('is not exempted by %j', async (other) => {
    expect(await levels({ ...routingTo('BACKEND'), ...other })).toEqual(['error missing-target']);
  });

  test('is excused by the replacement of a common word only in a script that deals with the bundle', async () => {
    const replacing = (more) => levels({ ...routingTo('legacy'), 'make.js': `text.replace("legacy", "old"); ${more}` });
    expect([await replacing(''), await replacing('save("apiproxy")')]).toEqual([['error missing-target'], []]);
  });

  test('says so when a script is too large to search', () => {
    const { findings, unchecked } = runJson(
      project({ ...routingTo('BACKEND'), 'deploy.sh': SED['deploy.sh'].padEnd(300_000) }),
    );
    expect([findings.length, unchecked]).toEqual([
      1,
      [{ file: 'apiproxy', reason: expect.stringContaining('too large') }],
    ]);
  });

  test('is exempted under --tracked only by a tracked script', () => {
    const cwd = project({ ...routingTo('BACKEND'), ...SED });
    const git = (...args) => spawnSync('git', args, { cwd });
    git('init', '-q');
    git('add', 'apiproxy');
    expect(runJson(cwd, ['--tracked']).status).toBe(1);
    git('add', 'deploy.sh');
    expect(runJson(cwd, ['--tracked'])).toMatchObject({ status: 0, findings: [] });
  });

  test('is exempted in the editor too', async () => {
    const codesWith = async (more) => {
      const editor = await editorOn({ ...routingTo('BACKEND'), ...more });
      return codesOf(await editor.check('apiproxy/proxies/default.xml'));
    };
    expect([await codesWith({}), await codesWith(SED)]).toEqual([['missing-target'], []]);
  });
});

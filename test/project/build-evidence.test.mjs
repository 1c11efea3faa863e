// A sure mistake is excused only by a placeholder, the configuration, or a file that supplies or replaces that very thing.
import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { codesOf, editorOn } from '../support/editor.mjs';
import { lint } from '../support/lint.mjs';
import { project, read, run, runJson, write } from '../support/project.mjs';
import { bundle, condition, policy, preFlow, proxy, step, target } from '../support/xml.mjs';

const route = (name) => `<RouteRule name="r"><TargetEndpoint>${name}</TargetEndpoint></RouteRule>`;
const routingTo = (name) => bundle({ proxy: proxy(route(name)), target: target() });
const running = (name, own = policy('AssignMessage', 'Own')) =>
  bundle({ policies: [own], proxy: proxy(preFlow(step('Own'), step(name))) });
const levels = async (files, options) =>
  (await lint(files, { whole: true, ...options })).map(({ severity, rule }) => `${severity} ${rule}`);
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
    { 'policy-lint.config.json': '{ "external": { "values": ["BACK*"] } }' },
  ])('is excused by %j', async (evidence) => {
    expect(await levels({ ...routingTo('BACKEND'), ...evidence })).toEqual([]);
  });

  test.each([
    { 'README.md': SED['deploy.sh'] },
    { 'deploy.sh': `# ${SED['deploy.sh']}` },
    { 'deploy.sh': 'echo BACKEND; sed -i "s|OTHER|BACKEND|" a.xml' },
    { 'node_modules/a/deploy.sh': SED['deploy.sh'] },
    { 'pom.xml': '<project/>' },
  ])('is not excused by %j', async (other) => {
    expect(await levels({ ...routingTo('BACKEND'), ...other })).toEqual(['error missing-target']);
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

  test('is excused under --tracked only by a tracked script', () => {
    const cwd = project({ ...routingTo('BACKEND'), ...SED });
    const git = (...args) => spawnSync('git', args, { cwd });
    git('init', '-q');
    git('add', 'apiproxy');
    expect(runJson(cwd, ['--tracked']).status).toBe(1);
    git('add', 'deploy.sh');
    expect(runJson(cwd, ['--tracked'])).toMatchObject({ status: 0, findings: [] });
  });

  test('is excused in the editor too', async () => {
    const codesWith = async (more) => {
      const editor = await editorOn({ ...routingTo('BACKEND'), ...more });
      return codesOf(await editor.check('apiproxy/proxies/default.xml'));
    };
    expect([await codesWith({}), await codesWith(SED)]).toEqual([['missing-target'], []]);
  });
});

describe('a missing policy', () => {
  const PARENT = '<project><parent><relativePath>shared/pom.xml</relativePath></parent></project>';
  test.each([
    ['a pom that merely exists', { 'pom.xml': '<project/>' }, ['error missing-policy']],
    ['a script that writes it', { 'make.sh': `echo '<Quota name="Limit"/>' > x` }, []],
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
    expect(await levels({ ...running('Limit'), ...files })).toEqual(expected);
  });
});

test('an absent jar is built only where the source of its class is there', async () => {
  const files = running('Own', policy('JavaCallout', 'Own'));
  expect(await levels({ ...files, 'pom.xml': '<project/>' })).toEqual(['warning missing-resource']);
  expect(await levels({ ...files, 'callout/src/a/B.java': '' })).toEqual([]);
});

test('the spelling of a value lowers an error to a warning, and never silences it', async () => {
  const rated = (rate) => policy('SpikeArrest', 'Own', '', `<Rate>${rate}</Rate>`);
  expect(await levels(rated('fast'))).toEqual(['error deployment-error']);
  expect(await levels(rated('MAX_RATE'))).toEqual(['warning deployment-error']);
  expect(await levels(rated('__rate__'))).toEqual([]);
  expect(await levels(rated('MAX_RATE'), { config: { external: { values: ['MAX_*'] } } })).toEqual([]);
});

test('an OData parameter is no placeholder', async () => {
  const files = bundle({
    policies: [policy('AssignMessage', 'Own')],
    proxy: proxy(preFlow(step('Own', 'request.queryparam.$filter = "a'))),
  });
  expect(await levels(files)).toEqual(['error condition-syntax']);
});

describe('what provably cannot work', () => {
  const own = policy('AssignMessage', 'Own');
  const endpoint = (part) => bundle({ policies: [own], proxy: proxy(part) });
  const script = policy('Javascript', 'Own', '', '<ResourceURL>jsc://Tax.js</ResourceURL>');
  test.each([
    ['<step>', endpoint(preFlow('<step><Name>Own</Name></step>')), 'endpoint-structure', 'ignored-element'],
    [
      '<Preflow>',
      endpoint(`<Preflow><Request>${step('Own')}</Request></Preflow>`),
      'endpoint-structure',
      'ignored-element',
    ],
    [
      '<FLows>',
      endpoint(`<FLows><Flow name="a"><Request>${step('Own')}</Request></Flow></FLows>`),
      'endpoint-structure',
      'ignored-element',
    ],
    ['<Steps>', endpoint(preFlow(`<Steps>${step('Own')}</Steps>`)), 'endpoint-structure', 'ignored-element'],
    [
      'no connection',
      bundle({ proxy: proxy(route('default')), target: '<TargetEndpoint name="default"/>' }),
      'endpoint-structure',
      'doubtful-value',
    ],
    ['no policies/', bundle({ proxy: proxy(preFlow(step('a'), step('b'))) }), 'missing-policy', 'bundle-layout'],
    [
      'a script in another case',
      { ...running('Own', script), 'apiproxy/resources/jsc/tax.js': '' },
      'missing-resource',
      'missing-resource',
    ],
  ])('%s is one error, which a baseline of its former rule hides', (_, files, rule, formerRule) => {
    const cwd = project(files);
    expect(runJson(cwd)).toMatchObject({ status: 1, findings: [{ rule, severity: 'error' }] });
    run(cwd, ['--write-baseline', 'b.json']);
    write(cwd, { 'b.json': read(cwd, 'b.json').replace(rule, formerRule) });
    expect(runJson(cwd, ['--baseline', 'b.json'])).toMatchObject({ status: 0, findings: [] });
  });

  test('a misspelt flow that hides no Step stays a warning', async () => {
    expect(await levels(bundle({ proxy: proxy('<Preflow><Description>a</Description></Preflow>') }))).toEqual([
      'warning ignored-element',
    ]);
  });
});

test('renaming policies, targets, resources and path segments changes no finding but by the name', async () => {
  const capital = (word) => word[0].toUpperCase() + word.slice(1);
  const STYLES = [
    (words) => words.join('-'),
    (words) => words.join('_').toUpperCase(),
    (words) => words.join('').toUpperCase(),
    (words) => words.map(capital).join(''),
    (words) => `TE-${words.map(capital).join('')}`,
    (words) => `your-${words.join('-')}`,
    (words) => `replace${words.map(capital).join('')}`,
    (words) => `test_${words.join('_')}`,
    (words) => `${words.join('-')}-status`,
    (words) => `${words.join('')}Req`,
  ];
  const NAMES = [
    'check caller',
    'absent limit',
    'idle stamp',
    'run script',
    'main store',
    'lost depot',
    'tax rates',
    'old rounding',
    'ship parcels',
  ];
  const build = ([key, absent, idle, js, main, lost, used, unused, path], isRouted) => ({
    ...bundle({
      policies: [
        policy('VerifyAPIKey', key),
        policy('AssignMessage', idle),
        policy('Javascript', js, '', `<ResourceURL>jsc://${used}.js</ResourceURL>`),
      ],
      proxy: proxy(
        `<PostFlow><Response>${step(js)}${step(absent)}${step(js, `proxy.pathsuffix MatchesPath "${path}"`)}</Response></PostFlow>`,
        `<Flows><Flow name="a">${condition(`proxy.pathsuffix MatchesPath "/${path}" and request.verb = "DELETE"`)}<Request>${step(key)}</Request></Flow></Flows>`,
        route(isRouted ? main : lost),
      ),
    }),
    [`apiproxy/targets/${main}.xml`]: target().replace('default', main),
    [`apiproxy/resources/jsc/${used}.js`]: 'print(1);',
    [`apiproxy/resources/jsc/${unused}.js`]: 'print(2);',
  });
  const findingsFor = async (styles, isRouted) => {
    const names = NAMES.map((name, index) => STYLES[styles[index]](name.split(' ')));
    return (await levels(build(names, isRouted))).sort();
  };
  const plain = NAMES.map(() => 0);
  const expected = [await findingsFor(plain, false), await findingsFor(plain, true)];
  expect(expected[0]).toEqual(
    expect.arrayContaining([
      'error missing-policy',
      'error missing-target',
      'warning unused-policy',
      'warning unused-resource',
      'warning sloppy-condition',
    ]),
  );
  const styles = fc.array(fc.nat(STYLES.length - 1), { minLength: NAMES.length, maxLength: NAMES.length });
  await fc.assert(
    fc.asyncProperty(styles, fc.boolean(), async (chosen, isRouted) => {
      expect(await findingsFor(chosen, isRouted)).toEqual(expected[Number(isRouted)]);
    }),
    { seed: 25, numRuns: 60 },
  );
});

// A sure mistake is exempted only by a placeholder, the configuration, or a file that supplies or replaces that very thing.
import fc from 'fast-check';
import { levels } from '../support/lint.mjs';
import { project, read, run, runJson, write } from '../support/project.mjs';
import { bundle, condition, policy, preFlow, proxy, step, target } from '../support/xml.mjs';

const route = (name) => `<RouteRule name="r"><TargetEndpoint>${name}</TargetEndpoint></RouteRule>`;
const withStep = (name, own = policy('AssignMessage', 'Own')) =>
  bundle({ policies: [own], proxy: proxy(preFlow(step('Own'), step(name))) });

test('the spelling of a value lowers an error to a warning, and never silences it', async () => {
  const rated = (rate) => policy('SpikeArrest', 'Own', '', `<Rate>${rate}</Rate>`);
  expect(await levels(rated('fast'))).toEqual(['error deployment-error']);
  expect(await levels(rated('MAX_RATE'))).toEqual(['warning deployment-error']);
  expect(await levels(rated('__rate__'))).toEqual([]);
  expect(await levels(rated('MAX_RATE'), { config: { external: { values: ['MAX_*'] } } })).toEqual([]);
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
      { ...withStep('Own', script), 'apiproxy/resources/jsc/tax.js': '' },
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

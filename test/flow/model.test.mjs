// Holds trace, faults, routes and the order of Steps to an interpreter that tries every value.
import fc from 'fast-check';
import { mapFaults } from '../../src/analysis/faults/fault-map';
import { flowGraphOf } from '../../src/analysis/flow/graph';
import { reaches } from '../../src/analysis/variables/reaching';
import { walkOfRequest } from '../../src/analysis/variables/traced-request';
import { routeTablesOf } from '../../src/run/routes';
import { traceEventsOf } from '../../src/run/trace';
import { Workspace } from '../../src/run/workspace';
import { FAULTS, filesOf, matchesPath, PATHS, plans, runsOf, VERBS } from '../support/interpreter.mjs';
import { project } from '../support/project.mjs';

const PLANS = fc.sample(plans, { seed: 20261224, numRuns: 120 });
const REQUESTS = VERBS.flatMap((verb) => PATHS.map((path) => ({ verb, path })));
const models = [];

beforeAll(async () => {
  const cwd = project(Object.assign({}, ...PLANS.map(filesOf)));
  await new Workspace({ cwd }).forEachBundle(['.'], (bundle) => {
    if (bundle.endpoints.length > 0) models.push({ bundle, index: Number(/(\d+)\/apiproxy$/.exec(bundle.root)[1]) });
  });
  for (const model of models) model.plan = PLANS[model.index];
});

/** Counts the cases of each kind that were checked, and gathers those that were wrong. */
function tally() {
  const result = { seen: {}, wrong: [] };
  result.check = (kind, isRight, ...about) => {
    result.seen[kind] = (result.seen[kind] ?? 0) + 1;
    if (!isRight) result.wrong.push([kind, ...about]);
  };
  return result;
}

function expectAllRight({ seen, wrong }, kinds, atLeast) {
  expect(wrong.slice(0, 3)).toEqual([]);
  expect(kinds.filter((kind) => !(seen[kind] >= atLeast))).toEqual([]);
}

test('trace shows every Step that may run, and as certain only those that always do', () => {
  const results = tally();
  for (const { plan, bundle, index } of models) {
    for (const request of [...REQUESTS, ...REQUESTS.map((each) => ({ ...each, header: '1' }))]) {
      const sent = {
        verb: request.verb,
        pathSuffix: request.path,
        headers: new Map(request.header ? [['h', request.header]] : []),
      };
      const { visits } = walkOfRequest(bundle, flowGraphOf(bundle).entryPoints[0], sent, { pinned: new Map() });
      const events = traceEventsOf('/', visits, false);
      const steps = events.filter(({ kind }) => kind === 'step');
      const runs = runsOf(plan, request);
      const showsFaults = events.some(({ kind }) => kind === 'fault');
      const passed = runs.flatMap((run) => run.steps.slice(0, showsFaults ? undefined : run.fault?.at));
      results.check(
        'shown',
        passed.every((name) => steps.some((step) => step.name === name)),
        index,
        request,
      );
      for (const { name } of steps.filter((step) => step.if.length === 0))
        results.check(
          'certain',
          runs.every((run) => run.steps.includes(name)),
          index,
          request,
          name,
        );
      if (showsFaults)
        results.check(
          'faults',
          runs.every(({ fault }) => fault),
          index,
          request,
        );
      // With one run there is nothing that the request leaves open, if the bundle sets v at all.
      if (runs.length === 1 && JSON.stringify(plan).includes('"set"') && plan.profile)
        results.check(
          'exact',
          String(steps.map(({ name }) => name)) === String(runs[0].steps) || !setsV(bundle),
          index,
          request,
        );
    }
  }
  expectAllRight(results, ['shown', 'certain', 'faults', 'exact'], 200);
});

const setsV = ({ policies }) => policies.some(({ type }) => type === 'AssignMessage');

test('faults names every rule that may handle a fault, and is sure only where the interpreter is', () => {
  const results = tally();
  for (const { plan, bundle, index } of models) {
    const maps = mapFaults(bundle);
    const names = flowGraphOf(bundle).runs.flatMap(({ step, stage }) => (stage === 'error' ? [] : step.name.value));
    for (const failing of new Set(names)) {
      const fails = ({ name, kind }) => name === failing && kind in FAULTS;
      for (const { fault, handlers } of REQUESTS.flatMap((request) => runsOf(plan, request, fails))) {
        if (!fault || (fault.policy !== failing && fault.policy !== null)) continue;
        const { rows } = maps.find(({ endpoint }) =>
          endpoint.startsWith(fault.endpoint === 'proxy' ? 'proxies' : 'targets'),
        );
        const row = rows.find(({ policy, name }) => policy === fault.policy && name === fault.name);
        const rule = handlers.find((name) => name.startsWith('rule'));
        const isRight = {
          handled: rule === row.rules[0],
          default: !rule && handlers.length > 0,
          unhandled: handlers.length === 0,
          conditional: rule ? row.rules.includes(rule) : !row.alwaysMatched,
        };
        results.check(row.outcome, isRight[row.outcome], index, fault, handlers);
        if (rule && row.enforced === undefined)
          results.check('no default after', !handlers.includes(`default of ${fault.endpoint}`), index, fault);
      }
    }
  }
  expectAllRight(results, ['handled', 'default', 'unhandled', 'conditional', 'no default after'], 100);
});

test('the route table says of every request what the interpreter finds', () => {
  const results = tally();
  const isCheck = ({ kind }) => kind === 'key' || kind === 'lenient';
  for (const { plan, bundle, index } of models) {
    const [{ routes }] = routeTablesOf('/', bundle);
    for (const request of REQUESTS) {
      const fitsPath = (label) => label.split(' and ').every((pattern) => matchesPath(pattern, request.path));
      const row = routes.find(
        ({ verbs, paths }) =>
          (verbs.length === 0 || verbs.includes(request.verb)) && (paths.length === 0 || paths.some(fitsPath)),
      );
      const passing = runsOf(plan, request);
      const arriving = passing.filter(({ end }) => end === 'target');
      const slipping = runsOf(plan, request, isCheck).filter(({ end }) => end === 'target');
      if (arriving.length > 0) results.check('to a target', row.end.kind === 'target', index, request);
      if (row.end.kind === 'fault')
        results.check(
          'fault',
          passing.every(({ end }) => end === 'fault'),
          index,
          request,
        );
      if (row.end.kind !== 'target' || arriving.length === 0) continue;
      const isRight = {
        checked:
          slipping.length === 0 &&
          (row.eitherOr || arriving.every(({ checks }) => row.checks.every((name) => checks.includes(name)))),
        none: arriving.every(({ checks }) => checks.length === 0),
        ignored: slipping.every(({ checks }) => checks.length > 0),
        // Where nothing sets v, a flow hook may.
        conditional: slipping.length > 0 || JSON.stringify(plan).includes('"v"'),
      };
      results.check(row.access, isRight[row.access], index, request, row);
    }
  }
  expectAllRight(results, ['checked', 'none', 'ignored', 'conditional', 'fault'], 15);
});

test('a Step is said not to reach another only if no run passes both in that order', () => {
  const results = tally();
  for (const { plan, bundle, index } of models.slice(0, 40)) {
    const { runs: nodes } = flowGraphOf(bundle);
    const names = [...new Set(nodes.map(({ step }) => step.name.value))];
    const nodesOf = (name) => nodes.filter(({ step }) => step.name.value === name);
    const orders = [undefined, ...names].flatMap((failing) =>
      REQUESTS.flatMap((request) =>
        runsOf(plan, request, ({ name, kind }) => name === failing && kind in FAULTS).map(({ steps }) => steps),
      ),
    );
    for (const first of names)
      for (const second of names.filter((name) => name !== first && !reaches(bundle, nodesOf(first), nodesOf(name))))
        results.check(
          'apart',
          !orders.some((steps) => steps.includes(first) && steps.indexOf(first) < steps.lastIndexOf(second)),
          index,
          first,
          second,
        );
  }
  expectAllRight(results, ['apart'], 1000);
});

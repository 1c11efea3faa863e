// Holds the model of a request to an interpreter that tries every value and every failure.
import fc from 'fast-check';
import { followRequest } from '../../src/analysis/flow/follow';
import { flowGraphOf } from '../../src/analysis/flow/graph';
import { mayRunBefore } from '../../src/analysis/flow/order';
import { PathSearch } from '../../src/analysis/flow/search';
import { changesIn } from '../../src/analysis/variables/effects';
import { Workspace } from '../../src/run/workspace';
import { assign } from '../support/flows.mjs';
import { project } from '../support/project.mjs';
import * as xml from '../support/xml.mjs';

const VALUES = ['1', '2', 'other', null];
const STATES = VALUES.flatMap((a) => VALUES.map((b) => ({ a, b })));

const atom = fc.record({ name: fc.constantFrom('a', 'b'), value: fc.constantFrom('1', '2', null), is: fc.boolean() });
const when = fc.option(
  fc.record({ atoms: fc.array(atom, { minLength: 1, maxLength: 2 }), joint: fc.constantFrom('and', 'or') }),
  { nil: undefined, freq: 3 },
);
const stepsOf = (...kinds) =>
  fc.array(fc.record({ kind: fc.constantFrom('plain', 'plain', 'a', 'b', 'raise', ...kinds), when }), { maxLength: 2 });
const steps = stepsOf('callout');
const endpoint = fc.record({
  pre: fc.tuple(steps, steps),
  flows: fc.array(fc.record({ when, sides: fc.tuple(steps, steps) }), { maxLength: 2 }),
  rules: fc.array(fc.record({ when, steps }), { maxLength: 2 }),
  fallback: fc.record({ steps, isEnforced: fc.boolean() }),
});
const plans = fc.record({
  proxy: endpoint,
  target: endpoint,
  routes: fc.tuple(when, when).map(([first, second]) =>
    [
      { when: first, toTarget: false },
      { when: second, toTarget: true },
    ].slice(first ? 0 : 1),
  ),
  shared: stepsOf(),
});

function filesOf(plan, root) {
  const policies = { own: [], shared: [] };
  const text = (test) =>
    test?.atoms
      .map(({ name, value, is }) => `${name} ${is ? '=' : '!='} ${JSON.stringify(value)}`)
      .join(` ${test.joint} `);
  const written = (list, owner = 'own') =>
    list
      .map((each) => {
        const name = (each.name = `${owner}${policies[owner].length}`);
        const make = {
          plain: () => xml.policy('SpikeArrest', name),
          raise: () => xml.policy('RaiseFault', name),
          callout: () => xml.callout(name, `common${root}`),
        };
        policies[owner].push(make[each.kind]?.() ?? assign(name, each.kind, '<Ref>request.content</Ref>'));
        return xml.step(name, text(each.when));
      })
      .join('');
  const sides = ([request, response]) =>
    `<Request>${written(request)}</Request><Response>${written(response)}</Response>`;
  const parts = ({ pre, flows, rules, fallback }) => [
    `<PreFlow>${sides(pre)}</PreFlow>`,
    `<Flows>${flows.map((flow) => `<Flow>${sides(flow.sides)}${xml.condition(text(flow.when))}</Flow>`).join('')}</Flows>`,
    xml.rules(...rules.map((each) => xml.rule('r', text(each.when), written(each.steps)))),
    `<DefaultFaultRule><AlwaysEnforce>${fallback.isEnforced}</AlwaysEnforce>${written(fallback.steps)}</DefaultFaultRule>`,
  ];
  const routes = plan.routes.map(
    (route) =>
      `<RouteRule>${xml.condition(text(route.when))}${route.toTarget ? '<TargetEndpoint>default</TargetEndpoint>' : ''}</RouteRule>`,
  );
  const [proxy, target, shared] = [
    xml.proxy(...parts(plan.proxy), ...routes),
    xml.target(...parts(plan.target)),
    written(plan.shared, 'shared'),
  ];
  return {
    ...xml.bundle({ root: `${root}/apiproxy`, policies: policies.own, proxy, target }),
    ...xml.sharedFlow(`common${root}`, policies.shared, [shared]),
  };
}

const holds = (test, state) =>
  !test || test.atoms[test.joint === 'and' ? 'every' : 'some'](({ name, value, is }) => (state[name] === value) === is);

/** Runs all requests at once. `watch` gets a request's mark and a Step's name, and gives the new mark. */
function interpret(plan, watch, { states = STATES, mayFail = true } = {}) {
  const distinct = (requests) => [...new Map(requests.map((request) => [JSON.stringify(request), request])).values()];
  const split = (requests, test) => [
    requests.filter((request) => holds(test, request)),
    requests.filter((request) => !holds(test, request)),
  ];
  const run = (list, start, faults) =>
    list.reduce((requests, each) => {
      const [running, skipping] = split(requests, each.when);
      const marked = running.map((request) => ({ ...request, mark: watch(request.mark, each.name) }));
      const after =
        each.kind.length === 1
          ? marked.flatMap((request) => VALUES.map((value) => ({ ...request, [each.kind]: value })))
          : marked;
      if (mayFail) faults.push(...after);
      return distinct([
        ...skipping,
        ...(each.kind === 'raise' ? [] : each.kind === 'callout' ? run(plan.shared, after, faults) : after),
      ]);
    }, start);
  const choose = (choices, start, take) => {
    let left = start;
    const done = choices.flatMap((choice) => {
      const [taken, rest] = split(left, choice.when);
      left = rest;
      return take(choice, taken);
    });
    return [done, left];
  };
  const side = ({ pre, flows }, index, start, faults) =>
    distinct(
      choose(flows, run(pre[index], start, faults), (flow, requests) =>
        run(flow.sides[index], requests, faults),
      ).flat(),
    );
  const handle = (rules, fallback, faults) => {
    const ended = [];
    const [handled, left] = choose(rules, distinct(faults), (each, requests) => run(each.steps, requests, ended));
    const completed = run(fallback.steps, [...left, ...(fallback.isEnforced ? handled : [])], ended);
    return distinct([...handled, ...completed, ...ended]);
  };

  const entering = states.map((state) => ({ ...state, mark: 'new' }));
  const [ofProxy, ofTarget] = [mayFail ? [...entering] : [], []];
  const [answered, unrouted] = choose(plan.routes, side(plan.proxy, 0, entering, ofProxy), (route, requests) => {
    if (!route.toTarget) return requests;
    const sent = side(plan.target, 0, requests, ofTarget);
    if (mayFail) ofTarget.push(...sent);
    return side(plan.target, 1, sent, ofTarget);
  });
  side(plan.proxy, 1, answered, ofProxy);
  if (!mayFail) return;
  handle(plan.proxy.rules.toReversed(), plan.proxy.fallback, [...ofProxy, ...unrouted]);
  run(plan.proxy.fallback.steps, handle(plan.target.rules, plan.target.fallback, ofTarget), []);
}

const SAMPLES = fc.sample(
  fc.tuple(plans, fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat()), { minLength: 12, maxLength: 12 })),
  { seed: 20261220, numRuns: 120 },
);
const models = [];

beforeAll(async () => {
  const cwd = project(Object.assign({}, ...SAMPLES.map(([plan], index) => filesOf(plan, index))));
  await new Workspace({ cwd }).forEachBundle(['.'], (bundle) => {
    if (bundle.endpoints.length === 0) return;
    const [plan, picks] = SAMPLES[Number(/(\d+)\/apiproxy$/.exec(bundle.root)[1])];
    const { entryPoints, runs } = flowGraphOf(bundle);
    models.push({ plan, picks, runs, entryPoint: entryPoints[0], changes: changesIn(bundle) });
  });
});

test('a request is found exactly when the interpreter has one, and its path is as asked', () => {
  const answers = { found: 0, none: 0 };
  for (const { plan, picks, runs, entryPoint, changes } of models.filter((model) => model.runs.length > 2)) {
    const search = new PathSearch(entryPoint, changes);
    const runsOf = (name) => runs.filter(({ step }) => step.name.value === name);
    for (const [turn, pick] of picks.entries()) {
      const [first, avoided, last] = pick.map((index) => runs[index % runs.length].step.name.value);
      if (new Set([first, avoided, last]).size < 3) continue;
      const from = turn % 2 === 0 ? first : undefined;
      let isReached = false;
      interpret(plan, (mark, name) => {
        const isOnWay = mark === 'on the way' || (mark === 'new' && !from);
        isReached ||= isOnWay && name === last;
        return name === from ? 'on the way' : name === avoided && isOnWay ? 'spoilt' : mark;
      });
      const query = { from: from && runsOf(from), to: runsOf(last), avoiding: new Set(runsOf(avoided)) };
      const result = search.find(query);
      expect([plan, query.from && first, avoided, last, result === 'none']).toEqual([
        plan,
        from,
        avoided,
        last,
        !isReached,
      ]);
      answers[isReached ? 'found' : 'none']++;
      if (!isReached) continue;
      const names = result.path.flatMap(({ step }) => step?.name.value ?? []);
      expect([names.at(-1), names.slice(from ? names.lastIndexOf(from) : 0).includes(avoided)]).toEqual([last, false]);
      expect(mayRunBefore(query.from ?? [entryPoint.start], query.to, query.avoiding)).toBe(true);
    }
  }
  expect(Math.min(answers.found, answers.none)).toBeGreaterThan(200);
});

test('following one request leaves out no Step that it can pass, and adds none where nothing is written', () => {
  let exact = 0;
  for (const { plan, runs, entryPoint, changes } of models) {
    for (const state of STATES) {
      const passed = new Set();
      interpret(plan, (_, name) => void passed.add(name), { states: [state], mayFail: false });
      const visits = followRequest(entryPoint, { lookUp: (name) => state[name], changes, assigns: () => new Map() });
      const shown = new Set(visits.flatMap(({ node }) => node.step?.name.value ?? []));
      expect([...passed].filter((name) => !shown.has(name))).toEqual([]);
      if (runs.some(({ step }) => shown.has(step.name.value) && step.reference.policy.type === 'AssignMessage'))
        continue;
      expect(shown).toEqual(passed);
      exact++;
    }
  }
  expect(exact).toBeGreaterThan(200);
});

test('must, may and can are answered, and too much work is "unknown"', async () => {
  const order = Array.from({ length: 30 }, (_, index) => `x${index}`).join(' or ');
  const cwd = project({
    ...xml.bundle({
      policies: ['A', 'B', 'C'].map((name) => xml.policy('SpikeArrest', name)).concat(xml.policy('RaiseFault', 'Stop')),
      proxy: xml.proxy(
        xml.preFlow(xml.step('A', 'a = 1'), xml.step('Stop', 'a != 1'), xml.step('B'), xml.step('C', 'a = 2')),
      ),
    }),
    ...xml.bundle({
      root: 'hard/apiproxy',
      policies: [xml.policy('SpikeArrest', 'A'), xml.policy('RaiseFault', 'Stop')],
      proxy: xml.proxy(
        xml.preFlow(
          ...Array.from({ length: 30 }, (_, index) => xml.step('Stop', `x${index} and y${index}`)),
          xml.step('A', order),
        ),
      ),
    }),
  });
  const answers = {};
  await new Workspace({ cwd }).forEachBundle(['.'], (bundle) => {
    const { entryPoints, runs } = flowGraphOf(bundle);
    const search = new PathSearch(entryPoints[0], changesIn(bundle));
    const [a, b, c] = ['A', 'B', 'C'].map((name) => runs.find(({ step }) => step.name.value === name));
    if (b)
      answers.easy = [
        search.mustRunBefore([a], [b]),
        search.mayRunBefore([b], [a]),
        search.canRun(b),
        search.canRun(c),
      ];
    else answers.hard = [search.canRun(a)];
  });
  expect(answers).toEqual({ easy: [true, false, true, false], hard: [undefined] });
});

// Random proxies, and an interpreter that runs one request through one of them. It shares no code with the product.
import fc from 'fast-check';
import { assign } from './flows.mjs';
import * as xml from './xml.mjs';

export const VERBS = ['GET', 'PUT', 'POST'];
export const PATHS = ['/a', '/a/b', '/a/c', '/c/b', '/d'];
export const VALUES = ['1', '2', null];
export const FAULTS = {
  key: 'InvalidApiKey',
  lenient: 'InvalidApiKey',
  raise: 'RaiseFault',
  plain: 'SpikeArrestViolation',
};

export const matchesPath = (pattern, path) =>
  new RegExp(`^${pattern.replace(/\*\*|\*/g, (stars) => (stars === '*' ? '[^/]*' : '.*'))}$`).test(path);

const test = (name, ...values) =>
  fc.record({ name: fc.constant(name), value: fc.constantFrom(...values), is: fc.boolean() });
const inFlow = [
  test('request.header.h', ...VALUES),
  test('v', ...VALUES),
  test('request.verb', 'GET', 'PUT'),
  test('proxy.pathsuffix', '/a', '/a/*', '/*/b', '/a/**'),
];
const conditions = (...atoms) =>
  fc.option(
    fc.record({
      atoms: fc.array(fc.oneof(...atoms), { minLength: 1, maxLength: 2 }),
      joint: fc.constantFrom('and', 'or'),
    }),
    { nil: undefined, freq: 4 },
  );
const when = conditions(...inFlow);
const onFault = conditions(test('request.header.h', ...VALUES), test('fault.name', ...Object.values(FAULTS)));
const stepsOf = (condition, ...kinds) =>
  fc.array(fc.record({ kind: fc.constantFrom('plain', 'set', 'copy', 'raise', ...kinds), when: condition }), {
    maxLength: 2,
  });
const sides = fc.tuple(stepsOf(when, 'call', 'lenient call', 'key', 'key', 'key', 'lenient'), stepsOf(when));
const endpoint = fc.record({
  pre: sides,
  flows: fc.array(fc.record({ when, sides }), { maxLength: 3 }),
  rules: fc.array(fc.record({ when: onFault, steps: stepsOf(onFault, 'call') }), { maxLength: 2 }),
  fallback: fc.option(fc.record({ when: onFault, steps: stepsOf(onFault), isEnforced: fc.boolean() }), {
    nil: undefined,
    freq: 3,
  }),
});

export const plans = fc.record({
  proxy: endpoint,
  target: endpoint,
  routes: fc
    .tuple(when, when)
    .map(([first, second]) => [{ when: first }, { when: second, toTarget: true }].slice(first ? 0 : 1)),
  shared: stepsOf(when, 'key'),
  profile: fc.constantFrom('x', 'edge', undefined),
});

function conditionText(condition) {
  const text = ({ name, value, is }) =>
    name === 'proxy.pathsuffix'
      ? `${is ? '' : 'not '}(${name} MatchesPath "${value}")`
      : `${name} ${is ? '=' : '!='} ${JSON.stringify(value)}`;
  return condition?.atoms.map(text).join(` ${condition.joint} `);
}

/** Also gives each Step and rule of the plan its name. */
export function filesOf(plan, root) {
  const policies = { own: [], shared: [] };
  const goesOn = 'continueOnError="true"';
  const written = (steps, owner = 'own') =>
    steps
      .map((step) => {
        const name = (step.name = `${owner}${policies[owner].length}`);
        const texts = {
          plain: xml.policy('SpikeArrest', name),
          set: assign(name, 'v'),
          copy: assign(name, 'v', '<Ref>request.content</Ref>'),
          raise: xml.policy('RaiseFault', name),
          key: xml.policy('VerifyAPIKey', name),
          lenient: xml.policy('VerifyAPIKey', name, goesOn),
          call: xml.callout(name, `common${root}`),
          'lenient call': xml.callout(name, `common${root}`, goesOn),
        };
        policies[owner].push(texts[step.kind]);
        return xml.step(name, conditionText(step.when));
      })
      .join('');
  const bothSides = ([request, response]) =>
    `<Request>${written(request)}</Request><Response>${written(response)}</Response>`;
  const guard = (part) => xml.condition(conditionText(part.when));
  const parts = ({ pre, flows, rules, fallback }) => [
    `<PreFlow>${bothSides(pre)}</PreFlow>`,
    `<Flows>${flows.map((flow) => `<Flow>${bothSides(flow.sides)}${guard(flow)}</Flow>`).join('')}</Flows>`,
    xml.rules(
      ...rules.map((rule, index) =>
        xml.rule((rule.name = `rule${index}`), conditionText(rule.when), written(rule.steps)),
      ),
    ),
    fallback
      ? `<DefaultFaultRule><AlwaysEnforce>${fallback.isEnforced}</AlwaysEnforce>${written(fallback.steps)}${guard(fallback)}</DefaultFaultRule>`
      : '',
  ];
  const routes = plan.routes.map(
    (route) =>
      `<RouteRule>${guard(route)}${route.toTarget ? '<TargetEndpoint>default</TargetEndpoint>' : ''}</RouteRule>`,
  );
  const [proxy, target, shared] = [
    xml.proxy(...parts(plan.proxy), ...routes),
    xml.target(...parts(plan.target)),
    written(plan.shared, 'shared'),
  ];
  return {
    ...xml.bundle({ root: `${root}/apiproxy`, policies: policies.own, proxy, target }),
    ...xml.sharedFlow(`common${root}`, policies.shared, [shared]),
    [`${root}/policy-lint.config.json`]: JSON.stringify({ profile: plan.profile }),
  };
}

/** Every run of the request. What the request does not settle is tried each way. */
export function runsOf(plan, request, fails = () => false) {
  const runs = [];
  for (const pending = [[]]; pending.length > 0;) {
    const choices = pending.pop();
    let used = 0;
    const choose = (options) => {
      if (used === choices.length) {
        for (let index = 1; index < options.length; index++) pending.push([...choices, index]);
        choices.push(0);
      }
      return options[choices[used++]];
    };
    runs.push(interpret(plan, request, choose, fails));
  }
  return runs;
}

function interpret(plan, { verb, path, header }, choose, fails) {
  const values = { 'request.verb': verb, 'request.header.h': header === undefined ? choose(VALUES) : header, v: null };
  const run = { steps: [], checks: [], end: undefined, fault: undefined, handlers: [] };
  const passes = ({ name, value, is }) =>
    (name === 'proxy.pathsuffix' ? matchesPath(value, path) : values[name] === value) === is;
  const holds = ({ when: condition }) =>
    !condition || condition.atoms[condition.joint === 'and' ? 'every' : 'some'](passes);

  /** The Step that fails, if one does. */
  const runSteps = (steps) => {
    for (const step of steps) {
      if (!holds(step)) continue;
      run.steps.push(step.name);
      if (step.kind === 'key' || step.kind === 'lenient') run.checks.push(step.name);
      if (step.kind === 'set') values.v = '1';
      if (step.kind === 'copy') values.v = choose(VALUES);
      let failed = step.kind === 'raise' || fails(step) ? step : undefined;
      if (step.kind.endsWith('call')) failed = runSteps(plan.shared);
      if (failed && !step.kind.startsWith('lenient')) return failed;
    }
    return undefined;
  };
  const runSide = ({ pre, flows }, side) => runSteps(pre[side]) ?? runSteps(flows.find(holds)?.sides[side] ?? []);
  const runDefault = (name) => {
    const { fallback } = plan[name];
    const isIgnored = () => (plan.profile ?? (run.platform ??= choose(['x', 'edge']))) === 'x';
    if (!fallback || !(holds(fallback) || isIgnored())) return;
    run.handlers.push(`default of ${name}`);
    runSteps(fallback.steps);
  };
  const handle = (name, step) => {
    const { rules, fallback } = plan[name];
    values['fault.name'] = step ? FAULTS[step.kind] : 'RouteFailed';
    run.end ??= 'fault';
    run.fault = { endpoint: name, policy: step?.name ?? null, name: values['fault.name'], at: run.steps.length };
    const rule = (name === 'proxy' ? rules.toReversed() : rules).find(holds);
    if (rule) run.handlers.push(rule.name);
    const isCutShort = rule && runSteps(rule.steps);
    if (isCutShort) values['fault.name'] = FAULTS[isCutShort.kind];
    const wantsDefault = !rule || (fallback?.isEnforced && !isCutShort);
    if (wantsDefault) runDefault(name);
    // After a target's own handling, whether the proxy's default rule needs AlwaysEnforce is not known.
    if (name === 'target' && ((!rule && !fallback) || plan.proxy.fallback?.isEnforced || choose([true, false])))
      runDefault('proxy');
    return run;
  };

  let failed = runSide(plan.proxy, 0);
  const route = plan.routes.find(holds);
  if (failed || !route) return handle('proxy', failed);
  if (route.toTarget) {
    failed = runSide(plan.target, 0);
    if (failed) return handle('target', failed);
    run.end = 'target';
    failed = runSide(plan.target, 1);
    if (failed) return handle('target', failed);
  }
  failed = runSide(plan.proxy, 1);
  if (failed) return handle('proxy', failed);
  run.end ??= 'proxy';
  return run;
}

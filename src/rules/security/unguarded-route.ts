import { followRequest, walkRequest, type RequestFacts, type Visit } from '../../analysis/flow/follow';
import { flowGraphOf } from '../../analysis/flow/graph';
import { isStepRun, type EntryPoint, type FlowNode } from '../../analysis/flow/node';
import { examplesIn } from '../../analysis/flow/requests';
import { checksCredentials, verifiesCaller } from '../../analysis/credentials';
import { factsOfRequest, isOpaque } from '../../analysis/variables/effects';
import { basePathOf } from '../../bundle/endpoint';
import type { Bundle, Flow, Policy } from '../../bundle/model';
import { flowHooksOf, scopeOf, showsAllSteps } from '../../bundle/policy-lookup';
import { groupBy } from '../../collections';
import { quote } from '../../text/words';
import { startTagRange } from '../../xml/tree';
import { element, policy, preFlow, proxy, routeTo, step, target } from '../examples';
import type { Example, Report, Rule } from '../rule';

const label = ({ name }: Flow): string => (name ? `Flow ${quote(name)}` : 'an unnamed Flow');

const messages = {
  open: (call: string, flow: Flow, check: Policy): string =>
    `${call} reaches the backend with no key or token check, though ${label(flow)} has ${quote(check.name)}.`,
  noFlow:
    'No Flow matches that call. Move the check to the PreFlow, or add a last Flow with no Condition that raises a 404.',
  ownFlow: (flow: Flow): string => `It takes ${label(flow)}. Add the check there, or move it to the PreFlow.`,
  check: 'The check that is passed by.',
};

const example = (checked: string, ...more: string[]): Example => ({
  ...policy('VerifyAPIKey', 'Verify-Key'),
  ...target('pets'),
  ...proxy(
    ...more,
    element(
      'Flows',
      element(
        'Flow name="delete"',
        '<Condition>proxy.pathsuffix MatchesPath "/pets/*" and request.verb = "DELETE"</Condition>',
        `<Request>${checked}</Request>`,
      ),
    ),
    routeTo('pets'),
  ),
});

export const unguardedRoute: Rule = {
  id: 'unguarded-route',
  defaultLevel: 'warning',
  needsSharedFlows: true,
  docs: {
    summary: 'A call that reaches a backend with no key or token check, though similar calls are checked.',
    why: 'A check in a conditional Flow guards only the calls that the Flow matches. If the Flows check GET and DELETE on /pets/*, then PATCH /pets/1 still goes to the backend. The finding names such a call. The rule is silent if a check, a RaiseFault or code that it cannot read may stop the call. It is also silent if the only checks are in a few GET Flows, since the rest is then probably meant to be public.',
    wrong: example(step('Verify-Key')),
    right: example('', preFlow(step('Verify-Key'))),
  },
  check({ bundle, report }) {
    if (!bundle.endpoints.some(({ flows }) => flows.length > 0) || !scopeOf(bundle).policies.some(verifiesCaller))
      return;
    if (flowHooksOf(bundle).some((hook) => !hook || scopeOf(hook).policies.some(verifiesCaller))) return;
    const { entryPoints, complete } = flowGraphOf(bundle);
    for (const entryPoint of complete && showsAllSteps(bundle) ? entryPoints : []) {
      const found = openCallOf(bundle, entryPoint);
      if (found) report(found);
    }
  },
};

/** Each try may walk the whole graph. */
const MAX_TRIES = 120;

function openCallOf(bundle: Bundle, entryPoint: EntryPoint): Report | undefined {
  const { endpoint } = entryPoint;
  const checks = entryPoint.nodes
    .filter(isStepRun)
    .filter(
      ({ stage, step: { reference } }) =>
        stage.endsWith('request') && reference.policy && verifiesCaller(reference.policy),
    );
  // A check outside the Flows has a Condition of its own, which says what is meant to be open.
  if (checks.some(({ choice }) => !choice)) return undefined;
  const guarded = [...groupBy(checks, ({ choice }) => choice).values()].flatMap(([check]) => {
    const flow = check.endpoint.flows.find((each) => each === check.choice);
    const [verbs, paths] = ['request.verb', 'proxy.pathsuffix'].map((name) => examplesIn(flow?.condition, name));
    // A regex or a test of another variable gives no path to name.
    const hasNamedPath = paths?.length !== 0 || !/path|uri/.test(flow?.condition?.text.value ?? '');
    return flow && verbs && paths && hasNamedPath ? { check, flow, verbs, paths } : [];
  });
  const siblings = (guarded[0]?.check.endpoint.flows ?? []).filter(
    ({ condition }) => !examplesIn(condition, 'request.verb').includes('OPTIONS'),
  );
  const isTheRule =
    guarded.length * 2 >= siblings.length || guarded.some(({ verbs }) => verbs.some((verb) => verb !== 'GET'));
  if (!isTheRule) return undefined;

  const factsOf = (verb: string, pathSuffix: string): RequestFacts =>
    factsOfRequest(bundle, { verb, pathSuffix, basePath: basePathOf(endpoint)?.value ?? '' });
  const tries = guarded.flatMap(({ check, flow, verbs, paths: [path = ''] }) =>
    [
      ...(verbs.length > 0 ? OTHER_VERBS_FIRST.map((verb) => ({ verb, pathSuffix: path })) : []),
      ...(/[^/]$/.test(path) ? [{ verb: verbs[0] ?? 'GET', pathSuffix: `${path}/` }] : []),
    ].map((request) => ({ check, flow, request, checked: factsOf(verbs[0] ?? 'GET', path) })),
  );
  for (const { check, flow, request, checked } of tries.slice(0, MAX_TRIES)) {
    const visits = unrefusedVisits(bundle, walkRequest(entryPoint, factsOf(request.verb, request.pathSuffix)));
    // Where Apigee answers the checked call itself, its check does not guard the backend.
    if (!callsBackend(visits) || !callsBackend(followRequest(entryPoint, checked))) continue;
    const chosen = visits.flatMap(({ node, outcome }) =>
      outcome === false ? [] : (check.endpoint.flows.find((each) => each === node.tested) ?? []),
    )[0];
    const isWriteBesideCheckedOne =
      request.verb !== 'GET' &&
      chosen?.condition !== undefined &&
      examplesIn(chosen.condition, 'request.verb').includes(request.verb) &&
      !examplesIn(flow.condition, 'request.verb').includes('GET');
    const { policy: checking } = check.step.reference;
    if (!checking || (chosen && !isWriteBesideCheckedOne)) continue;
    const { owner, name, element: stepElement } = check.callers[0] ?? check.step;
    return {
      file: owner.file,
      range: startTagRange((chosen ?? flow).element),
      message: `${messages.open(`${request.verb} ${request.pathSuffix || '/'}`, flow, checking)} ${chosen ? messages.ownFlow(chosen) : messages.noFlow}`,
      related: [{ file: owner.file, range: name?.sourceRange() ?? stepElement, message: messages.check }],
    };
  }
  return undefined;
}

const OTHER_VERBS_FIRST = ['PATCH', 'PUT', 'DELETE', 'POST', 'GET'];

/** Empty when the call may pass something that could turn it away. */
function unrefusedVisits(bundle: Bundle, call: Iterable<Visit>): Visit[] {
  const mayRefuse = ({ step: passed, stage }: FlowNode): boolean => {
    const { policy: run } = passed?.reference ?? {};
    if (!passed || stage === 'post-client' || run?.enabled === false) return false;
    return (
      run?.type === 'RaiseFault' ||
      (stage.endsWith('request') &&
        (!run || checksCredentials(run) || (isOpaque(bundle, passed) && run.type !== 'Javascript')))
    );
  };
  const visits: Visit[] = [];
  for (const visit of call) {
    if (mayRefuse(visit.node)) return [];
    visits.push(visit);
  }
  return visits;
}

function callsBackend(visits: readonly Visit[]): boolean {
  const isTakenRoute = ({ node, outcome }: Visit): boolean =>
    node.tested?.element.name === 'RouteRule' && outcome !== false;
  const isGuessedRoute = ({ node, outcome }: Visit): boolean =>
    node.kind === 'test' && !node.tested && outcome !== false;
  return (
    visits.some(({ node }) => node.kind === 'backend') && visits.some(isTakenRoute) && !visits.some(isGuessedRoute)
  );
}

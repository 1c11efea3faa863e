import {
  proxyEntryPointsOf,
  judgeCells,
  TOO_COMPLEX,
  reachesBackend,
  type JudgedCell,
} from '../../analysis/access/cells';
import { isMeantOpen, openRoutesSource } from '../../analysis/access/open-routes';
import { isOddPath } from '../../analysis/access/request-classes';
import { checksCredentials, deniesAccess, verifiesCaller } from '../../analysis/credentials';
import { follow, type Visit } from '../../analysis/flow/follow';
import {
  conditionsAround,
  hidesSteps,
  isRequestStage,
  outerStepOf,
  type EntryPoint,
  type FlowNode,
  type StepRun,
} from '../../analysis/flow/node';
import { changesIn } from '../../analysis/variables/effects';
import type { Bundle, Flow } from '../../bundle/model';
import { flowHooksOf, scopeOf } from '../../bundle/policy-lookup';
import { firstOfEach, groupBy, unique } from '../../collections';
import { quote } from '../../text/words';
import { startTagRange } from '../../xml/tree';
import { element, policy, preFlow, proxy, routeTo, step, target } from '../examples';
import type { Example, Report, Rule } from '../rule';

const label = ({ name }: Flow): string => (name ? `Flow ${quote(name)}` : 'an unnamed Flow');

const messages = {
  open: (request: string, flow: Flow, { step }: StepRun): string =>
    `${request} reaches the backend with no key or token check, though ${label(flow)} has ${quote(step.name?.value ?? '')}.`,
  noFlow:
    'No Flow matches that request. Add a last Flow with no Condition that raises a 404; or if every request needs the check, move it to the PreFlow.',
  catchAll: (flow: Flow): string =>
    `It takes ${label(flow)}, which has no Condition. Raise a 404 there, or add the check.`,
  ownFlow: (flow: Flow): string =>
    `It takes ${label(flow)}. Add the check there, or list the request under "openRoutes".`,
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
  category: 'security',
  needsSharedFlows: true,
  docs: {
    summary: 'A request that reaches a backend with no key or token check, though similar ones are checked.',
    why: 'A check in a conditional Flow guards only the requests that the Flow matches. If the Flows check GET and DELETE on /pets/*, then PATCH /pets/1 still goes to the backend. The rule reads the table of "policy-lint routes". It reports what no Flow matches, where all Flows or the same path are checked, and a Flow with no check where twice as many have one. It is silent on OPTIONS, on "openRoutes", and where a 401, a 403 or an absent shared flow may stop the request.',
    wrong: example(step('Verify-Key')),
    right: example('', preFlow(step('Verify-Key'))),
  },
  check({ bundle, settings: { openRoutes }, report, skip }) {
    if (!scopeOf(bundle).policies.some(verifiesCaller) || !bundle.endpoints.some(({ flows }) => flows.length > 0))
      return;
    if (flowHooksOf(bundle).some((hook) => !hook || scopeOf(hook).policies.some(verifiesCaller))) return;
    for (const entryPoint of proxyEntryPointsOf(bundle)) {
      const checks = entryPoint.nodes.filter((node) => isRequestStage(node) && verifies(node));
      // A check outside the Flows guards all requests, or has a Condition that says what is meant to be open.
      if (checks.length === 0 || checks.some(({ choice }) => !choice)) continue;
      if (!mayBeUnchecked(bundle, entryPoint)) continue;
      const cells = judgeCells({ bundle, entryPoint, isCheck: checksCredentials }, [
        openRoutesSource(entryPoint, openRoutes),
      ]);
      if (!cells) skip(entryPoint.endpoint.file, TOO_COMPLEX);
      const relevant = (cells ?? []).filter(
        (cell) => reachesBackend(cell.access) && !cell.verbs.includes('OPTIONS') && !isMeantOpen(openRoutes, cell),
      );
      const gaps = [...groupBy(relevant, ({ access }) => access.ends[0]).values()].flatMap(gapsAmong);
      firstOfEach(gaps, ({ open }) => namedFlowOf(open))
        .flatMap(describe)
        .forEach(report);
    }
  },
};

/** One walk with all requests at once, which spares most proxies the table. */
function mayBeUnchecked(bundle: Bundle, entryPoint: EntryPoint): boolean {
  const stopsAt = ({ node }: Visit): boolean => !isRequestStage(node) || verifies(node) || hidesSteps(node);
  const { visits } = follow(entryPoint, { changes: changesIn(bundle), stopsAt });
  return visits.some(({ node }) => node.kind === 'backend');
}

/** An open request, and a checked one beside it. */
interface Gap {
  open: JudgedCell;
  checked: JudgedCell;
  /** All the Flows that check, on any of which an earlier release may have reported. */
  guarded: Flow[];
}

function namedFlowOf({ access: { flow } }: JudgedCell): Flow | undefined {
  return flow?.condition?.text.value ? flow : undefined;
}

/** Among the requests to one backend. */
function gapsAmong(cells: JudgedCell[]): Gap[] {
  const checked = cells
    .filter((cell) => cell.access.level === 'checked' && cell.access.checks.some(verifies) && namedFlowOf(cell))
    .sort(byFlow);
  // The last verbs are those that no Flow names, which make the best example.
  const open = cells
    .toReversed()
    .sort((a, b) => a.path.patterns.size - b.path.patterns.size)
    .filter(
      ({ access, path }) =>
        access.level === 'none' &&
        access.disabled.length === 0 &&
        !isOddPath(path.sample) &&
        !access.raises.some(isRefusal),
    );
  const guarded = unique(checked.flatMap((cell) => namedFlowOf(cell) ?? []));
  const unguarded = unique(cells.flatMap((cell) => namedFlowOf(cell) ?? [])).filter((flow) => !guarded.includes(flow));
  const [first] = checked;
  if (!first) return [];

  // A few checked reads among open Flows suggest that the rest is meant to be public.
  const isTheRule = guarded.length >= unguarded.length || checked.some(({ verbs }) => !verbs.includes('GET'));
  const unmatched = open.filter((cell) => !namedFlowOf(cell));
  const onCheckedPath = checked.flatMap((cell) =>
    unmatched.filter(({ path }) => isTheRule && path === cell.path).map((each) => ({ open: each, checked: cell })),
  );
  // Where any other path is checked, the open ones are named as exceptions.
  const elsewhere = unguarded.length === 0 && checked.every(({ path }) => path.patterns.size > 0) ? unmatched : [];
  const inOpenFlow = guarded.length >= 2 * unguarded.length ? open.filter(namedFlowOf) : [];
  const likest = (cell: JudgedCell): JudgedCell => checked.find(({ path }) => path === cell.path) ?? first;
  return [
    ...onCheckedPath,
    ...[...elsewhere, ...inOpenFlow].map((cell) => ({ open: cell, checked: likest(cell) })),
  ].map((gap) => ({ ...gap, guarded }));
}

/** A Flow that issues tokens is not open, and no evidence that others should be checked. */
function verifies({ step }: FlowNode): boolean {
  const policy = step?.reference.policy;
  return policy !== undefined && policy.enabled !== false && verifiesCaller(policy);
}

function byFlow(a: JudgedCell, b: JudgedCell): number {
  return (a.access.flow?.element.start ?? 0) - (b.access.flow?.element.start ?? 0);
}

/** A 401 or 403 may be a check of the proxy's own. One in the response of the last Flow still tells the caller no. */
function isRefusal(run: StepRun): boolean {
  return deniesAccess(run) || (run.stage.endsWith('response') && conditionsAround(run).length === 0);
}

function describe({ open, checked, guarded }: Gap): Report[] {
  const [
    {
      flow,
      checks: [check],
    },
    own,
  ] = [checked.access, namedFlowOf(open)];
  if (!flow || !check) return [];
  const { owner, name, element: stepElement } = outerStepOf(check);
  let advice = open.access.flow ? messages.catchAll(open.access.flow) : messages.noFlow;
  if (own) advice = messages.ownFlow(own);
  return [
    {
      file: (own ?? flow).owner.file,
      range: startTagRange((own ?? flow).element),
      message: `${messages.open(`${open.request.verb} ${open.request.pathSuffix}`, flow, check)} ${advice}`,
      related: [{ file: owner.file, range: name?.sourceRange() ?? stepElement, message: messages.check }],
      formerly: guarded
        .filter((each) => each.owner === (own ?? flow).owner)
        .map((each) => ({ range: startTagRange(each.element) })),
    },
  ];
}

// Asks the graph one question of a request: with every check failing, does it still get there?
import type { Bundle, Conditional, Flow, Policy } from '../../bundle/model';
import { firstOfEach, unique } from '../../collections';
import { failureAt, mayGoOnAfterFailing } from '../flow/failures';
import { follow, type RequestFacts, type Visit } from '../flow/follow';
import { flowGraphOf } from '../flow/graph';
import {
  type StepRun,
  type FlowNode,
  type EntryPoint,
  isRequestStage,
  hidesSteps,
  isRaise,
  isStepRun,
} from '../flow/node';
import { isOpen, openVariablesOf } from '../flow/open-tests';
import { mayRunBefore } from '../flow/order';
import type { HttpRequest } from '../flow/requests';
import type { Formula } from '../logic/formula';
import { factsOfRequest } from '../variables/known-values';
import { looksAtOutcome } from './outcome';

/** "ignored" is a check after whose failure the request goes on. */
export type AccessLevel = 'checked' | 'none' | 'conditional' | 'ignored' | 'unknown';

export interface RouteAccess {
  level: AccessLevel;
  /** The checks that it is sure to pass; or if there are none, those that it may. */
  checks: StepRun[];
  /** The open tests that decide whether a check runs. */
  conditions: Visit[];
  /** Why the level is unknown: Steps out of view, or a test that cannot be read. */
  unread: FlowNode[];
  /** The backends that it may reach; or else the end of the response, or the node that raises a fault. */
  ends: FlowNode[];
  /** The first conditional Flow that it may take. */
  flow: Flow | undefined;
  /** The RaiseFaults that it may meet on the way, or on the way back. */
  raises: StepRun[];
  /** The checks after whose failure it gets there, with nothing having looked at the outcome. */
  untested: StepRun[];
}

export interface AccessQuestion {
  bundle: Bundle;
  entryPoint: EntryPoint;
  isCheck: (policy: Policy) => boolean;
}

export function accessOf(question: AccessQuestion, request: HttpRequest, assuming?: Formula): RouteAccess {
  const { bundle, entryPoint, isCheck } = question;
  const known = factsOfRequest(bundle, request);
  // A cache hit reaches no backend, and would make every way past a cache look conditional.
  const pinned: RequestFacts['pinned'] = (name, node) =>
    /^responsecache\..*\.cachehit$/.test(name) ? ['false'] : known.pinned?.(name, node);
  const facts = { ...known, pinned, assuming };
  const { visits, isExact } = follow(entryPoint, { ...facts, stopsAt: ({ node }) => node.stage === 'error' });
  const ends = endsAmong(visits);
  const lastRank = Math.min(...ends.map(({ rank }) => rank));
  const way = visits.filter(({ node }) => node.rank >= lastRank && isRequestStage(node));

  const isCheckRun = (node: FlowNode): node is StepRun => {
    const policy = node.step?.reference.policy;
    return policy !== undefined && policy.enabled !== false && isRequestStage(node) && isCheck(policy);
  };
  const failing: RequestFacts = { ...facts, fails: (node) => (isCheckRun(node) ? failureAt(node) : undefined) };
  const walk = (stopsAt: (visit: Visit) => boolean, from?: Visit[]): Visit[] =>
    follow(
      entryPoint,
      { ...failing, stopsAt: (visit) => visit.node.rank <= lastRank || visit.node.stage === 'error' || stopsAt(visit) },
      from,
    ).visits;
  const getsThere = (stopsAt: (visit: Visit) => boolean, from?: Visit[]): boolean =>
    walk(stopsAt, from).some(({ node }) => ends.includes(node));

  const checks = way
    .map(({ node }) => node)
    .filter(isCheckRun)
    .filter((check) => mayRunBefore([check], ends));
  const failed = checks.some(mayGoOnAfterFailing)
    ? walk(() => false).filter(({ node }) => isCheckRun(node) && mayGoOnAfterFailing(node))
    : [];
  const goesOn = (stopsAt: (visit: Visit, check: FlowNode) => boolean): Visit[] =>
    failed.filter((check) => getsThere((visit) => stopsAt(visit, check.node), [check]));
  const mayTest = (visit: Visit, check: FlowNode): boolean =>
    (visit.node.kind !== 'test' || isOpen(visit)) && looksAtOutcome(bundle, visit.node, check);

  const hidden = way.map(({ node }) => node).filter((node) => hidesSteps(node) && !isCheckRun(node));
  const open = way.filter(isOpen);
  const skipsChecks = checks.length === 0 || getsThere(({ node }) => isCheckRun(node));
  let [level, unread]: [AccessLevel, FlowNode[]] = ['checked', []];
  if (skipsChecks) {
    level = checks.length === 0 ? 'none' : 'conditional';
    const unreadable = open
      .filter(({ node }) => !node.step && checks.some((check) => decidesOn(node, check)))
      .filter(isUnreadable);
    if (hidden.length > 0 && !getsThere(({ node }) => isCheckRun(node) || hidesSteps(node))) unread = hidden;
    else if (unreadable.length > 0) unread = unreadable.map(({ node }) => node);
  } else if (goesOn((visit, check) => mayTest(visit, check) && guardsRaise(visit.node)).length > 0) {
    level = 'ignored';
    if (goesOn((visit, check) => hidesSteps(visit.node) || mayTest(visit, check)).length === 0)
      unread = way
        .map(({ node }) => node)
        .filter(
          (node) =>
            hidesSteps(node) ||
            failed.some((check) => node.rank < check.node.rank && looksAtOutcome(bundle, node, check.node)),
        );
  }
  const isRefused = ends.some(({ kind }) => kind !== 'backend' && kind !== 'end');
  if (isRefused && level !== 'checked') [level, unread] = ['none', []];
  else if (unread.length > 0 || (level !== 'checked' && !(isExact && flowGraphOf(bundle).complete))) level = 'unknown';

  const testsAround = (check: StepRun): Visit[] => open.filter(({ node }) => partsAround(check).includes(node.tested));
  const sure = checks.filter((check) => testsAround(check).length === 0);
  const own = checks.flatMap(testsAround);
  const conditions =
    own.length > 0 ? own : open.filter(({ node }) => node.tested?.element.name !== 'Step' || !guardsRaise(node));
  return {
    level,
    checks:
      level === 'none'
        ? []
        : firstOfEach(level === 'checked' && sure.length > 0 ? sure : checks, ({ step }) => step.reference.policy),
    conditions: level === 'conditional' ? unique(conditions) : [],
    unread,
    ends,
    flow: flowTakenAmong(way),
    raises: visits.map(({ node }) => node).filter(isRaise),
    untested: goesOn(({ node }, check) => hidesSteps(node) || looksAtOutcome(bundle, node, check))
      .map(({ node }) => node)
      .filter(isStepRun),
  };
}

/** The fault is the one that the request gets when no earlier, conditional RaiseFault fires. */
function endsAmong(visits: readonly Visit[]): FlowNode[] {
  const nodes = visits.map(({ node }) => node);
  const backends = nodes.filter(({ kind }) => kind === 'backend');
  if (backends.length > 0) return backends;
  const last = nodes.find(({ kind }) => kind === 'end') ?? visits.findLast(({ failure }) => failure)?.node;
  return last ? [last] : [];
}

function partsAround({ choice, callers, step }: StepRun): (Conditional | undefined)[] {
  return [...(choice ? [choice] : []), ...callers, step];
}

/** Whether the test is the check's own, or chooses among Flows or routes. */
function decidesOn({ tested }: FlowNode, check: StepRun): boolean {
  return tested?.element.name !== 'Step' || partsAround(check).includes(tested);
}

/** The verb and the path are known, so a test of them stays open only if we cannot read it. */
function isUnreadable(visit: Visit): boolean {
  const { outcome, node } = visit;
  if (outcome === undefined || node.tested?.uncertain || node.tested?.condition?.parsed.guessed) return true;
  const variables = openVariablesOf(visit);
  return (
    variables.length === 0 || variables.some((name) => /^(?:proxy\.pathsuffix|request\.(?:verb|path|uri))$/.test(name))
  );
}

function guardsRaise({ kind, next }: FlowNode): boolean {
  return kind === 'test' && next !== undefined && isRaise(next);
}

function flowTakenAmong(way: readonly Visit[]): Flow | undefined {
  const { node } =
    way.find(({ node: { tested }, outcome }) => tested?.element.name === 'Flow' && outcome !== false) ?? {};
  return node?.endpoint.flows.find((flow) => flow === node.tested);
}

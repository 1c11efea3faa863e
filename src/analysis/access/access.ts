// Asks the graph one question of a request: with every check failing, does it still get there?
import type { Bundle, Flow, Policy } from '../../bundle/model';
import { firstOfEach, once } from '../../collections';
import { failureAt, mayGoOnAfterFailing } from '../flow/failures';
import { follow, type RequestFacts, type Visit } from '../flow/follow';
import { flowGraphOf } from '../flow/graph';
import {
  hidesSteps,
  isRaise,
  isRequestStage,
  isStepRun,
  lowestRank,
  policyOf,
  type EntryPoint,
  type FlowNode,
  type StepRun,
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
  /** It is checked, but by no one check on every way. */
  isEitherOr: boolean;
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
  /** The checks on its way that are switched off. */
  disabled: StepRun[];
  /** The checks after whose failure it gets there, with nothing having looked at the outcome. */
  untested: StepRun[];
}

export interface AccessQuestion {
  bundle: Bundle;
  entryPoint: EntryPoint;
  /** Enabled or not. */
  isCheck: (policy: Policy) => boolean;
}

export function accessOf(question: AccessQuestion, request: HttpRequest, assuming?: Formula): RouteAccess {
  const known = factsOfRequest(question.bundle, request);
  // A cache hit reaches no backend, and would make every way past a cache look conditional.
  const pinned: RequestFacts['pinned'] = (name, node) =>
    name.endsWith('.cachehit') && name.startsWith('responsecache.') ? ['false'] : known.pinned?.(name, node);
  return new Journey(question, { ...known, pinned, assuming }).access();
}

type Stop = (visit: Visit) => boolean;

/** One class of requests on its way to where it ends. */
class Journey {
  private readonly visits: Visit[];
  private readonly isExact: boolean;
  private readonly ends: FlowNode[];
  private readonly lastRank: number;
  private readonly isOnWay: (node: FlowNode) => boolean;
  /** The visits before the ends in which a check can stop the request. */
  private readonly way: Visit[];
  private readonly checks: StepRun[];
  /** The visits of the checks that let the request go on, when all checks fail. */
  private readonly failed: Visit[];

  constructor(
    private readonly question: AccessQuestion,
    private readonly facts: RequestFacts,
  ) {
    const { visits, isExact } = follow(question.entryPoint, {
      ...facts,
      stopsAt: ({ node }) => node.stage === 'error',
    });
    this.visits = visits;
    this.isExact = isExact && flowGraphOf(question.bundle).complete;
    this.ends = endsAmong(visits);
    this.lastRank = lowestRank(this.ends);
    // With no backend, a check in the response still keeps the answer from the caller.
    const checksResponse =
      this.ends[0]?.kind === 'end' &&
      visits.some(({ node }) => node.stage === 'proxy-response' && this.runsCheck(node));
    this.isOnWay = (node) => isRequestStage(node) || (checksResponse && node.stage === 'proxy-response');
    this.way = visits.filter(({ node }) => node.rank >= this.lastRank && this.isOnWay(node));
    this.checks = this.nodesOnWay()
      .filter(this.isCheckRun)
      .filter((check) => mayRunBefore([check], this.ends));
    const failing = this.checks.some(mayGoOnAfterFailing) ? this.walk(() => false, true) : [];
    this.failed = failing.filter(({ node }) => this.isCheckRun(node) && mayGoOnAfterFailing(node));
  }

  access(): RouteAccess {
    const { bundle, isCheck } = this.question;
    const { level, unread = [] } = this.judge();
    const checks = level === 'none' || level === 'unknown' ? [] : firstOfEach(this.checks, policyOf);
    const isSure = (check: StepRun): boolean =>
      checks.length === 1 || !this.getsThere(({ node }) => policyOf(node) === policyOf(check), false);
    // Each takes a walk, and the rules seldom ask.
    const sure = once(() => (level === 'checked' ? checks.filter(isSure) : []));
    const untested = once(() =>
      this.goingOn(({ node }, check) => hidesSteps(node) || looksAtOutcome(bundle, node, check)),
    );
    const flowTest = this.way.find(
      ({ node, outcome }) => node.tested?.element.name === 'Flow' && outcome !== false,
    )?.node;
    const isDisabledCheck = (policy: Policy | undefined): boolean => policy?.enabled === false && isCheck(policy);
    return {
      level,
      get checks() {
        return sure().length > 0 ? sure() : checks;
      },
      get isEitherOr() {
        return level === 'checked' && sure().length === 0;
      },
      conditions: level === 'conditional' ? this.decidingTests() : [],
      unread,
      ends: this.ends,
      flow: flowTest?.endpoint.flows.find((flow) => flow === flowTest.tested),
      raises: this.visits.map(({ node }) => node).filter(isRaise),
      disabled: this.nodesOnWay()
        .filter(isStepRun)
        .filter((run) => isDisabledCheck(policyOf(run))),
      get untested() {
        return untested();
      },
    };
  }

  private judge(): { level: AccessLevel; unread?: FlowNode[] } {
    const { bundle } = this.question;
    // A test that the failure decides is followed. One that stays open, or a script, may or may not turn the request away.
    const mayRefuse = (visit: Visit, check: FlowNode): boolean =>
      (visit.node.kind !== 'test' || isOpen(visit)) && looksAtOutcome(bundle, visit.node, check);
    const skipsChecks = this.checks.length === 0 || this.getsThere(({ node }) => this.isCheckRun(node), true);
    if (!skipsChecks && this.goingOn((visit, check) => mayRefuse(visit, check) && guardsRaise(visit.node)).length === 0)
      return { level: 'checked' };
    if (this.ends.some(({ kind }) => kind !== 'backend' && kind !== 'end')) return { level: 'none' };
    if (!this.isExact) return { level: 'unknown' };

    const hidden = this.nodesOnWay().filter((node) => hidesSteps(node) && !this.isCheckRun(node));
    if (!skipsChecks) {
      if (this.goingOn((visit, check) => hidesSteps(visit.node) || mayRefuse(visit, check)).length > 0)
        return { level: 'ignored' };
      const judges = this.way.filter((visit) =>
        this.failed.some(({ node }) => node.rank > visit.node.rank && looksAtOutcome(bundle, visit.node, node)),
      );
      return { level: 'unknown', unread: [...hidden, ...judges.map(({ node }) => node)] };
    }
    if (hidden.length > 0 && !this.getsThere(({ node }) => this.isCheckRun(node) || hidesSteps(node), true))
      return { level: 'unknown', unread: hidden };
    if (this.checks.length === 0) return { level: 'none' };
    const unreadable = this.decidingTests().filter(isUnreadable);
    return unreadable.length > 0
      ? { level: 'unknown', unread: unreadable.map(({ node }) => node) }
      : { level: 'conditional' };
  }

  /** The open Conditions of the checks and what is round them; or if none is open, those of the Flows and routes before. */
  private decidingTests(): Visit[] {
    const open = this.way.filter(isOpen);
    const around = new Set<unknown>(
      this.checks.flatMap(({ choice, callers, step }) => [choice ?? step, ...callers, step]),
    );
    const own = open.filter(({ node }) => around.has(node.tested));
    const isEarlierChoice = ({ node }: Visit): boolean =>
      node.tested?.element.name !== 'Step' && this.checks.some(({ rank }) => rank < node.rank);
    return own.length > 0 ? own : open.filter(isEarlierChoice);
  }

  private nodesOnWay(): FlowNode[] {
    return this.way.map(({ node }) => node);
  }

  private runsCheck(node: FlowNode): boolean {
    const policy = policyOf(node);
    return policy !== undefined && policy.enabled !== false && this.question.isCheck(policy);
  }

  private readonly isCheckRun = (node: FlowNode): node is StepRun => this.isOnWay(node) && this.runsCheck(node);

  private walk(stopsAt: Stop, checksFail: boolean, from?: Visit[]): Visit[] {
    const facts: RequestFacts = {
      ...this.facts,
      fails: (node) => (checksFail && this.isCheckRun(node) ? failureAt(node) : undefined),
      stopsAt: (visit) => visit.node.rank <= this.lastRank || visit.node.stage === 'error' || stopsAt(visit),
    };
    return follow(this.question.entryPoint, facts, from).visits;
  }

  private getsThere(stopsAt: Stop, checksFail: boolean, from?: Visit[]): boolean {
    return this.walk(stopsAt, checksFail, from).some(({ node }) => this.ends.includes(node));
  }

  /** The checks after whose failure the request still gets there. */
  private goingOn(stopsAt: (visit: Visit, check: FlowNode) => boolean): StepRun[] {
    const passed = this.failed.filter((check) => this.getsThere((visit) => stopsAt(visit, check.node), true, [check]));
    return passed.map(({ node }) => node).filter(isStepRun);
  }
}

/** The fault is the one that the request gets when no earlier, conditional RaiseFault fires. */
function endsAmong(visits: readonly Visit[]): FlowNode[] {
  const nodes = visits.map(({ node }) => node);
  const backends = nodes.filter(({ kind }) => kind === 'backend');
  if (backends.length > 0) return backends;
  const last = nodes.find(({ kind }) => kind === 'end') ?? visits.findLast(({ failure }) => failure)?.node;
  return last ? [last] : [];
}

/** The verb and the path are known, so a test of them stays open only if we cannot read it. */
function isUnreadable(visit: Visit): boolean {
  const { tested } = visit.node;
  if (tested?.uncertain || tested?.condition?.parsed.guessed) return true;
  const variables = openVariablesOf(visit);
  return (
    variables.length === 0 || variables.some((name) => /^(?:proxy\.pathsuffix|request\.(?:verb|path))$/.test(name))
  );
}

function guardsRaise({ kind, next }: FlowNode): boolean {
  return kind === 'test' && next !== undefined && isRaise(next);
}

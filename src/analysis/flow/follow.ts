// Follows requests through the graph. Known values decide a test; an open one is followed both ways, as far as logic allows.
import { memoize, memoizeByObject, unique } from '../../collections';
import { variablesIn, type Expression } from '../../languages/condition/ast';
import { evaluate, type Lookup, type Value } from '../../languages/condition/evaluate';
import type { DiagramNode } from '../logic/decision-diagram';
import { formulaOf, variableKey, type Formula } from '../logic/formula';
import { Logic } from '../logic/logic';
import { continuesBySetting, failureAt, type Failure } from './failures';
import type { EntryPoint, FlowNode } from './node';

/** By `variableKey`. A variable that is not listed may have any value. */
export type Values = ReadonlyMap<string, readonly Value[]>;

/** Whether passing the node may give the variable another value. */
export type Changes = (node: FlowNode, variable: string) => boolean;

/** What is known or assumed of the requests to follow. By default no policy fails. */
export interface RequestFacts {
  changes: Changes;
  /** The values at the start. */
  lookUp?: Lookup;
  /** Values that hold at a node whatever a Step writes. */
  pinned?: (variable: string, node: FlowNode) => ReturnType<Lookup>;
  /** The values that a node is known to set. */
  assigns?: (node: FlowNode) => Values | undefined;
  /** The nodes that fail; or with "may", every node may or may not. */
  fails?: 'may' | ((node: FlowNode) => Failure | undefined);
  /** What a failure makes of a variable, given its values before. */
  afterFailure?: (failure: Failure, variable: string, before: ReturnType<Lookup>) => ReturnType<Lookup>;
  /** What holds at the start, besides the values. */
  assuming?: Formula;
  /** The requests are followed to such a node, and no further. */
  stopsAt?: (visit: Visit) => boolean;
}

/** What is known of the requests on one edge: the values, and the open tests that they have passed. */
interface State {
  values: Values;
  /** Undefined while no test has been open. */
  pathCondition: DiagramNode | undefined;
}

export interface Visit {
  node: FlowNode;
  /** Every request that is followed gets here. */
  isCertain: boolean;
  /** For a test: its truth, or the part of it that is open, or undefined where it cannot be read. */
  outcome?: boolean | Expression;
  /** The variables of a test whose value is not known. It may be open without one, where Apigee's answer is not documented. */
  unknowns?: string[];
  /** Set where the node is sure to fail. */
  failure?: Failure;
  exits: { to: FlowNode; state: State }[];
}

export interface Walk {
  /** In running order. */
  visits: Visit[];
  /** False when a bound on work was met, so that some visits may be impossible. */
  isExact: boolean;
}

/** `from` is a node to start at, or the visits of an earlier walk to go on from. */
export function follow(
  entryPoint: EntryPoint,
  facts: RequestFacts,
  from: FlowNode | readonly Visit[] = entryPoint.start,
): Walk {
  return new Walker(entryPoint, facts).walk(from);
}

/** Past this many values looked at, the values are dropped and all tests are open. */
const MAX_WORK = 2_000_000;

const NO_VALUES: Values = new Map();

const logicOf = memoizeByObject(({ nodes }: EntryPoint) => new Logic(nodes.map(({ guard }) => guard)));

const testedVariablesOf = memoizeByObject(({ nodes }: EntryPoint): string[] =>
  unique(
    nodes.flatMap((node) => (node.expression ? variablesIn(node.expression).map(({ name }) => keyAt(node, name)) : [])),
  ),
);

/** `message` is the request or the response, as the flow goes. */
function keyAt({ stage }: FlowNode, name: string): string {
  const [, side] = name.startsWith('message.') ? (/-(request|response)$/.exec(stage) ?? []) : [];
  return variableKey(side === undefined ? name : name.replace('message', side));
}

/** One function for each node, which remembers its answers. */
const changesAt = memoizeByObject((node: FlowNode) =>
  memoize((changes: Changes) => memoize((variable: string) => changes(node, variable))),
);

class Walker {
  private readonly pending = new Map<FlowNode, State>();
  private isExact = true;
  private work = 0;

  constructor(
    private readonly entryPoint: EntryPoint,
    private readonly facts: RequestFacts,
  ) {}

  walk(from: FlowNode | readonly Visit[]): Walk {
    const { pending, facts } = this;
    if ('kind' in from) pending.set(from, this.initialState());
    else for (const { to, state } of from.flatMap(({ exits }) => exits)) this.arrive(to, state);
    const visits: Visit[] = [];
    let hasStopped = false;
    for (const node of this.entryPoint.nodes) {
      const state = pending.get(node);
      if (!state) continue;
      const visit: Visit = { node, isCertain: pending.size === 1 && !hasStopped, exits: [] };
      pending.delete(node);
      visits.push(visit);
      if (node.kind === 'test') this.passTest(visit, state);
      else this.passAction(visit, state);
      if (facts.stopsAt?.(visit)) hasStopped = true;
      else for (const exit of visit.exits) this.arrive(exit.to, exit.state);
      if (pending.size === 0) break;
    }
    return { visits, isExact: this.isExact };
  }

  private initialState(): State {
    const { lookUp, assuming } = this.facts;
    return {
      values: lookUp ? this.valuesFrom(lookUp) : NO_VALUES,
      pathCondition: assuming && logicOf(this.entryPoint).where(assuming),
    };
  }

  private valuesFrom(lookUp: Lookup): Values {
    const values = new Map<string, readonly Value[]>();
    const names = testedVariablesOf(this.entryPoint);
    for (const name of this.spend(names.length) ? names : []) {
      const known = lookUp(name);
      if (known) values.set(name, known);
    }
    return values;
  }

  private passTest(visit: Visit, { values, pathCondition }: State): void {
    const { node, exits } = visit;
    const outcome = (visit.outcome = this.decide(visit, values));
    const { next, otherwise } = node;
    if (!next || !otherwise) return;
    if (typeof outcome === 'boolean') {
      exits.push({
        to: outcome ? next : otherwise,
        state: { values, pathCondition: this.forget(node, pathCondition) },
      });
      return;
    }
    const logic = logicOf(this.entryPoint);
    // The guard says more than the text where the text is only our best reading.
    const isWhole = outcome === undefined || outcome === node.expression || node.guard.kind === 'unknown';
    const holds = logic.where(isWhole ? node.guard : formulaOf(outcome));
    for (const [to, how] of [
      [next, 'and'],
      [otherwise, 'without'],
    ] as const) {
      const narrowed = this.orAll(logic.combine(how, pathCondition ?? logic.all, holds));
      if (narrowed === logic.none) visit.outcome = how !== 'and';
      else exits.push({ to, state: { values, pathCondition: this.forget(node, narrowed) } });
    }
  }

  private decide(visit: Visit, values: Values): Visit['outcome'] {
    const { node } = visit;
    const { guard, expression, tested, label } = node;
    if (guard.kind === 'constant') return guard.value;
    if (!expression) return undefined;
    const outcome = evaluate(expression, (written) => {
      const name = keyAt(node, written);
      const known = this.facts.pinned?.(name, node) ?? values.get(name);
      if (known?.length !== 1) (visit.unknowns ??= []).push(variableKey(written));
      return known;
    });
    // The build may drop the part, and the platform may ignore a default rule's Condition.
    if (tested?.uncertain && outcome === true) return undefined;
    return tested && label !== undefined && outcome !== true ? undefined : outcome;
  }

  private passAction(visit: Visit, before: State): void {
    const { node, exits } = visit;
    const { next, onFault, step } = node;
    const { fails, afterFailure } = this.facts;
    const state = {
      values: this.valuesAfter(node, before.values),
      pathCondition: this.forget(node, before.pathCondition),
    };
    if (onFault && !next) visit.failure = failureAt(node);
    else if (onFault && fails !== 'may') visit.failure = fails?.(node);
    const { failure } = visit;
    if (!onFault || !failure) {
      if (next) exits.push({ to: next, state });
      if (onFault && fails === 'may') exits.push({ to: onFault, state });
      return;
    }
    const values = this.valuesFrom((name) => afterFailure?.(failure, name, state.values.get(name)));
    const policy = step?.reference.policy;
    exits.push({ to: onFault, state: { ...state, values } });
    if (next && policy && continuesBySetting(policy)) exits.push({ to: next, state: { ...state, values } });
  }

  private valuesAfter(node: FlowNode, before: Values): Values {
    if (!this.spend(before.size)) return NO_VALUES;
    const hasChanged = changesAt(node)(this.facts.changes);
    const changed = [...before.keys()].filter(hasChanged);
    const assigned = this.facts.assigns?.(node) ?? NO_VALUES;
    if (changed.length + assigned.size === 0) return before;
    const after = new Map(before);
    for (const name of changed) after.delete(name);
    for (const [name, value] of assigned) after.set(name, value);
    return after;
  }

  /** What a test has shown stays known until a node changes the variable. */
  private forget(node: FlowNode, pathCondition: DiagramNode | undefined): DiagramNode | undefined {
    if (!pathCondition || pathCondition.level === 0) return undefined;
    const logic = logicOf(this.entryPoint);
    if (!this.spend(logic.size)) return undefined;
    return this.orAll(logic.forget(changesAt(node)(this.facts.changes), pathCondition));
  }

  private arrive(node: FlowNode, state: State): void {
    const other = this.pending.get(node);
    if (!other) {
      this.pending.set(node, state);
      return;
    }
    const [a, b] = [state.pathCondition, other.pathCondition];
    const pathCondition = a && b && this.orAll(logicOf(this.entryPoint).combine('or', a, b));
    this.pending.set(node, { values: this.merge(state.values, other.values), pathCondition });
  }

  private merge(some: Values, others: Values): Values {
    if (some === others) return some;
    const merged = new Map<string, readonly Value[]>();
    for (const [name, values] of this.spend(some.size) ? some : []) {
      const more = others.get(name);
      if (more) merged.set(name, more === values ? values : unique([...values, ...more]));
    }
    return merged;
  }

  /** A diagram that took too much work is replaced by the one that rules nothing out. */
  private orAll(diagram: DiagramNode | undefined): DiagramNode {
    this.isExact &&= diagram !== undefined;
    return diagram ?? logicOf(this.entryPoint).all;
  }

  private spend(work: number): boolean {
    this.work += work;
    this.isExact &&= this.work <= MAX_WORK;
    return this.work <= MAX_WORK;
  }
}

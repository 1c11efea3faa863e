// Finds a call that takes a given way through the graph, or proves that there is none.
import { getOrCreate } from '../../collections';
import type { Combination, DiagramNode } from '../logic/decision-diagram';
import { TRUE, type Formula } from '../logic/formula';
import { Logic } from '../logic/logic';
import type { EntryPoint, FlowNode } from './node';

/** Whether passing the node may give the variable another value. */
export type Changes = (node: FlowNode, variable: string) => boolean;

export interface PathQuery {
  /** The call passes one of these first. By default it starts at the start. */
  from?: readonly FlowNode[];
  to: readonly FlowNode[];
  /** It passes none of these between the two. */
  avoiding?: ReadonlySet<FlowNode>;
  /** What holds for it as it comes in. */
  assuming?: Formula;
}

export interface FoundPath {
  /** From the start to the goal. */
  path: FlowNode[];
  /** For each variable that has examples, the first that such a call may start with. */
  values: Map<string, string>;
}

/** Past this many nodes and variables multiplied, the answer is "unknown". */
const MAX_WORK = 2_000_000;
const WORK_OF_A_MOMENT = 20;

/** Answers for the calls of one entry point. What a test has shown stays known until a node changes the variable. */
export class PathSearch {
  private readonly logic: Logic;
  private readonly changeAt = new Map<FlowNode, (variable: string) => boolean>();
  private work = 0;

  /** A formula that a query will assume must be among `assumptions`. */
  constructor(
    private readonly entryPoint: EntryPoint,
    private readonly changes: Changes,
    private readonly examples: ReadonlyMap<string, readonly string[]> = new Map(),
    assumptions: readonly Formula[] = [],
  ) {
    const tests = [...examples].flatMap(([variable, values]) => values.map((value) => equals(variable, value)));
    this.logic = new Logic([...entryPoint.nodes.map(({ guard }) => guard), ...tests, ...assumptions]);
  }

  /** Undefined for "unknown", as are the two below. */
  canRun(node: FlowNode): boolean | undefined {
    return isPossible(this.find({ to: [node] }));
  }

  mayRunBefore(earlier: readonly FlowNode[], later: readonly FlowNode[]): boolean | undefined {
    return isPossible(this.find({ from: earlier, to: later }));
  }

  mustRunBefore(earlier: readonly FlowNode[], later: readonly FlowNode[]): boolean | undefined {
    const canSkip = isPossible(this.find({ to: later, avoiding: new Set(earlier) }));
    return canSkip === undefined ? undefined : !canSkip;
  }

  find({ from, to, avoiding, assuming = TRUE }: PathQuery): FoundPath | 'none' | 'unknown' {
    const { logic, entryPoint } = this;
    try {
      const goals = new Set(to);
      const last = this.leadingTo((node, onward) =>
        goals.has(node) ? logic.all : avoiding?.has(node) ? logic.none : onward,
      );
      const starts = new Set(from);
      const first =
        from &&
        this.leadingTo((node, onward) =>
          starts.has(node) ? this.both('or', onward, this.before(node, last)) : onward,
        );
      let cases = this.both('and', (first ?? last).get(entryPoint.start) ?? logic.none, logic.where(assuming));
      if (cases === logic.none) return 'none';
      const values = new Map<string, string>();
      for (const [variable, examples] of this.examples) {
        const value = examples.find((each) => !logic.excludes(cases, logic.where(equals(variable, each))));
        if (value === undefined) continue;
        values.set(variable, value);
        cases = this.both('and', cases, logic.where(equals(variable, value)));
      }
      return { values, path: this.pathFrom(cases, first, last, starts, goals) };
    } catch (error) {
      if (error === TOO_MUCH_WORK) return 'unknown';
      throw error;
    }
  }

  /** For each node, the cases on arriving there from which the rest of the way can be taken. */
  private leadingTo(decide: (node: FlowNode, onward: DiagramNode) => DiagramNode): PathConditions {
    const conditions: PathConditions = new Map();
    for (const node of this.entryPoint.nodes.toReversed())
      conditions.set(node, decide(node, this.before(node, conditions)));
    return conditions;
  }

  private before(node: FlowNode, conditions: PathConditions): DiagramNode {
    const { logic } = this;
    const along = (next: FlowNode | undefined): DiagramNode =>
      this.forgetting(node, (next && conditions.get(next)) ?? logic.none);
    const [onward, otherwise] = [along(node.next), along(node.otherwise ?? node.onFault)];
    if (node.kind !== 'test' || onward === otherwise) return this.both('or', onward, otherwise);
    const holds = logic.where(node.guard);
    return this.both('or', this.both('and', onward, holds), this.both('without', otherwise, holds));
  }

  private pathFrom(
    start: DiagramNode,
    first: PathConditions | undefined,
    last: PathConditions,
    starts: ReadonlySet<FlowNode>,
    goals: ReadonlySet<FlowNode>,
  ): FlowNode[] {
    const { logic } = this;
    const path: FlowNode[] = [];
    let [cases, conditions] = [start, first ?? last];
    for (let node: FlowNode | undefined = this.entryPoint.start; node;) {
      path.push(node);
      if (conditions === last && goals.has(node)) break;
      const here: FlowNode = node;
      const options = (conditions !== last && starts.has(here) ? [last, conditions] : [conditions]).flatMap((layer) =>
        [here.next, here.otherwise ?? here.onFault].map((next, index) => {
          const taken =
            here.kind === 'test' ? this.both(index === 0 ? 'and' : 'without', cases, logic.where(here.guard)) : cases;
          return {
            next,
            layer,
            after: this.both('and', this.forgetting(here, taken), (next && layer.get(next)) ?? logic.none),
          };
        }),
      );
      const chosen = options.find(({ after }) => after !== logic.none);
      [node, conditions, cases] = [chosen?.next, chosen?.layer ?? conditions, chosen?.after ?? cases];
    }
    return path;
  }

  private forgetting(node: FlowNode, cases: DiagramNode): DiagramNode {
    if (cases.level > 0 && (this.work += WORK_OF_A_MOMENT) > MAX_WORK) throw TOO_MUCH_WORK;
    const hasChanged = getOrCreate(this.changeAt, node, () => (variable: string): boolean => {
      if (++this.work > MAX_WORK) throw TOO_MUCH_WORK;
      return this.changes(node, variable);
    });
    return orGiveUp(this.logic.forget(hasChanged, cases));
  }

  private both(how: Combination, a: DiagramNode, b: DiagramNode): DiagramNode {
    return orGiveUp(this.logic.combine(how, a, b));
  }
}

type PathConditions = Map<FlowNode, DiagramNode>;

const TOO_MUCH_WORK = new Error('too much work');

function orGiveUp(cases: DiagramNode | undefined): DiagramNode {
  if (!cases) throw TOO_MUCH_WORK;
  return cases;
}

function isPossible(result: FoundPath | 'none' | 'unknown'): boolean | undefined {
  return result === 'unknown' ? undefined : result !== 'none';
}

export function equals(variable: string, matcher: string): Formula {
  return { kind: 'value', variable, matcher };
}

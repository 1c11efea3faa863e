// Represents sets of cases as binary decision diagrams, so that they can be combined and compared exactly.
import { getOrCreate } from '../../collections';

/** A branch asks one yes-or-no question. The two leaves have level 0. Equal sets are the same object. */
export interface DiagramNode {
  id: number;
  level: number;
  ifFalse?: DiagramNode;
  ifTrue?: DiagramNode;
}

export type Combination = 'and' | 'or' | 'without';

// Work is counted in steps, not time, so that every machine gives the same findings.
const STEPS_IN_ALL = 80_000;
const STEPS_AT_ONCE = 10_000;
const STEPS_ONCE_SPENT = 200;
const MAX_DEPTH = 2000;

const OUT_OF_STEPS = new Error('out of steps');

export class DecisionDiagram {
  readonly none: DiagramNode = { id: 0, level: 0 };
  readonly all: DiagramNode = { id: 1, level: 0 };
  private readonly branches = new Map<string, DiagramNode>();
  private readonly levels = new Map<unknown, number>();
  private readonly results = new Map<string, DiagramNode>();
  private spent = 0;
  private allowed = 0;

  /** Runs a calculation that uses `combine` or `forget`. Undefined when it takes too many steps. */
  bounded<T>(calculate: () => T): T | undefined {
    this.allowed = this.spent + (this.spent < STEPS_IN_ALL ? STEPS_AT_ONCE : STEPS_ONCE_SPENT);
    try {
      return calculate();
    } catch (error) {
      if (error === OUT_OF_STEPS) return undefined;
      throw error;
    }
  }

  get levelCount(): number {
    return this.levels.size;
  }

  /** Newer questions stand above older ones, which makes adding one to a long chain cheap. */
  levelOf(question: unknown): number {
    return getOrCreate(this.levels, question, () => this.levels.size + 1);
  }

  /** Where the answer to the question is yes. */
  whereTrue(question: unknown): DiagramNode {
    return this.branch(this.levelOf(question), this.none, this.all);
  }

  /** `level` must be above those of both sides. */
  branch(level: number, ifFalse: DiagramNode, ifTrue: DiagramNode): DiagramNode {
    if (ifFalse === ifTrue) return ifFalse;
    const key = `${level} ${ifFalse.id} ${ifTrue.id}`;
    return getOrCreate(this.branches, key, () => ({ id: this.branches.size + 2, level, ifFalse, ifTrue }));
  }

  combine(how: Combination, a: DiagramNode, b: DiagramNode, depth = 0): DiagramNode {
    return (
      this.obviousResult(how, a, b) ??
      getOrCreate(this.results, `${a.id}${how}${b.id}`, () => {
        this.spend(depth);
        const level = Math.max(a.level, b.level);
        const side = (node: DiagramNode, key: 'ifFalse' | 'ifTrue'): DiagramNode =>
          node.level < level ? node : (node[key] ?? node);
        const ifFalse = this.combine(how, side(a, 'ifFalse'), side(b, 'ifFalse'), depth + 1);
        return this.branch(level, ifFalse, this.combine(how, side(a, 'ifTrue'), side(b, 'ifTrue'), depth + 1));
      })
    );
  }

  /** Forgets the answers to the questions at some levels. */
  forget(isForgotten: (level: number) => boolean, cases: DiagramNode): DiagramNode {
    const done = new Map<DiagramNode, DiagramNode>();
    const forget = (node: DiagramNode, depth: number): DiagramNode =>
      getOrCreate(done, node, () => {
        if (!node.ifFalse || !node.ifTrue) return node;
        this.spend(depth);
        const [ifFalse, ifTrue] = [forget(node.ifFalse, depth + 1), forget(node.ifTrue, depth + 1)];
        return isForgotten(node.level) ? this.combine('or', ifFalse, ifTrue) : this.branch(node.level, ifFalse, ifTrue);
      });
    return forget(cases, 0);
  }

  private spend(depth: number): void {
    if (++this.spent > this.allowed || depth > MAX_DEPTH) throw OUT_OF_STEPS;
  }

  private obviousResult(how: Combination, a: DiagramNode, b: DiagramNode): DiagramNode | undefined {
    const { none, all } = this;
    if (how === 'without') {
      if (a === none || a === b || b === all) return none;
      return b === none ? a : undefined;
    }
    const [absorbing, neutral] = how === 'and' ? [none, all] : [all, none];
    if (a === absorbing || b === absorbing) return absorbing;
    if (a === neutral) return b;
    return b === neutral || a === b ? a : undefined;
  }
}

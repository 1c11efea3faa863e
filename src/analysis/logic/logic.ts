// Proves what a group of conditions imply, for every value that their variables could have.
import { getOrCreate, groupBy, unique } from '../../collections';
import { DecisionDiagram, type Combination, type DiagramNode } from './decision-diagram';
import { Domain } from './domain';
import { atomsOf, type Formula, type ValueTest } from './formula';

export class Logic {
  readonly none: DiagramNode;
  readonly all: DiagramNode;
  private readonly diagram = new DecisionDiagram();
  private readonly testsByVariable: Map<string, ValueTest[]>;
  /** The levels that each change touches, which hold until the diagram gains a level. */
  private readonly forgotten = new Map<unknown, { levelCount: number; levels: Set<number> }>();
  private readonly domains = new Map<string, Domain>();
  private readonly built = new Map<Formula, DiagramNode>();
  private readonly unknowns = new Map<number, string[] | undefined>();
  private readonly tooHard = new Map<Formula, DiagramNode>();

  /** A test that is not in `formulas` can still be asked about, but is unrelated to the other tests of its variable. */
  constructor(formulas: readonly Formula[]) {
    const tests = formulas.flatMap(atomsOf).filter((atom) => atom.kind === 'value');
    this.testsByVariable = groupBy(tests, ({ variable }) => variable);
    this.none = this.diagram.none;
    this.all = this.diagram.all;
  }

  /** How many variables and unknowns it has met. */
  get size(): number {
    return this.domains.size + this.unknowns.size;
  }

  /** Where the formula holds. One that is too hard becomes an unknown of its own. */
  where(formula: Formula): DiagramNode {
    const cases = this.tooHard.get(formula) ?? this.diagram.bounded(() => this.build(formula));
    return cases ?? getOrCreate(this.tooHard, formula, () => this.diagram.whereTrue(formula));
  }

  whereSet(variable: string): DiagramNode {
    return this.domainOf(variable).isSet;
  }

  /** Undefined when it takes too much work. */
  combine(how: Combination, a: DiagramNode, b: DiagramNode): DiagramNode | undefined {
    return this.diagram.bounded(() => this.diagram.combine(how, a, b));
  }

  /** True only when proved. */
  covers(cover: DiagramNode, covered: DiagramNode): boolean {
    return this.combine('without', covered, cover) === this.none;
  }

  /** True only when proved. */
  excludes(a: DiagramNode, b: DiagramNode): boolean {
    return this.combine('and', a, b) === this.none;
  }

  /** What the cases say of one variable, whatever the others hold. */
  onlyAbout(variable: string, cases: DiagramNode): DiagramNode {
    const { levels } = this.domainOf(variable);
    return this.diagram.bounded(() => this.diagram.forget((level) => !levels.includes(level), cases)) ?? this.all;
  }

  /** The cases once some variables may have changed. Whatever rests on unnamed variables is forgotten too. */
  forget(hasChanged: (variable: string) => boolean, cases: DiagramNode): DiagramNode | undefined {
    if (cases.level === 0) return cases;
    let known = this.forgotten.get(hasChanged);
    if (known?.levelCount !== this.diagram.levelCount) {
      known = { levelCount: this.diagram.levelCount, levels: this.levelsChangedBy(hasChanged) };
      this.forgotten.set(hasChanged, known);
    }
    const { levels } = known;
    if (levels.size === 0) return cases;
    return this.diagram.bounded(() => this.diagram.forget((level) => levels.has(level), cases));
  }

  private levelsChangedBy(hasChanged: (variable: string) => boolean): Set<number> {
    const levels = new Set(Array.from(this.tooHard.values(), ({ level }) => level));
    for (const [name, domain] of this.domains)
      if (hasChanged(name)) for (const level of [...domain.levels, ...domain.unknownLevels]) levels.add(level);
    for (const [level, variables] of this.unknowns) if (variables?.some(hasChanged) ?? true) levels.add(level);
    return levels;
  }

  private domainOf(variable: string): Domain {
    return getOrCreate(this.domains, variable, () => {
      const matchers = (this.testsByVariable.get(variable) ?? []).flatMap(({ matcher }) => matcher ?? []);
      return new Domain(this.diagram, variable, unique(matchers));
    });
  }

  private build(formula: Formula): DiagramNode {
    return getOrCreate(this.built, formula, () => {
      const { diagram, none, all } = this;
      switch (formula.kind) {
        case 'constant':
          return formula.value ? all : none;
        case 'value': {
          const domain = this.domainOf(formula.variable);
          return formula.matcher === null
            ? diagram.combine('without', all, domain.isSet)
            : domain.matching(formula.matcher);
        }
        case 'unknown':
          this.unknowns.set(diagram.levelOf(formula.key), formula.variables);
          return diagram.whereTrue(formula.key);
        case 'not':
          return diagram.combine('without', all, this.build(formula.operand));
        default:
          return formula.operands.reduce(
            (sum, operand) => diagram.combine(formula.kind, sum, this.build(operand)),
            formula.kind === 'and' ? all : none,
          );
      }
    });
  }
}

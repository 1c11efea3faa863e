// Finds a call that takes a given way through the graph, or proves that there is none.
import { getOrCreate } from '../../collections';
import type { Combination, Situations } from '../logic/decision-diagram';
import { TRUE, type Formula } from '../logic/formula';
import { Logic } from '../logic/logic';
import type { Entrance, Moment } from './moment';

/** Whether passing the moment may give the variable another value. */
export type Changes = (moment: Moment, variable: string) => boolean;

export interface CallQuery {
  /** The call passes one of these first. By default it starts at the start. */
  from?: readonly Moment[];
  to: readonly Moment[];
  /** It passes none of these between the two. */
  avoiding?: ReadonlySet<Moment>;
  /** What holds for it as it comes in. */
  assuming?: Formula;
}

export interface FoundCall {
  /** From the start to the goal. */
  path: Moment[];
  /** For each variable that has examples, the first that such a call may start with. */
  values: Map<string, string>;
}

/** Past this many moments and variables multiplied, the answer is "unknown". */
const MOST_WORK = 2_000_000;
const WORK_OF_A_MOMENT = 20;

/** Answers for the calls of one entrance. What a test has shown stays known until a moment changes the variable. */
export class CallSearch {
  private readonly logic: Logic;
  private readonly changeAt = new Map<Moment, (variable: string) => boolean>();
  private work = 0;

  /** A formula that a query will assume must be among `assumptions`. */
  constructor(
    private readonly entrance: Entrance,
    private readonly changes: Changes,
    private readonly examples: ReadonlyMap<string, readonly string[]> = new Map(),
    assumptions: readonly Formula[] = [],
  ) {
    const tests = [...examples].flatMap(([variable, values]) => values.map((value) => equals(variable, value)));
    this.logic = new Logic([...entrance.moments.map(({ guard }) => guard), ...tests, ...assumptions]);
  }

  /** Undefined for "unknown", as are the two below. */
  canRun(moment: Moment): boolean | undefined {
    return isPossible(this.find({ to: [moment] }));
  }

  mayRunBefore(earlier: readonly Moment[], later: readonly Moment[]): boolean | undefined {
    return isPossible(this.find({ from: earlier, to: later }));
  }

  mustRunBefore(earlier: readonly Moment[], later: readonly Moment[]): boolean | undefined {
    const canSkip = isPossible(this.find({ to: later, avoiding: new Set(earlier) }));
    return canSkip === undefined ? undefined : !canSkip;
  }

  find({ from, to, avoiding, assuming = TRUE }: CallQuery): FoundCall | 'none' | 'unknown' {
    const { logic, entrance } = this;
    try {
      const goals = new Set(to);
      const last = this.leadingTo((moment, onward) =>
        goals.has(moment) ? logic.all : avoiding?.has(moment) ? logic.none : onward,
      );
      const starts = new Set(from);
      const first =
        from &&
        this.leadingTo((moment, onward) =>
          starts.has(moment) ? this.both('or', onward, this.before(moment, last)) : onward,
        );
      let situations = this.both('and', (first ?? last).get(entrance.start) ?? logic.none, logic.where(assuming));
      if (situations === logic.none) return 'none';
      const values = new Map<string, string>();
      for (const [variable, examples] of this.examples) {
        const value = examples.find((each) => !logic.excludes(situations, logic.where(equals(variable, each))));
        if (value === undefined) continue;
        values.set(variable, value);
        situations = this.both('and', situations, logic.where(equals(variable, value)));
      }
      return { values, path: this.pathFrom(situations, first, last, starts, goals) };
    } catch (error) {
      if (error === TOO_MUCH_WORK) return 'unknown';
      throw error;
    }
  }

  /** For each moment, the situations on arriving there from which the rest of the way can be taken. */
  private leadingTo(decide: (moment: Moment, onward: Situations) => Situations): Ways {
    const ways: Ways = new Map();
    for (const moment of this.entrance.moments.toReversed())
      ways.set(moment, decide(moment, this.before(moment, ways)));
    return ways;
  }

  private before(moment: Moment, ways: Ways): Situations {
    const { logic } = this;
    const along = (next: Moment | undefined): Situations =>
      this.forgetting(moment, (next && ways.get(next)) ?? logic.none);
    const [onward, otherwise] = [along(moment.next), along(moment.otherwise ?? moment.onFault)];
    if (moment.kind !== 'test' || onward === otherwise) return this.both('or', onward, otherwise);
    const holds = logic.where(moment.guard);
    return this.both('or', this.both('and', onward, holds), this.both('without', otherwise, holds));
  }

  private pathFrom(
    start: Situations,
    first: Ways | undefined,
    last: Ways,
    starts: ReadonlySet<Moment>,
    goals: ReadonlySet<Moment>,
  ): Moment[] {
    const { logic } = this;
    const path: Moment[] = [];
    let [situations, ways] = [start, first ?? last];
    for (let moment: Moment | undefined = this.entrance.start; moment;) {
      path.push(moment);
      if (ways === last && goals.has(moment)) break;
      const here: Moment = moment;
      const options = (ways !== last && starts.has(here) ? [last, ways] : [ways]).flatMap((layer) =>
        [here.next, here.otherwise ?? here.onFault].map((next, index) => {
          const taken =
            here.kind === 'test'
              ? this.both(index === 0 ? 'and' : 'without', situations, logic.where(here.guard))
              : situations;
          return {
            next,
            layer,
            after: this.both('and', this.forgetting(here, taken), (next && layer.get(next)) ?? logic.none),
          };
        }),
      );
      const chosen = options.find(({ after }) => after !== logic.none);
      [moment, ways, situations] = [chosen?.next, chosen?.layer ?? ways, chosen?.after ?? situations];
    }
    return path;
  }

  private forgetting(moment: Moment, situations: Situations): Situations {
    if (situations.level > 0 && (this.work += WORK_OF_A_MOMENT) > MOST_WORK) throw TOO_MUCH_WORK;
    const hasChanged = getOrCreate(this.changeAt, moment, () => (variable: string): boolean => {
      if (++this.work > MOST_WORK) throw TOO_MUCH_WORK;
      return this.changes(moment, variable);
    });
    return orGiveUp(this.logic.forget(hasChanged, situations));
  }

  private both(how: Combination, a: Situations, b: Situations): Situations {
    return orGiveUp(this.logic.combine(how, a, b));
  }
}

type Ways = Map<Moment, Situations>;

const TOO_MUCH_WORK = new Error('too much work');

function orGiveUp(situations: Situations | undefined): Situations {
  if (!situations) throw TOO_MUCH_WORK;
  return situations;
}

function isPossible(result: FoundCall | 'none' | 'unknown'): boolean | undefined {
  return result === 'unknown' ? undefined : result !== 'none';
}

export function equals(variable: string, matcher: string): Formula {
  return { kind: 'value', variable, matcher };
}

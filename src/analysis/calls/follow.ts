// Follows one call through the graph, as far as what is known of it decides the way.
import { getOrCreate, perObject, unique } from '../../collections';
import { variablesOf, type Expression } from '../../languages/condition/ast';
import { evaluate, type Lookup } from '../../languages/condition/evaluate';
import { variableKey } from '../logic/formula';
import { isStepRun, type Entrance, type Moment, type StepRun } from './moment';
import type { Changes } from './search';

/** By `variableKey`. Null is unset; a variable that is not listed is unknown. */
export type Values = ReadonlyMap<string, string | null>;

export interface CallFacts {
  /** What is known as the call comes in. */
  lookUp: Lookup;
  /** Values that hold throughout, whatever a Step writes. */
  pinned?: Lookup;
  changes: Changes;
  /** The literal values that a Step assigns. */
  assigns: (run: StepRun) => Values;
}

export interface Visit {
  moment: Moment;
  /** For a test: its truth, or the part of it that is open, or undefined where nothing can be said. */
  outcome?: boolean | Expression;
  /** Where the error flow starts, if the call may raise a fault here. */
  raises?: Moment;
  leaving: Changed;
}

/** A variable that was changed, with its value if that is known. */
type Changed = ReadonlyMap<string, string | null | undefined>;

/**
 * The moments that the call may pass, in running order. No policy is taken to fail, and the error flow is not entered:
 * to go on there, follow the call again from the visits that raise.
 */
export function followCall(entrance: Entrance, facts: CallFacts, raisers?: readonly Visit[]): Visit[] {
  return [...walkCall(entrance, facts, raisers)];
}

/** As `followCall`, for a caller that may stop early. */
export function* walkCall(entrance: Entrance, facts: CallFacts, raisers?: readonly Visit[]): Generator<Visit> {
  const changedAt = changedNamesBy(facts.changes);
  const after = (moment: Moment, before: Changed): Changed => {
    const assigned = isStepRun(moment) ? facts.assigns(moment) : undefined;
    const news = getOrCreate(changedAt, moment, () =>
      testedVariablesOf(entrance).filter((name) => facts.changes(moment, name)),
    )
      .filter((name) => !(before.has(name) && before.get(name) === assigned?.get(name)))
      .map((name) => [name, assigned?.get(name)] as const);
    return news.length === 0 ? before : new Map([...before, ...news]);
  };
  const arriving = new Map<Moment, Changed>(raisers ? [] : [[entrance.start, new Map()]]);
  const arrive = (next: Moment, leaving: Changed): void =>
    void arriving.set(next, merge(arriving.get(next) ?? leaving, leaving));
  for (const { raises, leaving } of raisers ?? []) if (raises) arrive(raises, leaving);

  for (const moment of entrance.moments) {
    const changed = arriving.get(moment);
    if (!changed) continue;
    const outcome = moment.kind === 'test' ? decide(moment, changed, facts) : undefined;
    const visit: Visit = { moment, outcome, leaving: after(moment, changed) };
    for (const next of [outcome !== false && (moment.next ?? moment.onFault), outcome !== true && moment.otherwise]) {
      if (next && next.kind === 'fault') visit.raises = next;
      else if (next) arrive(next, visit.leaving);
    }
    yield visit;
  }
}

function decide({ guard, tested, stage }: Moment, changed: Changed, { lookUp, pinned }: CallFacts): Visit['outcome'] {
  if (guard.kind === 'constant') return guard.value;
  const expression = tested?.condition?.parsed.expression;
  if (!expression) return undefined;
  const outcome = evaluate(expression, (written) => {
    const name = variableKey(stage.endsWith('request') ? asRequestPart(written) : written);
    const fixed = pinned?.(name);
    return fixed !== undefined ? fixed : changed.has(name) ? changed.get(name) : lookUp(name);
  });
  // The build may drop the part or its Condition.
  return tested.uncertain && outcome === true ? undefined : outcome;
}

function asRequestPart(name: string): string {
  return name.replace(/^message\./, 'request.');
}

/** The tested variables that each moment may change, which is the same for every call. */
const changedNamesBy = perObject<Changes, Map<Moment, string[]>>(() => new Map());

const testedVariablesOf = perObject(({ moments }: Entrance): string[] => {
  const names = moments.flatMap(({ tested }) => (tested?.condition ? variablesOf(tested.condition.parsed) : []));
  return unique(names.flatMap(({ name }) => [name, asRequestPart(name)]).map(variableKey));
});

function merge(a: Changed, b: Changed): Changed {
  if (a === b) return a;
  return new Map(
    [...a.keys(), ...b.keys()].map((name) => [name, a.get(name) === b.get(name) ? a.get(name) : undefined]),
  );
}

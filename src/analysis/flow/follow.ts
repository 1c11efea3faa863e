// Follows one call through the graph, as far as what is known of it decides the way.
import { getOrCreate, memoizeByObject, unique } from '../../collections';
import { variablesOf, type Expression } from '../../languages/condition/ast';
import { evaluate, type Lookup } from '../../languages/condition/evaluate';
import { variableKey } from '../logic/formula';
import { isStepRun, type EntryPoint, type FlowNode, type StepRun } from './node';
import type { Changes } from './search';

/** By `variableKey`. Null is unset; a variable that is not listed is unknown. */
export type Values = ReadonlyMap<string, string | null>;

export interface RequestFacts {
  /** What is known as the call comes in. */
  lookUp: Lookup;
  /** Values that hold throughout, whatever a Step writes. */
  pinned?: Lookup;
  changes: Changes;
  /** The literal values that a Step assigns. */
  assigns: (run: StepRun) => Values;
}

export interface Visit {
  node: FlowNode;
  /** For a test: its truth, or the part of it that is open, or undefined where nothing can be said. */
  outcome?: boolean | Expression;
  /** Where the error flow starts, if the call may raise a fault here. */
  raises?: FlowNode;
  leaving: Changed;
}

/** A variable that was changed, with its value if that is known. */
type Changed = ReadonlyMap<string, string | null | undefined>;

/**
 * The nodes that the call may pass, in running order. No policy is taken to fail, and the error flow is not entered:
 * to go on there, follow the call again from the visits that raise.
 */
export function followRequest(entryPoint: EntryPoint, facts: RequestFacts, raisers?: readonly Visit[]): Visit[] {
  return [...walkRequest(entryPoint, facts, raisers)];
}

/** As `followCall`, for a caller that may stop early. */
export function* walkRequest(
  entryPoint: EntryPoint,
  facts: RequestFacts,
  raisers?: readonly Visit[],
): Generator<Visit> {
  const changedAt = changedNamesBy(facts.changes);
  const after = (node: FlowNode, before: Changed): Changed => {
    const assigned = isStepRun(node) ? facts.assigns(node) : undefined;
    const news = getOrCreate(changedAt, node, () =>
      testedVariablesOf(entryPoint).filter((name) => facts.changes(node, name)),
    )
      .filter((name) => !(before.has(name) && before.get(name) === assigned?.get(name)))
      .map((name) => [name, assigned?.get(name)] as const);
    return news.length === 0 ? before : new Map([...before, ...news]);
  };
  const arriving = new Map<FlowNode, Changed>(raisers ? [] : [[entryPoint.start, new Map()]]);
  const arrive = (next: FlowNode, leaving: Changed): void =>
    void arriving.set(next, merge(arriving.get(next) ?? leaving, leaving));
  for (const { raises, leaving } of raisers ?? []) if (raises) arrive(raises, leaving);

  for (const node of entryPoint.nodes) {
    const changed = arriving.get(node);
    if (!changed) continue;
    const outcome = node.kind === 'test' ? decide(node, changed, facts) : undefined;
    const visit: Visit = { node, outcome, leaving: after(node, changed) };
    for (const next of [outcome !== false && (node.next ?? node.onFault), outcome !== true && node.otherwise]) {
      if (next && next.kind === 'fault') visit.raises = next;
      else if (next) arrive(next, visit.leaving);
    }
    yield visit;
  }
}

function decide(
  { guard, tested, stage }: FlowNode,
  changed: Changed,
  { lookUp, pinned }: RequestFacts,
): Visit['outcome'] {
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

/** The tested variables that each node may change, which is the same for every call. */
const changedNamesBy = memoizeByObject<Changes, Map<FlowNode, string[]>>(() => new Map());

const testedVariablesOf = memoizeByObject(({ nodes }: EntryPoint): string[] => {
  const names = nodes.flatMap(({ tested }) => (tested?.condition ? variablesOf(tested.condition.parsed) : []));
  return unique(names.flatMap(({ name }) => [name, asRequestPart(name)]).map(variableKey));
});

function merge(a: Changed, b: Changed): Changed {
  if (a === b) return a;
  return new Map(
    [...a.keys(), ...b.keys()].map((name) => [name, a.get(name) === b.get(name) ? a.get(name) : undefined]),
  );
}

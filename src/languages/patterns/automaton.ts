import { contains, type CharacterSet, type Pattern } from './pattern';

/** A node reads a character from `set`, or passes on without reading, if need be only at an `anchor`. */
interface Node {
  id: number;
  next: Node[];
  set?: CharacterSet;
  anchor?: 'start' | 'end';
}

/** All the nodes that the text so far can have led to. */
export interface State {
  id: number;
  accepts: boolean;
  readers: Node[];
  /** By code point. */
  transitions: Map<number, State>;
}

const MAX_BUILD_STEPS = 10_000;
/** Further states are worked out each time, which bounds memory. */
const MAX_KEPT_STATES = 300;

class TooLargeError extends Error {}

/** Matches whole texts without backtracking, so that time is linear in the text whatever the pattern. */
export class Automaton {
  readonly start: State;
  /** Every set that the pattern tells characters apart by. */
  readonly sets: CharacterSet[] = [];
  private readonly accept: Node = { id: 0, next: [] };
  private readonly states = new Map<string, State>();
  private hasEndAnchor = false;
  private nodeCount = 1;
  private stateCount = 0;
  private buildSteps = 0;

  private constructor(pattern: Pattern) {
    this.start = this.stateAt([this.build(pattern, this.accept)], true);
  }

  /** Undefined when counted repeats make the pattern too large. */
  static of(pattern: Pattern): Automaton | undefined {
    try {
      return new Automaton(pattern);
    } catch (error) {
      if (error instanceof TooLargeError) return undefined;
      throw error;
    }
  }

  matches(text: string): boolean {
    let state = this.start;
    for (let index = 0; index < text.length; index++) {
      if (state.readers.length === 0) return false;
      const code = text.codePointAt(index) ?? 0;
      if (code > 0xffff) index++;
      state = this.step(state, code);
    }
    return state.accepts;
  }

  step(state: State, code: number): State {
    const known = state.transitions.get(code);
    if (known) return known;
    const entries: Node[] = [];
    for (const { set = [], next } of state.readers) if (contains(set, code)) entries.push(...next);
    const next = this.stateAt(entries, false);
    if (this.states.size < MAX_KEPT_STATES) state.transitions.set(code, next);
    return next;
  }

  private node(next: Node[], set?: CharacterSet, anchor?: Node['anchor']): Node {
    return { id: this.nodeCount++, next, set, anchor };
  }

  private build(pattern: Pattern, then: Node): Node {
    if (++this.buildSteps > MAX_BUILD_STEPS) throw new TooLargeError();
    switch (pattern.kind) {
      case 'set':
        this.sets.push(pattern.set);
        return this.node([then], pattern.set);
      case 'sequence':
        return pattern.parts.reduceRight((rest, part) => this.build(part, rest), then);
      case 'choice':
        return this.node(pattern.parts.map((part) => this.build(part, then)));
      case 'repeat':
        return this.buildRepeat(pattern, then);
      default:
        this.hasEndAnchor ||= pattern.kind === 'end';
        return this.node([then], undefined, pattern.kind);
    }
  }

  private buildRepeat({ part, min, max }: Extract<Pattern, { kind: 'repeat' }>, then: Node): Node {
    let entry = then;
    if (max === Infinity) {
      entry = this.node([then]);
      entry.next.push(this.build(part, entry));
    } else {
      for (let round = min; round < max; round++) entry = this.node([then, this.build(part, entry)]);
    }
    for (let round = 0; round < min; round++) entry = this.build(part, entry);
    return entry;
  }

  private stateAt(entries: Node[], atStart: boolean): State {
    const reached = reachable(entries, atStart, false);
    const readers = [...reached].filter(({ set }) => set).sort((a, b) => a.id - b.id);
    const accepts = (this.hasEndAnchor ? reachable(entries, atStart, true) : reached).has(this.accept);
    const key = `${String(accepts)} ${readers.map(({ id }) => id).join()}`;
    const state = this.states.get(key) ?? { id: this.stateCount++, accepts, readers, transitions: new Map() };
    if (this.states.size < MAX_KEPT_STATES) this.states.set(key, state);
    return state;
  }
}

/** The entries, and all that they lead to without reading. */
function reachable(entries: Node[], atStart: boolean, atEnd: boolean): Set<Node> {
  const reached = new Set(entries);
  for (const { set, anchor, next } of reached) {
    const isAtAnchor = anchor === 'start' ? atStart : atEnd;
    if (anchor ? isAtAnchor : !set) for (const node of next) reached.add(node);
  }
  return reached;
}

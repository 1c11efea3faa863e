// The values that one variable can take, as far as a group of tests tells them apart.
import { isSingleLine, mayBeEmpty } from '../../apigee/flow-variables';
import { getOrCreate, unique } from '../../collections';
import type { Matcher } from '../../languages/condition/matcher';
import type { Automaton } from '../../languages/patterns/automaton';
import type { DecisionDiagram, DiagramNode } from './decision-diagram';
import { sampleValues } from './sample-values';

// Past these, a test is just one more unknown.
const MAX_LITERALS = 4000;
const MAX_PATTERN_TRIALS = 200_000;

/**
 * Each value has a number, which a few questions of the diagram spell in binary. The literals come first, then either
 * one sample for each way in which the patterns can judge any other value, or one number for all others.
 * The numbers beyond stand for null.
 */
export class Domain {
  /** The levels of the binary digits, lowest first. */
  readonly levels: number[];
  /** The levels of the tests that the numbers cannot settle. */
  readonly unknownLevels: number[] = [];
  readonly isSet: DiagramNode;
  private readonly values: string[];
  private readonly numbers: Map<string, number>;
  /** Empty when the samples stand for all other values. */
  private readonly others: DiagramNode;
  private readonly sampledPatterns: Set<Automaton>;
  private readonly known = new Map<Matcher, DiagramNode>();
  private patternTrials = 0;

  constructor(
    private readonly diagram: DecisionDiagram,
    private readonly variable: string,
    matchers: readonly Matcher[],
  ) {
    const patterns = matchers.filter((matcher) => typeof matcher !== 'string');
    const written = matchers.filter((matcher) => typeof matcher === 'string').slice(0, MAX_LITERALS);
    const literals = patterns.length > 0 && mayBeEmpty(variable) ? unique([...written, '']) : written;
    const samples = patterns.length > 0 ? sampleValues(literals, patterns, isSingleLine(variable)) : undefined;
    this.values = [...literals, ...(samples ?? [])];
    this.numbers = new Map(literals.map((value, number) => [value, number]));
    this.sampledPatterns = new Set(samples && patterns);

    const amount = this.values.length + (samples ? 0 : 1);
    this.levels = Array.from({ length: amount.toString(2).length }, () => diagram.levelOf({}));
    this.isSet = this.numbered(Array.from({ length: amount }, (_, number) => number));
    this.others = samples ? diagram.none : this.numbered([this.values.length]);
  }

  /** Must run inside the diagram's `bounded`. */
  matching(matcher: Matcher): DiagramNode {
    return getOrCreate(this.known, matcher, () => {
      if (typeof matcher === 'string') {
        const number = this.numbers.get(matcher);
        return number === undefined ? this.someOf(this.isSet, matcher) : this.numbered([number]);
      }
      this.patternTrials += this.values.length;
      const isUnforeseen = this.others === this.diagram.none && !this.sampledPatterns.has(matcher);
      if (isUnforeseen || this.patternTrials > MAX_PATTERN_TRIALS) return this.someOf(this.isSet, matcher);
      const matched = this.numbered(this.values.flatMap((value, number) => (matcher.matches(value) ? number : [])));
      return this.diagram.combine('or', matched, this.someOf(this.others, matcher));
    });
  }

  /** An unknown part of `cases`. */
  private someOf(cases: DiagramNode, matcher: Matcher): DiagramNode {
    const holds = this.diagram.whereTrue({ variable: this.variable, matcher });
    this.unknownLevels.push(holds.level);
    return this.diagram.combine('and', cases, holds);
  }

  /** Where the value's number is among `numbers`, which differ only in their lowest `digits`. */
  private numbered(numbers: readonly number[], digits: number = this.levels.length): DiagramNode {
    if (numbers.length === 0) return this.diagram.none;
    if (numbers.length === 2 ** digits) return this.diagram.all;
    const side = (digit: number): DiagramNode =>
      this.numbered(
        numbers.filter((number) => ((number >> (digits - 1)) & 1) === digit),
        digits - 1,
      );
    return this.diagram.branch(this.levels[digits - 1] ?? 0, side(0), side(1));
  }
}

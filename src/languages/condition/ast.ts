import { memoizeByObject } from '../../collections';
import type { Range } from '../../text/range';

export type Operator =
  | 'Equals'
  | 'EqualsCaseInsensitive'
  | 'GreaterThan'
  | 'GreaterThanOrEquals'
  | 'LesserThan'
  | 'LesserThanOrEquals'
  | 'Matches'
  | 'JavaRegex'
  | 'MatchesPath'
  | 'StartsWith';

export interface Variable extends Range {
  kind: 'variable';
  name: string;
  /** Written in single quotes. */
  quoted: boolean;
}

export interface Literal extends Range {
  kind: 'literal';
  type: 'string' | 'number' | 'boolean' | 'null';
  value: string;
  /** A value in single quotes, which Apigee presumably reads as a variable's name. */
  singleQuoted?: boolean;
}

/** A part whose value cannot be known: one with a build placeholder, or the gap after a trailing `or`. */
export interface Unknown extends Range {
  kind: 'unknown';
  text: string;
}

export interface Not extends Range {
  kind: 'not';
  operand: Expression;
}

export interface Logical extends Range {
  kind: 'and' | 'or';
  operands: Expression[];
}

export interface Comparison extends Range {
  kind: 'comparison';
  operator: Operator;
  negated: boolean;
  /** Written in a form whose meaning Google does not document, so no proof may rest on it. */
  unconfirmed: boolean;
  left: Expression;
  right: Expression;
}

export type Expression = Variable | Literal | Unknown | Not | Logical | Comparison;

export interface ConditionProblem {
  range: Range;
  message: string;
  suggestion?: string;
}

/** All ranges are offsets into the condition's text. */
export interface ParsedCondition {
  /** Undefined when the condition is empty or has no reading. */
  expression?: Expression;
  error?: ConditionProblem;
  /** The limit that the condition is past. */
  exceeded?: string;
  /** Its patterns would take the file past the work allowed, so it has no expression. */
  tooHeavy?: true;
  /** Sloppy spots that the parser recovered from. */
  warnings: ConditionProblem[];
  /** Whether the expression is only our best guess at what Apigee reads. */
  guessed: boolean;
}

export function operandsOf(expression: Expression): Expression[] {
  switch (expression.kind) {
    case 'not':
      return [expression.operand];
    case 'and':
    case 'or':
      return expression.operands;
    case 'comparison':
      return [expression.left, expression.right];
    default:
      return [];
  }
}

export interface PlacedNode {
  node: Expression;
  parent: Expression | undefined;
  /** False under an odd number of negations. */
  positive: boolean;
}

/** Every node of the condition, parents first. */
export const nodesOf = memoizeByObject(({ expression }: ParsedCondition): readonly PlacedNode[] => {
  const nodes: PlacedNode[] = expression ? [{ node: expression, parent: undefined, positive: true }] : [];
  for (const { node: parent, positive } of nodes) {
    for (const node of operandsOf(parent)) nodes.push({ node, parent, positive: positive !== (parent.kind === 'not') });
  }
  return nodes;
});

export function variablesOf(parsed: ParsedCondition): Variable[] {
  return nodesOf(parsed)
    .map(({ node }) => node)
    .filter((node) => node.kind === 'variable');
}

export function variablesIn(expression: Expression): Variable[] {
  return expression.kind === 'variable' ? [expression] : operandsOf(expression).flatMap(variablesIn);
}

/** The node's text inside its quotes, where it has any. */
export function innerRange(node: Variable | Literal): Range {
  const quoted = node.kind === 'variable' ? node.quoted : node.type === 'string';
  return quoted && node.end - node.start > 2 ? { start: node.start + 1, end: node.end - 1 } : node;
}

const parentsOf = memoizeByObject(
  (parsed: ParsedCondition) => new Map(nodesOf(parsed).map(({ node, parent }) => [node, parent])),
);

/** The nearest list that still works though the node is always `value`: an `or` round a false one, an `and` round a true one. */
export function alternativesAround(parsed: ParsedCondition, node: Expression, value: boolean): Logical | undefined {
  const parent = parentsOf(parsed).get(node);
  if (parent?.kind === 'not') return alternativesAround(parsed, parent, !value);
  if (parent?.kind !== 'and' && parent?.kind !== 'or') return undefined;
  return value === (parent.kind === 'and') ? parent : alternativesAround(parsed, parent, value);
}

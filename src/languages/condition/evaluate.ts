// Works a condition out for the values that are known.
import type { Expression, Operator } from './ast';
import { matcherFor, satisfies } from './matcher';

/** Null for a variable that is unset, and undefined for one whose value is not known. */
export type Lookup = (variable: string) => string | null | undefined;

/** A truth, or the part of the condition that is still open. */
export function evaluate(expression: Expression, lookUp: Lookup): boolean | Expression {
  switch (expression.kind) {
    case 'and':
    case 'or': {
      const decisive = expression.kind === 'or';
      const results = expression.operands.map((operand) => evaluate(operand, lookUp));
      if (results.includes(decisive)) return decisive;
      const operands = results.filter((result) => typeof result !== 'boolean');
      return operands.length > 1 ? { ...expression, operands } : (operands[0] ?? !decisive);
    }
    case 'not': {
      const operand = evaluate(expression.operand, lookUp);
      return typeof operand === 'boolean' ? !operand : { ...expression, operand };
    }
    case 'comparison': {
      const [left, right] = [valueOf(expression.left, lookUp), valueOf(expression.right, lookUp)];
      const holds =
        left === undefined || right === undefined || expression.unconfirmed
          ? undefined
          : compare(expression.operator, left, right);
      return holds === undefined ? expression : holds !== expression.negated;
    }
    default: {
      const value = valueOf(expression, lookUp);
      return value === 'true' ? true : value === 'false' || value === null ? false : expression;
    }
  }
}

function valueOf(operand: Expression, lookUp: Lookup): ReturnType<Lookup> {
  if (operand.kind === 'variable') return lookUp(operand.name);
  if (operand.kind !== 'literal' || operand.singleQuoted) return undefined;
  return operand.type === 'null'
    ? null
    : operand.type === 'number'
      ? operand.value.replace(/[lfd]$/i, '')
      : operand.value;
}

const ORDERINGS: Partial<Record<Operator, (difference: number) => boolean>> = {
  GreaterThan: (difference) => difference > 0,
  GreaterThanOrEquals: (difference) => difference >= 0,
  LesserThan: (difference) => difference < 0,
  LesserThanOrEquals: (difference) => difference <= 0,
};

function compare(operator: Operator, left: string | null, right: string | null): boolean | undefined {
  const ordering = ORDERINGS[operator];
  if (left === null || right === null) return ordering ? undefined : operator.startsWith('Equals') && left === right;
  if (ordering)
    return [left, right].every((side) => /^-?\d+(?:\.\d+)?$/.test(side))
      ? ordering(Number(left) - Number(right))
      : undefined;
  // Google's pages differ on what else this pattern matches.
  if (operator === 'MatchesPath' && right === '/') return left === '/' || (left === '' ? undefined : false);
  const matcher = matcherFor(operator, right);
  return matcher === undefined ? undefined : satisfies(matcher, left);
}

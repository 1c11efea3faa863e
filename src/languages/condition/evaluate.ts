// The one evaluator: works a condition out as far as the known values decide it.
import { isNumberVariable, isTextVariable } from '../../apigee/flow-variables';
import { compareText } from '../../collections';
import type { Comparison, Expression, Operator } from './ast';
import { matcherFor, satisfies } from './matcher';
import { isOrdering } from './operators';

/** Stands for a variable that is set, to a text that we do not know. */
export const ANY_TEXT = Symbol('any text');

/** Null is unset. */
export type Value = string | null | typeof ANY_TEXT;

/** The values of which a variable has one; undefined when it may have any. */
export type Lookup = (variable: string) => readonly Value[] | undefined;

/** A truth, or the part of the condition that is still open. */
export function evaluate(expression: Expression, lookUp: Lookup): boolean | Expression {
  switch (expression.kind) {
    case 'and':
    case 'or': {
      const decisive = expression.kind === 'or';
      const open: Expression[] = [];
      for (const operand of expression.operands) {
        const result = evaluate(operand, lookUp);
        if (result === decisive) return decisive;
        if (typeof result !== 'boolean') open.push(result);
      }
      if (open.length <= 1) return open[0] ?? !decisive;
      return expression.operands.every((operand, index) => operand === open[index])
        ? expression
        : { ...expression, operands: open };
    }
    case 'not': {
      const operand = evaluate(expression.operand, lookUp);
      if (typeof operand === 'boolean') return !operand;
      return operand === expression.operand ? expression : { ...expression, operand };
    }
    case 'comparison': {
      const holds = expression.unconfirmed ? undefined : compareAll(expression, lookUp);
      return holds === undefined ? expression : holds !== expression.negated;
    }
    default:
      return agreed(valuesOf(expression, lookUp)?.map((value) => TRUTHS.get(value))) ?? expression;
  }
}

const TRUTHS = new Map<Value, boolean>([
  ['true', true],
  ['false', false],
  [null, false],
]);

/** The result, if all are the same. */
function agreed(results: readonly (boolean | undefined)[] = []): boolean | undefined {
  return results.every((result) => result === results[0]) ? results[0] : undefined;
}

function valuesOf(operand: Expression, lookUp: Lookup): readonly Value[] | undefined {
  if (operand.kind === 'variable') return lookUp(operand.name);
  if (operand.kind !== 'literal' || operand.singleQuoted) return undefined;
  if (operand.type === 'null') return [null];
  return [operand.type === 'number' ? operand.value.replace(/[lfd]$/i, '') : operand.value];
}

function compareAll(comparison: Comparison, lookUp: Lookup): boolean | undefined {
  const lefts = valuesOf(comparison.left, lookUp);
  const rights = lefts && valuesOf(comparison.right, lookUp);
  return rights && agreed(lefts.flatMap((left) => rights.map((right) => compare(comparison, left, right))));
}

function compare(comparison: Comparison, left: Value, right: Value): boolean | undefined {
  const { operator } = comparison;
  if (left === null || right === null) return compareNull(operator, left === null, right === null);
  if (left === ANY_TEXT || right === ANY_TEXT) return undefined;
  if (operator === 'Equals' || isOrdering(operator)) return compareTyped(comparison, left, right);
  // Google's pages differ on whether this pattern matches the empty path too.
  if (operator === 'MatchesPath' && right === '/') return left === '' ? undefined : left === '/';
  const matcher = matcherFor(operator, right);
  return matcher === undefined ? undefined : satisfies(matcher, left);
}

/** Google's table for a null on the left, on the right and on both sides. Its row for > contradicts the others. */
const NULL_RESULTS: Partial<Record<Operator, readonly (boolean | undefined)[]>> = {
  Equals: [false, false, true],
  EqualsCaseInsensitive: [false, false, true],
  GreaterThan: [undefined, undefined, false],
  GreaterThanOrEquals: [false, true, true],
  LesserThan: [true, false, false],
  LesserThanOrEquals: [true, false, true],
};

function compareNull(operator: Operator, isLeftNull: boolean, isRightNull: boolean): boolean | undefined {
  const [left, right, both] = NULL_RESULTS[operator] ?? [false, false, false];
  if (isLeftNull && isRightNull) return both;
  return isLeftNull ? left : right;
}

const SIGNS: Partial<Record<Operator, readonly number[]>> = {
  Equals: [0],
  GreaterThan: [1],
  GreaterThanOrEquals: [0, 1],
  LesserThan: [-1],
  LesserThanOrEquals: [-1, 0],
};
const NUMBER = /^-?\d+(?:\.\d+)?$/;

/** Two numbers compare by value, and two texts by character. For a mix, the answer stands only if both ways agree. */
function compareTyped(comparison: Comparison, left: string, right: string): boolean | undefined {
  const signs = SIGNS[comparison.operator] ?? [];
  const asTexts = signs.includes(compareText(left, right));
  if (!NUMBER.test(left) || !NUMBER.test(right)) return comparison.operator === 'Equals' ? asTexts : undefined;
  const asNumbers = signs.includes(Math.sign(Number(left) - Number(right)));
  const types = [typeOf(comparison.left), typeOf(comparison.right)];
  if (types.every((type) => type === 'number')) return asNumbers;
  return types.every((type) => type === 'string') ? asTexts : agreed([asNumbers, asTexts]);
}

function typeOf(operand: Expression): string | undefined {
  if (operand.kind !== 'variable') return operand.kind === 'literal' ? operand.type : undefined;
  if (isNumberVariable(operand.name)) return 'number';
  return isTextVariable(operand.name) ? 'string' : undefined;
}

import { FAULT_NAME } from '../../apigee/failure-variables';
import type { Condition, Conditional } from '../../bundle/model';
import { memoizeByObject } from '../../collections';
import type { Comparison, Expression, Literal, Operator } from '../../languages/condition/ast';
import { matcherFor, type Matcher } from '../../languages/condition/matcher';
import { isOrdering } from '../../languages/condition/operators';
import { printExpression } from '../../languages/condition/print';

// Reduces a condition to the tests that reasoning can rest on.

/** The variable's value satisfies the matcher; with null, the variable is unset. */
export interface ValueTest {
  kind: 'value';
  variable: string;
  matcher: Matcher | null;
}

/** A truth about which nothing more is known. Equal keys are the same truth. */
export interface UnknownAtom {
  kind: 'unknown';
  key: string;
  /** The variables that it rests on, where those are known. */
  variables?: string[];
}

export type Formula =
  | { kind: 'constant'; value: boolean }
  | ValueTest
  | UnknownAtom
  | { kind: 'not'; operand: Formula }
  | { kind: 'and' | 'or'; operands: Formula[] };

export const TRUE: Formula = { kind: 'constant', value: true };
export const FALSE: Formula = { kind: 'constant', value: false };

let unrelatedCount = 0;

export function unrelatedUnknown(): UnknownAtom {
  return { kind: 'unknown', key: `#${unrelatedCount++}` };
}

export function negate(formula: Formula): Formula {
  if (formula.kind !== 'constant') return { kind: 'not', operand: formula };
  return formula.value ? FALSE : TRUE;
}

/** Rests only on documented behaviour: whatever is in doubt becomes an unknown. */
export const formulaOf = memoizeByObject((expression: Expression): Formula => {
  switch (expression.kind) {
    case 'and':
    case 'or':
      return { kind: expression.kind, operands: expression.operands.map(formulaOf) };
    case 'not':
      return negate(formulaOf(expression.operand));
    case 'comparison':
      return comparisonFormula(expression);
    case 'variable':
      return expression.name.endsWith('.failed')
        ? { kind: 'value', variable: expression.name, matcher: 'true' }
        : { kind: 'unknown', key: operandKey(expression), variables: [variableKey(expression.name)] };
    case 'literal':
      if (expression.type !== 'boolean') return unrelatedUnknown();
      return expression.value === 'true' ? TRUE : FALSE;
    case 'unknown':
      return unrelatedUnknown();
  }
});

function comparisonFormula(comparison: Comparison): Formula {
  const isUnconfirmed =
    comparison.unconfirmed ||
    [comparison.left, comparison.right].some((side) => side.kind === 'literal' && side.singleQuoted);
  // The offset keeps `!a = b` apart from `a Not = b`, which print alike.
  if (isUnconfirmed)
    return {
      kind: 'unknown',
      key: `doubtful ${comparison.start - comparison.left.start} ${printExpression(comparison)}`,
    };
  const formula = valueTestOf(comparison) ?? unknownComparison(comparison);
  return comparison.negated ? negate(formula) : formula;
}

/** What a comparison of a variable with a literal asks of the variable, negation aside. Undefined when we cannot tell. */
export function valueTestOf({ operator, left, right }: Comparison): ValueTest | undefined {
  const [subject, literal] = left.kind === 'variable' ? [left, right] : [right, left];
  if (subject.kind !== 'variable' || literal.kind !== 'literal') return undefined;
  const value = comparableValue(literal);
  const variable = variableKey(subject.name);
  const isEquality = operator.startsWith('Equals');
  if (value === null) return isEquality ? { kind: 'value', variable, matcher: null } : undefined;
  if (value === undefined) return undefined;
  const matcher =
    subject === left || isEquality ? matcherFor(operator, value) : reversedMatcher(subject.name, operator, value);
  return matcher === undefined ? undefined : { kind: 'value', variable, matcher };
}

/** In `"text" Matches x` the variable is the pattern. A fault's name holds no wildcard, but any other variable may. */
function reversedMatcher(variable: string, operator: Operator, text: string): Matcher | undefined {
  if (variable !== FAULT_NAME || isOrdering(operator)) return undefined;
  if (operator !== 'StartsWith') return text;
  const start = /^[\w-]{0,80}/.exec(text)?.[0] ?? '';
  return matcherFor('JavaRegex', Array.from(start, (_, index) => start.slice(0, index + 1)).join('|'));
}

function unknownComparison({ operator, left, right }: Comparison): Formula {
  const sides = [operandKey(left), operandKey(right)];
  return {
    kind: 'unknown',
    key: JSON.stringify([operator, ...(operator.startsWith('Equals') ? sides.sort() : sides)]),
    variables: [left, right].every(({ kind }) => kind === 'variable' || kind === 'literal')
      ? [left, right].flatMap((side) => (side.kind === 'variable' ? variableKey(side.name) : []))
      : undefined,
  };
}

/** Apigee converts both sides to one type, so 400 equals "400" and true equals "true". What 1.0 equals depends on the variable. */
function comparableValue({ type, value }: Literal): string | null | undefined {
  if (type === 'null') return null;
  return type === 'number' ? /^(0|[1-9]\d*)l?$/.exec(value)?.[1] : value;
}

/** Header names are the same in any case. */
export function variableKey(name: string): string {
  return name.includes('.header.') ? name.replace(/(?<=^\w+\.header\.).+/, (header) => header.toLowerCase()) : name;
}

function operandKey(operand: Expression): string {
  return operand.kind === 'variable' ? `$${variableKey(operand.name)}` : printExpression(operand);
}

export const conditionFormula = memoizeByObject(({ parsed, text }: Condition): Formula => {
  if (!parsed.expression) return unrelatedUnknown();
  return parsed.guessed ? { kind: 'unknown', key: `guessed ${text.value}` } : formulaOf(parsed.expression);
});

/** When a Flow or rule matches, or a Step runs. */
export const guardOf = memoizeByObject(({ condition, uncertain }: Conditional): Formula => {
  if (uncertain) return unrelatedUnknown();
  return condition ? conditionFormula(condition) : TRUE;
});

export function atomsOf(formula: Formula): Formula[] {
  if (formula.kind === 'not') return atomsOf(formula.operand);
  return 'operands' in formula ? formula.operands.flatMap(atomsOf) : [formula];
}

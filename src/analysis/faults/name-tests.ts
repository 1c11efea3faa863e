import { FAULT_NAME, holdsFaultName } from '../../apigee/failure-variables';
import type { Condition } from '../../bundle/model';
import { nodesOf, type Comparison, type Expression, type Variable } from '../../languages/condition/ast';
import type { Matcher } from '../../languages/condition/matcher';
import { isOrdering } from '../../languages/condition/operators';
import { valueTestOf } from '../logic/formula';

/** A comparison of a variable that holds a fault's name with something else. */
export interface NameTest {
  variable: string;
  comparison: Comparison;
  other: Expression;
  /** Whether the condition asks for a match, and not for a mismatch. */
  positive: boolean;
}

function isFaultName(expression: Expression): expression is Variable {
  return expression.kind === 'variable' && holdsFaultName(expression.name);
}

/** What a fault's name is compared with, on either side. */
export function comparedWithFaultName({ operator, left, right }: Comparison): Expression | undefined {
  if (isOrdering(operator)) return undefined;
  if (isFaultName(left)) return right;
  return isFaultName(right) ? left : undefined;
}

export function nameTestsOf({ text, parsed }: Condition): NameTest[] {
  if (!text.value.includes(FAULT_NAME)) return [];
  const tests: NameTest[] = [];
  for (const { node: comparison, positive } of nodesOf(parsed)) {
    if (comparison.kind !== 'comparison') continue;
    const other = comparedWithFaultName(comparison);
    const subject = other === comparison.left ? comparison.right : comparison.left;
    if (other && isFaultName(subject))
      tests.push({ variable: subject.name, comparison, other, positive: positive !== comparison.negated });
  }
  return tests;
}

/** The fault names that satisfy the comparison, negation aside; undefined when we cannot tell. */
export function nameMatcherOf(comparison: Comparison): Matcher | undefined {
  return valueTestOf(comparison)?.matcher ?? undefined;
}

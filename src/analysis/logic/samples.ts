// Tries conditions on one sample request. That settles most questions at a fraction of the cost of a proof.
import type { Conditional } from '../../bundle/model';
import { operandsOf, type Expression } from '../../languages/condition/ast';
import { evaluate } from '../../languages/condition/evaluate';
import { limits } from '../../limits';
import { guardOf, TRUE, variableKey } from './formula';

/** By `variableKey`. Any other variable is unset. */
export type Sample = ReadonlyMap<string, string>;

/** A character that no pattern names. */
export const FILLER = '\x01';

/** A guess at the values for which the expression is `wanted`. */
export function likelySampleFor(expression: Expression | undefined, wanted = true): Sample {
  const values = new Map<string, string>();
  const visit = (node: Expression, holds: boolean): void => {
    if (node.kind !== 'comparison') {
      for (const operand of operandsOf(node)) visit(operand, holds !== (node.kind === 'not'));
      return;
    }
    const { left, right, operator, negated } = node;
    if (left.kind !== 'variable') return;
    const variable = variableKey(left.name);
    const earlier = values.get(variable);
    if (negated === holds) values.set(variable, earlier ?? FILLER);
    else if (right.kind === 'literal' && right.type !== 'null') {
      const text = right.value.slice(0, limits.checkedValueLength);
      const value = operator.startsWith('Matches') ? fillWildcards(text) : text;
      // A text that must hold two phrases holds one after the other.
      const start = text.startsWith('*') && earlier?.endsWith(FILLER) ? earlier : '';
      values.set(variable, (start + value).slice(0, limits.checkedValueLength));
    }
  };
  if (expression) visit(expression, wanted);
  return values;
}

function fillWildcards(pattern: string): string {
  return pattern.replaceAll('**', `${FILLER}/${FILLER}`).replace(/\*|\{[^{}/]*\}/g, FILLER);
}

/** Undefined where the values leave it open. */
export function holdsFor(expression: Expression, sample: Sample): boolean | undefined {
  const result = evaluate(expression, (name) => [sample.get(variableKey(name)) ?? null]);
  return typeof result === 'boolean' ? result : undefined;
}

/** Whether a Flow or rule matches, or a Step runs. */
export function matchesSample(part: Conditional, sample: Sample): boolean | undefined {
  if (guardOf(part) === TRUE) return true;
  const { expression, guessed } = part.condition?.parsed ?? {};
  return expression && !guessed && !part.uncertain ? holdsFor(expression, sample) : undefined;
}

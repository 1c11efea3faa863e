// Operands that parse, but cannot mean what their author wants. sloppy-condition reports them.
import { repeatsAmong } from '../../collections';
import type { Comparison, ConditionProblem, Logical } from '../../languages/condition/ast';
import { printExpression } from '../../languages/condition/print';
import { quote } from '../../text/words';
import type { Report } from '../rule';

/** The second copy of a term, which most often was to be edited after pasting. */
export function repeatedTerm({ operands }: Logical): ConditionProblem | undefined {
  const comparisons = operands.filter(({ kind }) => kind === 'comparison');
  const [range] = repeatsAmong(comparisons, printExpression);
  const message = 'This test is already made in the same list, so it adds nothing. Correct it or delete it.';
  return range && { range, message };
}

/** `"isEnabled" = "true"` is a variable in quotes. `1 = 1` and `"a" = "a"` are meant. */
export function twoLiterals({ left, right }: Comparison): (ConditionProblem & Pick<Report, 'value'>) | undefined {
  if (left.kind !== 'literal' || right.kind !== 'literal' || left.value === right.value) return undefined;
  const quoted = [left, right].find(({ type }) => type === 'string');
  return (
    quoted && {
      range: quoted,
      value: quoted.value,
      message: `Both sides of this test are literals, so it is the same for every request. In double quotes, ${quote(quoted.value)} is text and not a variable.`,
    }
  );
}

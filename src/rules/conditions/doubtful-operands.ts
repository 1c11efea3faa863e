// Operands that parse, but cannot mean what their author wants. sloppy-condition reports them.
import type { VariableRead } from '../../analysis/variables/accesses';
import { variableScopeOf } from '../../analysis/variables/scope';
import { typoIn } from '../../analysis/typos/variable-typos';
import { builtInNamed } from '../../apigee/built-in-variables';
import type { Bundle } from '../../bundle/model';
import type { Comparison, ConditionProblem, Logical } from '../../languages/condition/ast';
import { printExpression } from '../../languages/condition/print';
import type { Report } from '../rule';
import { quote } from '../../text/words';
import { isComparedWithFaultName } from '../variables/fault-variable';

/** A word on the right of a comparison that nothing sets, as in `request.verb = GET`. */
export function isBareWord(bundle: Bundle, read: VariableRead): boolean {
  const { name, placed } = read;
  const parent = placed?.parent;
  if (
    parent?.kind !== 'comparison' ||
    parent.right !== placed?.node ||
    parent.left.kind !== 'variable' ||
    isComparedWithFaultName(read)
  )
    return false;
  if (!/^(?:[\w-]+|[\w-]*\/[\w/*+.-]*)$/.test(name)) return false;
  const scope = variableScopeOf(bundle);
  if (!scope.isNeverSet(name)) return false;
  if (name.includes('/') || (parent.left.name.endsWith('.verb') && /^[A-Z]+$/.test(name))) return true;
  if (typoIn(bundle, read) !== undefined) return false;
  // Variables are seldom named like this, and the bundle may quote the same word elsewhere.
  const looksLikeText = /^[A-Z][a-z]/.test(name) && builtInNamed(parent.left.name) !== undefined;
  return scope.isClosed || looksLikeText || bundle.conditions.some(({ text }) => text.value.includes(`"${name}"`));
}

/** The second copy of a term, which most often was to be edited after pasting. */
export function repeatedTerm({ operands }: Logical): ConditionProblem | undefined {
  const seen = new Set<string>();
  const range = operands.find(
    (term) => term.kind === 'comparison' && seen.size === seen.add(printExpression(term)).size,
  );
  return (
    range && {
      range,
      message: 'This test is already made in the same list, so it adds nothing. Correct it or delete it.',
    }
  );
}

/** `"isEnabled" = "true"` is a variable in quotes. `1 = 1` and `"a" = "a"` are meant. */
export function twoLiterals({ left, right }: Comparison): (ConditionProblem & Pick<Report, 'value'>) | undefined {
  if (left.kind !== 'literal' || right.kind !== 'literal' || left.value === right.value) return undefined;
  const quoted = [left, right].find(({ type }) => type === 'string');
  return (
    quoted && {
      range: quoted,
      value: quoted.value,
      message: `Both sides of this test are literals, so it is the same for every call. In double quotes, ${quote(quoted.value)} is text and not a variable.`,
    }
  );
}

// Operands that parse, but cannot mean what their author wants. sloppy-condition reports them.
import type { VariableRead } from '../../analysis/variables/accesses';
import { variableScopeOf } from '../../analysis/variables/scope';
import { slipIn } from '../../analysis/variables/slips';
import type { Bundle } from '../../bundle/model';
import { innerRange, type Comparison, type ConditionProblem, type Logical } from '../../languages/condition/ast';
import { printExpression } from '../../languages/condition/print';
import { hasPlaceholder, mayBePlaceholder } from '../../text/placeholders';
import { isComparedWithFaultName } from '../variables/fault-variable';

const PATH_VARIABLES = new Set(['proxy.pathsuffix', 'request.path']);

export function pathDoubt({ operator, left, right }: Comparison): ConditionProblem | undefined {
  if (right.kind !== 'literal' || right.type !== 'string' || hasPlaceholder(right.value)) return undefined;
  const { value } = right;
  const range = innerRange(right);
  const variable = left.kind === 'variable' && PATH_VARIABLES.has(left.name) ? left.name : undefined;
  if (operator === 'MatchesPath' && /[{}]/.test(value.replace(/%[{}]|\{[^{}/]*\}/g, '')))
    return {
      range,
      message:
        'A brace of this path pattern has no partner, so the pattern will not match. Write {name} or * for one segment.',
    };
  if (variable === undefined || operator === 'JavaRegex') return undefined;
  if (/\?\w+=/.test(value))
    return {
      range,
      message: `${variable} never holds the query string, so this cannot match. Test the parameter with request.queryparam.<name>.`,
    };
  if (operator === 'Equals' && /\/(?:\*+|\{\w+\})(?:\/|$)/.test(value))
    return {
      range,
      message: 'An equality test takes wildcards as plain characters, so this matches no real path. Use MatchesPath.',
    };
  return undefined;
}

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
  return scope.isClosed && !mayBePlaceholder(name) && slipIn(bundle, read) === undefined;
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

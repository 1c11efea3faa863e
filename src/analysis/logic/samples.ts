// Tries conditions on single calls. One example settles most questions at a fraction of the cost of a proof.
import { operandsOf, type Expression } from '../../languages/condition/ast';
import { satisfies } from '../../languages/condition/matcher';
import { limits } from '../../limits';
import { variableKey, type Formula } from './formula';

/** The values of variables, and the keys of the unknowns that hold. */
export interface Sample {
  values: ReadonlyMap<string, string>;
  truths: ReadonlySet<string>;
}

export const EMPTY_SAMPLE: Sample = { values: new Map(), truths: new Set() };

/** A guess at a call for which the expression is `wanted`. A character that no pattern names stands for each wildcard. */
export function likelySampleFor(expression: Expression | undefined, formula: Formula, wanted = true): Sample {
  const values = new Map<string, string>();
  const visit = (node: Expression, holds: boolean): void => {
    if (node.kind !== 'comparison')
      for (const operand of operandsOf(node)) visit(operand, holds !== (node.kind === 'not'));
    else if (node.negated !== holds && node.left.kind === 'variable' && node.right.kind === 'literal') {
      const text = node.right.value.slice(0, limits.checkedValueLength);
      const value = node.operator.startsWith('Matches')
        ? text.replaceAll('**', '\x01/\x01').replace(/\*|\{[^{}/]*\}/g, '\x01')
        : text;
      const variable = variableKey(node.left.name);
      // A text that must hold two phrases holds one after the other.
      const earlier = text.startsWith('*') && values.get(variable)?.endsWith('\x01') ? values.get(variable) : undefined;
      if (node.right.type !== 'null')
        values.set(variable, ((earlier ?? '') + value).slice(0, limits.checkedValueLength));
    } else if (node.left.kind === 'variable' && node.negated === holds && !values.has(variableKey(node.left.name)))
      values.set(variableKey(node.left.name), '\x01');
  };
  if (expression) visit(expression, wanted);
  return { values, truths: new Set(unknownsThatHelp(formula, wanted)) };
}

function unknownsThatHelp(formula: Formula, wanted: boolean): string[] {
  if (formula.kind === 'unknown') return wanted ? [formula.key] : [];
  if (formula.kind === 'not') return unknownsThatHelp(formula.operand, !wanted);
  return 'operands' in formula ? formula.operands.flatMap((operand) => unknownsThatHelp(operand, wanted)) : [];
}

export function isMatched(formula: Formula, call: Sample): boolean {
  switch (formula.kind) {
    case 'constant':
      return formula.value;
    case 'unknown':
      return call.truths.has(formula.key);
    case 'not':
      return !isMatched(formula.operand, call);
    case 'and':
      return formula.operands.every((operand) => isMatched(operand, call));
    case 'or':
      return formula.operands.some((operand) => isMatched(operand, call));
    case 'value': {
      const value = call.values.get(formula.variable);
      return formula.matcher === null ? value === undefined : value !== undefined && satisfies(formula.matcher, value);
    }
  }
}

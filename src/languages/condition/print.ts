import type { Expression } from './ast';

/** One spelling for each tree: operators as words, every compound operand in parentheses. */
export function printExpression(expression: Expression): string {
  switch (expression.kind) {
    case 'variable':
      return expression.quoted ? `'${expression.name}'` : expression.name;
    case 'literal':
      if (expression.type !== 'string') return expression.value;
      return expression.singleQuoted ? `'${expression.value}'` : `"${expression.value}"`;
    case 'unknown':
      return expression.text;
    case 'not':
      return `not ${printOperand(expression.operand)}`;
    case 'comparison': {
      const { left, operator, negated, right } = expression;
      const opposite = operator === 'Equals' ? 'NotEquals' : `Not ${operator}`;
      return `${printOperand(left)} ${negated ? opposite : operator} ${printOperand(right)}`;
    }
    default:
      return expression.operands.map(printOperand).join(` ${expression.kind} `);
  }
}

function printOperand(operand: Expression): string {
  const isSimple = operand.kind === 'variable' || operand.kind === 'literal' || operand.kind === 'unknown';
  return isSimple ? printExpression(operand) : `(${printExpression(operand)})`;
}

import { memoizeByText } from '../../collections';
import { limits } from '../../limits';
import { count } from '../../text/words';
import type { ConditionProblem, ParsedCondition } from './ast';
import { tokenize, type Reading, type Token } from './lexer';
import { ConditionError, Parser, TooDeepError } from './parser';

/** Never throws. Results are shared between equal texts, and must not be changed. */
export const parseCondition = memoizeByText((text): ParsedCondition => {
  if (text.length > limits.conditionLength)
    return pastLimit(`The condition is longer than ${count(limits.conditionLength, 'character')}`);
  const plain = parseReading(text, {});
  if (!plain.error) return plain;
  for (const reading of [{ backslashEscapes: true }, { looseNames: true }]) {
    const other = parseReading(text, reading);
    if (!other.error) return { ...other, guessed: true };
  }
  return plain;
});

function pastLimit(exceeded: string): ParsedCondition {
  return { exceeded, warnings: [], guessed: false };
}

function parseReading(text: string, reading: Reading): ParsedCondition {
  const { tokens, error, warnings, templated } = tokenize(text, reading);
  // A placeholder may expand to whatever is missing, so nothing can be said against the shape.
  const failed = (problem: ConditionProblem): ParsedCondition => ({
    error: templated ? undefined : problem,
    warnings: [],
    guessed: templated,
  });
  if (error) return failed(error);
  const guessed = templated || warnings.length > 0;
  if (tokens.length === 0) return { warnings, guessed };

  const parser = new Parser(balance(tokens, warnings));
  try {
    const expression = parser.parse();
    return { expression, warnings: templated ? [] : [...warnings, ...parser.warnings], guessed };
  } catch (caught) {
    if (caught instanceof ConditionError) return failed(caught.problem);
    if (!(caught instanceof TooDeepError)) throw caught;
    return pastLimit(`The condition is nested more than ${limits.conditionDepth} deep`);
  }
}

/** Supplies missing parentheses at the ends, and warns of the first unmatched one. */
function balance(tokens: Token[], warnings: ConditionProblem[]): Token[] {
  const unclosed: Token[] = [];
  const unopened: Token[] = [];
  for (const token of tokens) {
    if (token.kind === '(') unclosed.push(token);
    else if (token.kind === ')' && !unclosed.pop()) unopened.push(token);
  }
  const unmatched = unopened[0] ?? unclosed[0];
  if (!unmatched) return tokens;
  const message =
    unmatched.kind === '('
      ? 'This "(" is never closed, so the grouping is left to Apigee. Close it or delete it.'
      : 'This ")" closes nothing, so the grouping is left to Apigee. Delete it or add its "(".';
  warnings.push({ range: unmatched, message });
  const supplied = (kind: '(' | ')', at = 0): Token => ({ kind, text: kind, start: at, end: at });
  return [
    ...unopened.map(() => supplied('(', tokens[0]?.start)),
    ...tokens,
    ...unclosed.map(() => supplied(')', tokens.at(-1)?.end)),
  ];
}

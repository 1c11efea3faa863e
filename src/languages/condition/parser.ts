import { limits } from '../../limits';
import type { Range } from '../../text/range';
import { closest } from '../../text/similar';
import { didYouMean, quote } from '../../text/words';
import type { Comparison, ConditionProblem, Expression } from './ast';
import type { Token } from './lexer';
import { operandFrom, withQuotedValues } from './operands';
import { foreignOperators, isOrdering, operatorWords } from './operators';

export class ConditionError extends Error {
  constructor(readonly problem: ConditionProblem) {
    super(problem.message);
  }
}

export class TooDeepError extends Error {}

type Infix = Pick<Comparison, 'operator' | 'negated' | 'unconfirmed'> & { tokenCount: number };

/** Recursive descent with Java's precedence: Or, And, equality and patterns, ordering, Not. */
export class Parser {
  readonly warnings: ConditionProblem[] = [];
  private index = 0;
  private depth = 0;

  /** `tokens` must not be empty, and their parentheses must balance. */
  constructor(private readonly tokens: readonly Token[]) {}

  parse(): Expression {
    const expression = this.logical('or');
    this.expectEndOfGroup();
    return expression;
  }

  private peek(ahead = 0): Token | undefined {
    return this.tokens[this.index + ahead];
  }

  /** From the token at `first` to the last one taken, so that an operand's parentheses are included. */
  private rangeFrom(first: number): Range {
    return { start: this.tokens[first]?.start ?? 0, end: this.tokens[this.index - 1]?.end ?? 0 };
  }

  private descend(): void {
    if (++this.depth > limits.conditionDepth) throw new TooDeepError();
  }

  private logical(kind: 'and' | 'or'): Expression {
    const first = this.index;
    const operand = (): Expression => (kind === 'or' ? this.logical('and') : this.comparison(false));
    const head = operand();
    const operands = [head];
    for (let token = this.peek(); token?.meaning?.kind === kind; token = this.peek()) {
      this.index++;
      if (this.peek() && this.peek()?.kind !== ')') {
        operands.push(operand());
        continue;
      }
      const message = `Nothing follows this ${quote(token.text)}, so the condition's value is unpredictable. Delete it or add the missing test.`;
      this.warnings.push({ range: token, message });
      operands.push({ kind: 'unknown', text: '', start: token.end, end: token.end });
    }
    return operands.length === 1 ? head : { kind, operands, ...this.rangeFrom(first) };
  }

  private comparison(ordering: boolean): Expression {
    const first = this.index;
    const { depth } = this;
    const operand = (): Expression => (ordering ? this.unary() : this.comparison(true));
    let left = operand();
    for (let infix = this.infix(); infix && isOrdering(infix.operator) === ordering; infix = this.infix()) {
      if (this.index > first + 1 && left.kind === 'comparison') this.descend();
      this.takeInfix(infix);
      const right = operand();
      const { start, end } = this.rangeFrom(first);
      const { operator, negated, unconfirmed } = infix;
      const comparison: Comparison = { kind: 'comparison', operator, negated, unconfirmed, left, right, start, end };
      // Java would negate only `a` in `!a = b`. Authors mean the comparison; what Apigee does is unconfirmed.
      if (left.kind === 'not' && left.operand.kind === 'variable' && this.tokens[first]?.kind !== '(') {
        Object.assign(comparison, { left: left.operand, negated: !negated, unconfirmed: true });
      }
      left = withQuotedValues(comparison);
    }
    this.depth = depth;
    return left;
  }

  private infix(): Infix | undefined {
    const meaning = this.peek()?.meaning;
    if (meaning?.kind === 'compare') {
      const { operator, negated, unconfirmed } = meaning;
      // `a is not b`
      const isNot = operator === 'Equals' && !negated && this.peek(1)?.text.toLowerCase() === 'not';
      return { operator, negated: negated || isNot, unconfirmed: unconfirmed || isNot, tokenCount: isNot ? 2 : 1 };
    }
    if (meaning?.kind !== 'not') return undefined;
    const next = this.peek(1)?.meaning;
    if (next?.kind === 'compare') {
      const { operator, negated } = next;
      return { operator, negated: !negated, unconfirmed: operator !== 'MatchesPath', tokenCount: 2 };
    }
    const isValue = this.peek(1)?.kind === 'string' || this.peek(1)?.text.toLowerCase() === 'null';
    return isValue ? { operator: 'Equals', negated: true, unconfirmed: true, tokenCount: 1 } : undefined;
  }

  private takeInfix({ tokenCount }: Infix): void {
    const first = this.index;
    this.index += tokenCount;
    if (this.peek(-1)?.meaning?.kind !== 'not') return;
    const written = this.tokens
      .slice(first, this.index)
      .map(({ text }) => text)
      .join(' ');
    const message = `${quote(written)} is not a documented comparison. Write "!=" or "IsNot".`;
    this.warnings.push({ range: this.rangeFrom(first), message, suggestion: '!=' });
  }

  private unary(): Expression {
    const first = this.index;
    const token = this.peek();
    if (token?.kind !== '(' && token?.meaning?.kind !== 'not') return this.operand();
    this.index++;
    this.descend();
    const inner = token.kind === '(' ? this.logical('or') : this.unary();
    this.depth--;
    if (token.kind !== '(') return { kind: 'not', operand: inner, ...this.rangeFrom(first) };
    this.expectEndOfGroup();
    this.index++;
    return inner;
  }

  private operand(): Expression {
    const token = this.peek();
    const operand = token && operandFrom(token);
    if (operand) {
      this.index++;
      return operand;
    }
    const previous = this.peek(-1);
    if (token?.kind === 'symbol') throw unknownOperator(token);
    if (previous?.kind === 'operator') throw missingOperand(previous, 'after');
    if (token?.kind === 'operator') throw missingOperand(token, 'before');
    const range = { start: previous?.start ?? 0, end: token?.end ?? previous?.end ?? 0 };
    throw new ConditionError({ range, message: 'These parentheses hold nothing. Add a test or delete them.' });
  }

  private expectEndOfGroup(): void {
    const token = this.peek();
    if (!token || token.kind === ')') return;
    const following = token.meaning?.kind === 'not' ? this.peek(1) : token;
    const startsTest = this.peek(1)?.meaning?.kind === 'compare';
    if (following?.kind === 'symbol' || (following?.kind === 'word' && !startsTest && !/^\d|\./.test(following.text))) {
      throw unknownOperator(following);
    }
    const shown = token.kind === 'string' ? token.text : quote(token.text);
    throw new ConditionError({
      range: token,
      message: `An operator is missing before ${shown}. Add "and", "or" or a comparison, or look for a missing quote.`,
    });
  }
}

function missingOperand(operator: Token, side: 'before' | 'after'): ConditionError {
  const message = `${quote(operator.text)} has no operand ${side} it. Add one or delete the operator.`;
  return new ConditionError({ range: operator, message });
}

function unknownOperator(token: Token): ConditionError {
  const suggestion =
    foreignOperators.get(token.text.toLowerCase()) ??
    (token.kind === 'word' && token.text.length > 2 ? closest(token.text, operatorWords, 2) : undefined);
  const otherwise = /^(?:contains|endswith)$/i.test(token.text)
    ? 'Use Matches with * as the wildcard.'
    : 'Use one of =, !=, :=, <, <=, >, >=, Matches, MatchesPath, JavaRegex, StartsWith, and, or, not.';
  const message = `${quote(token.text)} is not an operator in Apigee conditions.${didYouMean(suggestion, otherwise)}`;
  return new ConditionError({ range: token, message, suggestion });
}

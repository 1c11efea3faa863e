import { namesPolicy } from '../../apigee/flow-variables';
import { matchAt } from '../../text/match-at';
import { blankPlaceholders, isStatement } from '../../text/placeholders';
import { span, type Range } from '../../text/range';
import { codePointLabel } from '../../text/words';
import type { ConditionProblem } from './ast';
import { meaningOf, type OperatorMeaning } from './operators';

export interface Token extends Range {
  /** `symbol` is a run of operator characters that spells no operator. */
  kind: 'word' | 'string' | 'single-quoted' | 'operator' | 'symbol' | 'placeholder' | '(' | ')';
  text: string;
  meaning?: OperatorMeaning;
}

export interface Lexed {
  tokens: Token[];
  error?: ConditionProblem;
  warnings: ConditionProblem[];
  /** Whether the build may change the condition's shape, not just a string in it. */
  templated: boolean;
}

const PLACEHOLDER_FILLER = '\ue000';
const WORD_CHARACTER = String.raw`(?:(?!:=|/~)[^\s()"'“”‘’„{}=!<>~&|\u200b])`;
const WORD = new RegExp(String.raw`${WORD_CHARACTER}(?:${WORD_CHARACTER}|\{[\w.-]*\})*`, 'y');
const SYMBOL = /:=|\/~|~\/|&&|\|\||!(?![=~])|[=!<>~&|](?:[=<>~&|])*/y;
const SPACED_VARIABLE =
  /(?!(?:request|response|message|proxy|target|fault|error)\.)\w{1,40}\.[\w-]+(?: [\w-]+){1,8}\.[\w.-]+(?=\s*(?:$|[)=!<>~:&|]|[A-Za-z]))/y;
const PLAIN_STRING = /"[^"]*"|'[^']*'/y;
const ESCAPED_STRING = /"(?:[^"\\]|\\[^])*"|'[^']*'/y;

// Up to the first dotted word that a comparison, a logical operator or the end follows.
const LOOSELY_SPACED_VARIABLE =
  /\w{1,40}\.[\w.-]+(?: [\w.-]+){0,10}? [\w.-]*\.[A-Za-z_][\w-]*(?=\s*(?:$|[)=!<>~:&|])| +(?:and|or|is|equals|not|matches|like|javaregex|startswith|greater|lesser)\w*[\s(])/iy;

/** Choices that the text leaves open. The caller tries them when the plain reading fails. */
export interface Reading {
  /** Whether a backslash escapes a quote, which is undocumented. */
  backslashEscapes?: boolean;
  /** Whether a policy's name inside a variable may hold operator words and dots, as in `Key Not Found` or `OAuth v2.0`. */
  looseNames?: boolean;
}

export function tokenize(text: string, { backslashEscapes = false, looseNames = false }: Reading): Lexed {
  const lexed: Lexed = { tokens: [], warnings: [], templated: false };
  const masked = blankPlaceholders(text, PLACEHOLDER_FILLER);
  const braces: number[] = [];
  let oddSpace: number | undefined;

  for (let at = 0; at < masked.length;) {
    const character = masked.charAt(at);
    if (character === '{' || character === '}') braces.push(at);
    else if (character > ' ' && (character <= '~' || !/[\s\u200b]/.test(character))) {
      const token =
        readSpacedVariable(masked, at, looseNames, lexed.warnings) ?? readToken(masked, at, backslashEscapes);
      if (!token) {
        lexed.error = quotingError(text, at);
        break;
      }
      if (token.text.includes(PLACEHOLDER_FILLER)) {
        // A placeholder inside a name, as in propertyset.$ENV.key, cannot change the shape.
        lexed.templated ||= token.kind === 'word' && !token.text.includes(`.${PLACEHOLDER_FILLER}`);
        token.kind = 'placeholder';
        token.text = text.slice(token.start, token.end);
      }
      const isBareStatement = token.kind === 'placeholder' && isStatement(token.text);
      if (!isBareStatement) lexed.tokens.push(token);
      at = token.end;
      continue;
    } else if (!' \t\r\n'.includes(character)) oddSpace ??= at;
    at++;
  }

  if (braces[0] !== undefined) lexed.warnings.push(bracesWarning(text, braces[0]));
  if (oddSpace !== undefined) {
    const message = `${codePointLabel(text.charAt(oddSpace))} looks like a space, but Apigee may not read it as one. Type a plain space.`;
    lexed.warnings.push({ range: span(oddSpace, 1), message });
  }
  return lexed;
}

/** `oauthV2.Verify API Key.failed`: policy names may hold spaces, and whether such a variable needs quotes is unconfirmed. */
function readSpacedVariable(
  text: string,
  at: number,
  looseNames: boolean,
  warnings: ConditionProblem[],
): Token | undefined {
  const loose = looseNames ? matchAt(LOOSELY_SPACED_VARIABLE, text, at) : undefined;
  const isLoose = loose !== undefined && namesPolicy(loose.slice(0, loose.indexOf('.')));
  const written = isLoose ? loose : matchAt(SPACED_VARIABLE, text, at);
  if (written === undefined || written.includes('.failed ')) return undefined;
  if (!isLoose && written.split(' ').some((word) => meaningOf(word))) return undefined;
  const range = span(at, written.length);
  const message =
    "This variable's name holds a space, where Apigee may take it to end. Put it in single quotes, or rename the policy.";
  warnings.push({ range, message, suggestion: `'${written}'` });
  return { kind: 'word', text: written, meaning: undefined, start: range.start, end: range.end };
}

function readToken(text: string, at: number, backslashEscapes: boolean): Token | undefined {
  const token = (kind: Token['kind'], written: string, meaning?: OperatorMeaning): Token => ({
    kind,
    text: written,
    meaning,
    start: at,
    end: at + written.length,
  });
  const character = text.charAt(at);
  if (character === '(' || character === ')') return token(character, character);
  if (character === '"' || character === "'") {
    const string = matchAt(backslashEscapes ? ESCAPED_STRING : PLAIN_STRING, text, at);
    return string === undefined ? undefined : token(character === '"' ? 'string' : 'single-quoted', string);
  }
  const symbol = matchAt(SYMBOL, text, at);
  const written = symbol ?? matchAt(WORD, text, at);
  if (written === undefined) return undefined;
  const meaning = meaningOf(written);
  if (meaning) return token('operator', written, meaning);
  return token(symbol === undefined ? 'word' : 'symbol', written);
}

function quotingError(text: string, at: number): ConditionProblem {
  const curly = /^["']?[^"'“”‘’„]*[“”‘’„]/.test(text.slice(at))
    ? /^.([^"'“”‘’„]*)["'“”‘’„]?/.exec(text.slice(at))
    : null;
  if (curly) {
    const suggestion = `"${curly[1] ?? ''}"`;
    return {
      range: span(at, curly[0].length),
      message: 'Curly quotes do not make a string. Type straight double quotes.',
      suggestion,
    };
  }
  const length = text.slice(at).search(/[\r\n]|$/);
  return {
    range: span(at, length),
    message: `This string is never closed. Add the closing ${text.charAt(at)}, or look for a missing quote before it.`,
  };
}

function bracesWarning(text: string, at: number): ConditionProblem {
  const close = text.indexOf('}', at);
  const range = { start: at, end: Math.max(close, at) + 1 };
  const message = 'Braces belong to message templates, and what they do in a condition is undocumented. Remove them.';
  return { range, message, suggestion: text.slice(range.start, range.end).replace(/[{}]/g, '') };
}

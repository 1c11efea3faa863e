// Tests of the path and the verb that no request can pass. sloppy-condition reports them.
import { rangeInText, typedTextsOf } from '../../analysis/variables/typed-texts';
import { HTTP_METHODS, COMMON_METHODS } from '../../apigee/http-methods';
import { basePathOf } from '../../bundle/endpoint';
import type { Bundle, FlowFile } from '../../bundle/model';
import { innerRange, type Comparison, type Operator } from '../../languages/condition/ast';
import { isOrdering } from '../../languages/condition/operators';
import { hasPlaceholder } from '../../text/placeholders';
import type { Range } from '../../text/range';
import { closest } from '../../text/similar';
import { didYouMean, quote } from '../../text/words';
import type { Report } from '../rule';

const PATH_VARIABLES = new Set(['proxy.pathsuffix', 'request.path']);

type Warning = Pick<Report, 'message' | 'suggestion' | 'value'>;

export function requestWarning(
  bundle: Bundle,
  { operator, left, right }: Comparison,
  owner: FlowFile,
): (Warning & { range: Range }) | undefined {
  if (right.kind !== 'literal' || right.type !== 'string' || right.singleQuoted || hasPlaceholder(right.value))
    return undefined;
  const variable = left.kind === 'variable' ? left.name : '';
  const isVerb = variable === 'request.verb' || variable === 'message.verb';
  let warning = isVerb ? verbWarning(operator, right.value) : unpairedBrace(operator, right.value);
  if (PATH_VARIABLES.has(variable) && operator !== 'JavaRegex')
    warning ??= pathWarning(variable, operator, right.value, () => basePathsFor(bundle, owner));
  return warning && { ...warning, range: innerRange(right) };
}

/** ExtractVariables and DataCapture match a URIPath against the path suffix. */
export function uriPathWarnings(bundle: Bundle): Report[] {
  return typedTextsOf(bundle).flatMap((text) => {
    const { kind, element, attribute, value, file } = text;
    if (kind !== 'CapturePattern' || attribute || element.parent?.name !== 'URIPath' || hasPlaceholder(value))
      return [];
    const warning = pathWarning('The path suffix', 'MatchesPath', value, () => basePathsFor(bundle));
    return warning ? { ...warning, file, range: rangeInText(text) } : [];
  });
}

function verbWarning(operator: Operator, value: string): Warning | undefined {
  const capitals = value.toUpperCase();
  if (HTTP_METHODS.includes(capitals)) {
    if (operator === 'EqualsCaseInsensitive' || capitals === value) return undefined;
    return {
      message: `Clients send the verb in capitals, and case counts, so no request has ${quote(value)}. Write ${quote(capitals)}.`,
      suggestion: capitals,
    };
  }
  const isWholeVerb = operator.startsWith('Equals') || (operator !== 'StartsWith' && /^\w+$/.test(value));
  if (!isWholeVerb || value === '') return undefined;
  const suggestion = closest(value, COMMON_METHODS, 1);
  return {
    message: `${quote(value)} is no HTTP method, so no request has it.${didYouMean(suggestion)}`,
    suggestion,
    value,
  };
}

function unpairedBrace(operator: Operator, value: string): Warning | undefined {
  return operator === 'MatchesPath' && /[{}]/.test(value.replace(/%[{}]|\{[^{}/]*\}/g, ''))
    ? {
        message:
          'A brace of this path pattern has no partner, so the pattern will not match. Write {name} or * for one segment.',
      }
    : undefined;
}

function pathWarning(
  subject: string,
  operator: Operator,
  value: string,
  basePaths: () => string[],
): Warning | undefined {
  if (/\?(?:[\w.[\]-]+=|[*{]|$)/.test(value) || (operator !== 'Matches' && value.includes('?')))
    return {
      message: `${subject} never holds the query string, so this cannot match. Test the parameter with request.queryparam.<name>.`,
    };
  if (operator === 'Equals' && /\/(?:\*+|\{\w+\})(?:\/|$)/.test(value))
    return {
      message: 'An equality test takes wildcards as plain characters, so this matches no real path. Use MatchesPath.',
    };
  const parameter = /(?<=\/):(\w+)(?=\/|$)/g;
  if (parameter.test(value))
    return {
      message:
        'A segment that starts with a colon is matched as it stands, so no real path has it. Write {name} with MatchesPath.',
      suggestion: operator === 'MatchesPath' ? value.replace(parameter, '{$1}') : undefined,
    };
  if (/^\w/.test(value) && !isOrdering(operator) && !basePaths().some((path) => /.\/$/.test(path)))
    return {
      message: `${subject} starts with a slash, so this cannot match. Write ${quote(`/${value}`)}.`,
      suggestion: `/${value}`,
      value,
    };
  const repeated = subject === 'request.path' ? [] : basePaths().map((path) => path.replace(/\/$/, ''));
  const [basePath] = repeated;
  if (!basePath || !repeated.every((path) => path !== '' && `${value}/`.startsWith(`${path}/`))) return undefined;
  return {
    message: `${subject} is what follows the base path ${quote(basePath)}, so this matches only a request that has the base path twice. Leave it out of the pattern.`,
    suggestion: value.slice(basePath.length) || undefined,
  };
}

/** The base paths of the ProxyEndpoints through which a request may get to the file. */
function basePathsFor({ endpoints }: Bundle, owner?: FlowFile): string[] {
  return endpoints
    .filter((each) => each.kind === 'proxy' && (owner?.kind !== 'proxy' || each === owner))
    .map((each) => basePathOf(each)?.value ?? '');
}

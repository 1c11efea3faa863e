import { comparedWithFaultName } from '../../analysis/faults/name-tests';
import { readTyposOf } from '../../analysis/typos/classify';
import type { Bundle, FlowFile } from '../../bundle/model';
import { nodesOf, type Expression } from '../../languages/condition/ast';
import { span } from '../../text/range';
import { quote, shorten } from '../../text/words';
import type { XmlElement } from '../../xml/tree';
import { proxyHandling } from '../examples';
import { inCondition, withFix, type Report, type Rule } from '../rule';
import { repeatedTerm, twoLiterals } from './doubtful-operands';
import { requestWarning, uriPathWarnings } from './impossible-requests';

const messages = {
  empty:
    'This Condition is empty, and Google does not say how that evaluates. Remove the element if it should always hold.',
  singleQuotes: (value: string): string =>
    `Single quotes enclose a variable's name, so '${shorten(value)}' is probably read as an unset variable. Write ${quote(value)}.`,
  emptyQuotes: `Single quotes enclose a variable's name, so '' is probably read as null. Write null to keep that meaning. "" is another test, which tells empty text from an unset variable.`,
  bareWord: (word: string): string =>
    `Without quotes ${shorten(word)} is a variable, which nothing sets. Write ${quote(word)}.`,
  lineBreak: (word: string): string =>
    `Apigee has been seen to misread a line break straight after ${quote(word)}. Put a space after it, or start the next line with it.`,
  loneString: (value: string): string =>
    `${quote(value)} is compared with nothing, so it tests nothing. Repeat the variable and the operator before it.`,
};

const OPERATOR_AT_LINE_END = /(?<=[\s)])(?:and|or)(?=[\r\n])/i;

export const sloppyCondition: Rule = {
  id: 'sloppy-condition',
  defaultLevel: 'warning',
  category: 'behaviour',
  fixes: 'single quotes around a known fault name',
  docs: {
    summary: 'A condition that is readable but doubtful.',
    why: 'Some forms may deploy, but Google does not say how they evaluate: unbalanced parentheses, a trailing "or", an empty Condition, braces, and a value in single quotes. Other tests can never match, such as request.verb = "get" or "DELTE", a word without its quotes, or a variable in quotes. Nor can a path pattern that repeats the base path, lacks its first slash, or holds a query or :id. The patterns of a URIPath are checked in the same way. The other rules go on with the most likely reading of a doubtful condition.',
    wrong: proxyHandling("fault.name = 'InvalidApiKey'"),
    right: proxyHandling('fault.name = "InvalidApiKey"'),
  },
  check({ bundle, settings, report }) {
    for (const { read } of readTyposOf(bundle).filter(({ rule }) => rule === 'sloppy-condition'))
      report({
        file: read.file,
        range: read.locate(),
        message: messages.bareWord(read.name),
        value: read.name,
        suggestion: `"${read.name}"`,
      });
    uriPathWarnings(bundle).forEach(report);
    for (const condition of bundle.conditions) {
      const { owner, element, text, parsed } = condition;
      if (text.value === '' && element.children.length === 0 && !isLastChoice(element.parent))
        report({ file: owner.file, range: element, message: messages.empty });
      for (const warning of parsed.warnings) report({ ...warning, ...inCondition(condition, warning.range) });
      const outsideStrings = text.value.replace(/"[^"]*"/g, (quoted) => '"'.repeat(quoted.length));
      const broken = parsed.expression && OPERATOR_AT_LINE_END.exec(outsideStrings);
      if (broken)
        report({
          ...inCondition(condition, span(broken.index, broken[0].length)),
          message: messages.lineBreak(broken[0]),
          harmless: 'that rests on one report, and many live proxies have the form',
        });
      for (const { node, parent } of nodesOf(parsed)) {
        const warning = operandWarning(bundle, owner, node);
        if (warning) report({ ...warning, ...inCondition(condition, warning.range) });
        if (node.kind !== 'literal' || node.type !== 'string') continue;
        const spot = inCondition(condition, node);
        if (parent?.kind !== 'comparison') report({ ...spot, message: messages.loneString(node.value) });
        else if (node.singleQuoted && node.value === '')
          report({
            ...spot,
            message: messages.emptyQuotes,
            suggestion: /\bnull\b/.test(text.value) ? undefined : 'null',
            harmless: 'a test for null is what people mean by it',
          });
        else if (node.singleQuoted) {
          const isKnownFault = comparedWithFaultName(parent) === node && settings.knownNames.has(node.value);
          const message = messages.singleQuotes(node.value);
          report(withFix({ ...spot, message, suggestion: `"${node.value}"` }, isKnownFault));
        }
      }
    }
  },
};

function operandWarning(bundle: Bundle, owner: FlowFile, node: Expression): Omit<Report, 'file'> | undefined {
  if (node.kind === 'comparison') return twoLiterals(node) ?? requestWarning(bundle, node, owner);
  return 'operands' in node ? repeatedTerm(node) : undefined;
}

/** An empty Condition on the last Flow or RouteRule is how people write a catch-all. */
function isLastChoice(owner: XmlElement | undefined): boolean {
  if (owner?.name !== 'Flow' && owner?.name !== 'RouteRule') return false;
  return !owner.parent || owner.parent.children.findLast(({ name }) => name === owner.name) === owner;
}

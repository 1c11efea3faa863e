// Offers what the grammar of a condition allows next: an operand, an operator or a value.
import * as lsp from 'vscode-languageserver/node';
import { holdsFaultName } from '../../apigee/failure-variables';
import { tokenize, type Token } from '../../languages/condition/lexer';
import { operatorWords } from '../../languages/condition/operators';
import { wordBefore, type Typing } from '../../xml/loose-scan';
import { declarationAlong, valuesOf } from '../declarations';
import { NOTHING, valueCandidates, type Candidate, type CompletionSite, type Completions } from './candidates';
import { faultCandidates } from './faults';
import { completeVariables } from './variables';

const CONNECTIVES = ['and', 'or'];
const COMPARISONS = ['=', '!=', ...operatorWords.filter((word) => !/^(?:And|Or|Not)$/.test(word))];
const MAX_LOOK_BACK = 2000;

const keywords = (words: readonly string[]): Candidate[] =>
  words.map((label) => ({ label, kind: lsp.CompletionItemKind.Keyword }));

export function completeInCondition(site: CompletionSite, typing: Typing): Completions {
  const before = typing.typed
    .replace('<![CDATA[', '')
    .replace(/&[gl]t;/g, '>')
    .replaceAll('&amp;', '&');
  const isInString = before.split('"').length % 2 === 0;
  const typed = isInString ? before.slice(before.lastIndexOf('"') + 1) : wordBefore(before, /[\w.-]/);
  const settled = before.slice(0, before.length - typed.length - Number(isInString));
  const { tokens } = tokenize(settled.slice(-MAX_LOOK_BACK), {});
  const [last, subject] = tokens.toReversed();
  const isValue = last?.meaning?.kind === 'compare';

  const strings = isValue ? stringsFor(site, typing, subject) : [];
  if (isInString || strings.length > 0) {
    if (!/^[\w-]*$/.test(typed)) return NOTHING;
    const closing = isInString && /^[\w-]*"/.test(site.after) ? '' : '"';
    const quoted = strings.map((each) => ({ ...each, snippet: (isInString ? '' : '"') + each.label + closing }));
    return { typed, rest: /[\w-]*/y, candidates: [...quoted, ...(isInString ? [] : keywords(['null']))] };
  }
  // Enter often follows a quote, a bracket or the start tag, and a number is never the start of a name.
  if ((site.trigger !== undefined && typed === '') || /[")']$/.test(before) || /^[\d.-]/.test(typed)) return NOTHING;
  if (last && last.kind !== 'operator' && last.kind !== '(') {
    const isLeftSide = last.kind !== ')' && subject?.meaning?.kind !== 'compare';
    return { typed, rest: /\w*/y, candidates: keywords([...(isLeftSide ? COMPARISONS : []), ...CONNECTIVES]) };
  }
  const { candidates, ...place } = completeVariables(site, before);
  const all = isValue ? [...keywords(['true', 'false', 'null']), ...candidates] : [...candidates, ...keywords(['not'])];
  return { ...place, candidates: all };
}

function stringsFor(site: CompletionSite, typing: Typing, subject: Token | undefined): Candidate[] {
  const variable = subject?.text.replaceAll("'", '') ?? '';
  if (holdsFaultName(variable)) return faultCandidates(site, typing, variable);
  const verb = variable.endsWith('.verb') && declarationAlong(['AssignMessage', 'Set', 'Verb']);
  return verb ? valueCandidates(valuesOf(verb)) : [];
}

import { isRefused } from '../../analysis/structure/defects';
import { select, tag, valueAt } from '../../analysis/structure/nodes';
import { mayBeExpandedLater } from '../../analysis/variables/late-expansion';
import { variableScopeOf } from '../../analysis/variables/scope';
import { isVital } from '../../analysis/variables/timing';
import {
  isTemplateText,
  isTooLongForTemplates,
  rangeInText,
  templatePartsOf,
  typedTextsOf,
  type TypedText,
} from '../../analysis/variables/typed-texts';
import { builtInNamed, EXPANDED_ON_USE, LIST_HEADERS, suggestBuiltIn } from '../../apigee/built-in-variables';
import { TEMPLATE_FUNCTIONS } from '../../apigee/template-functions';
import { STRICT_TYPE } from '../../apigee/token-fields';
import type { Bundle } from '../../bundle/model';
import { nameInBraces } from '../../bundle/token-policy';
import { unique } from '../../collections';
import {
  BRACES,
  isExpanded,
  parseTemplate,
  type Delimiters,
  type TemplateName,
  type TemplatePart,
} from '../../languages/template/parse';
import { limits, mebibytes } from '../../limits';
import { matchAt } from '../../text/match-at';
import { hasPlaceholder } from '../../text/placeholders';
import { isWithin, span, type Range } from '../../text/range';
import { nearMiss, sameIgnoringCase } from '../../text/similar';
import { count, didYouMean, quote } from '../../text/words';
import { addingAttribute } from '../../xml/edits';
import { attributeOf } from '../../xml/tree';
import { policyWith } from '../examples';
import { withFix, type Example, type Report, type Rule } from '../rule';

type Defect = Pick<Report, 'message' | 'suggestion' | 'edits' | 'value'> & { part: Range; isSure?: boolean };

type IsKnown = (name: string) => boolean;

const messages = {
  padded: 'Spaces inside the delimiters make this plain text, so it goes out as written.',
  unclosed: (suffix: string): string => `This reference is not closed by ${quote(suffix)}, so it goes out as written.`,
  arithmetic:
    'Templates do no arithmetic, so this goes out as written. Compute the value in a script, and name the result here.',
  otherDelimiters: ({ prefix, suffix }: Delimiters): string =>
    `References here stand between ${quote(prefix)} and ${quote(suffix)}, so this one goes out as written.`,
  bareName: (name: string): string =>
    `This takes a variable's bare name, so with braces it names no variable. Write ${quote(name)}.`,
  braceInName:
    "This takes a variable's bare name, and no template is read in it, so with a brace it names no variable. Write the name alone; build a computed one in a script.",
  firstValue: (name: string): string =>
    `${quote(name)} gives only the first value of this list. Add .values.string for all of them.`,
  literal: ({ element, takesRef }: TypedText): string => {
    const fact = `${tag(element.name)} is not a template, so the braces are kept and no variable is read.`;
    if (element.parent?.name === 'AssignVariable') return `${fact} Use <Template> or <Ref>.`;
    return takesRef ? `${fact} Name the variable in its ref attribute.` : fact;
  },
  unknownFunction: (name: string, guess: string | undefined): string =>
    `Message templates have no function ${quote(name)}.${didYouMean(guess, 'Compute the value in a script.')}`,
  count: (name: string, arity: readonly number[], given: number): string =>
    `${name} takes ${describeArity(arity)}, and this function call has ${given}.`,
  bareCall: 'This function call has no braces or other delimiters around it, so it goes out as written. Add them.',
  nested: 'Function calls in a template do not nest. Assign the inner result to a variable first.',
  bracedArgument: 'An argument of a function call is a bare name. Delete the delimiters round it.',
  paddedCall: 'Google allows no spaces inside the parentheses of a function call. Delete them.',
  doubleQuoted: 'Text in a function call needs single quotes.',
};

function describeArity([min = 0, max]: readonly number[]): string {
  if (max === undefined) return `at least ${count(min, 'argument')}`;
  return min === max ? count(max, 'argument') : `${min} to ${count(max, 'argument')}`;
}

const example = (reference: string): Example =>
  policyWith('AssignMessage', 'Note-Verb', `<Set><Headers><Header name="x-verb">${reference}</Header></Headers></Set>`);

export const brokenTemplate: Rule = {
  id: 'broken-template',
  defaultLevel: 'warning',
  category: 'behaviour',
  fixes: 'braces around a variable name, where they make the policy fail',
  docs: {
    summary: 'A variable reference or function call in a template that does not give what it seems to.',
    why: 'Apigee fills in only what is exactly a reference. { request.verb }, with spaces, is sent as it is written, and Apigee says nothing. The rule also reports braces in an element that is not a template, a wrong function call, and a list header of which only the first value is copied. Braces are common in JSON, CSS and scripts, so they count only around a built-in variable or one that the bundle sets.',
    wrong: example('{ request.verb }'),
    right: example('{request.verb}'),
  },
  check({ bundle, report, skip }) {
    const templates = typedTextsOf(bundle).filter(isTemplateText);
    for (const file of unique(templates.map((text) => text.file)).filter(isTooLongForTemplates))
      skip(file, `its templates and payloads are in a file of more than ${mebibytes(limits.templateFileLength)}`);
    // A lone word such as "error" or "response" is common in the scripts of a page.
    const isKnown = (name: string): boolean =>
      (name.includes('.') || !builtInNamed(name) || name === 'messageid') && variableScopeOf(bundle).isKnown(name);
    for (const text of typedTextsOf(bundle)) {
      if (text.policy?.type === STRICT_TYPE || isTooLongForTemplates(text.file)) continue;
      const defects = isTemplateText(text) ? inTemplate(text, isKnown) : outsideTemplate(bundle, text, isKnown);
      if (defects.length > 0 && isRefused(bundle, text.file, text.element)) continue;
      for (const { part, isSure = false, ...defect } of defects)
        report(withFix({ file: text.file, range: rangeInText(text, part), ...defect }, isSure));
    }
  },
};

const REST_OF_SUM = /(?: {0,9}[-+*/] {0,9}[\w.]{1,300}){1,20} {0,9}/y;
const USUAL_DELIMITERS: Delimiters[] = [BRACES, { prefix: '@', suffix: '#' }, { prefix: '%', suffix: '#' }];

function inTemplate(text: TypedText, isKnown: IsKnown): Defect[] {
  const { value, delimiters } = text;

  const [, bareCallee = ''] = /^(\w+)\([^(){}]*\)$/.exec(value) ?? [];
  if (TEMPLATE_FUNCTIONS.has(bareCallee))
    return [{ part: span(0, value.length), message: messages.bareCall, suggestion: enclose(value, delimiters) }];
  const own = templatePartsOf(text).flatMap((part): Defect[] => {
    if (isExpanded(part) && isInsideCall(value, part, delimiters))
      return [{ part, message: part.kind === 'call' ? messages.nested : messages.bracedArgument }];
    if (part.kind === 'call') return [...inCall(part, isKnown), ...paddedCall(value, part)].slice(0, 1);
    if (part.kind === 'reference') return truncatedList(text, part.variable);
    return inNearReference(text, part, isKnown);
  });
  return text.kind === 'TemplateBody' ? [...own, ...inOtherDelimiters(text, isKnown)] : own;
}

/** `{name}` in a payload whose references stand between `@` and `#`, or the other way round. */
function inOtherDelimiters(text: TypedText, isKnown: IsKnown): Defect[] {
  const { value, delimiters } = text;
  const others = USUAL_DELIMITERS.filter(({ prefix }) => prefix !== delimiters.prefix);
  const expanded = templatePartsOf(text).filter(isExpanded);
  return others
    .flatMap((other) => parseTemplate(value, other))
    .flatMap((part) => {
      if (part.kind !== 'reference' || isWithin(expanded, part.start) || !isKnown(part.variable.name)) return [];
      const isBuildPlaceholder = /[$#{]/.test(value.charAt(part.start - 1));
      const suggestion = enclose(value.slice(part.start + 1, part.end - 1), delimiters);
      return isBuildPlaceholder ? [] : { part, message: messages.otherDelimiters(delimiters), suggestion };
    });
}

function enclose(name: string, { prefix, suffix }: Delimiters): string {
  return prefix + name + suffix;
}

/** `{ name }`, `{name` and `{name + 1}`, which Apigee takes for plain text. */
function inNearReference(
  { value, delimiters }: TypedText,
  part: TemplatePart & { kind: 'padded' | 'unclosed' },
  isKnown: IsKnown,
): Defect[] {
  const { name } = part.variable;
  const guess = name.includes('.') ? suggestBuiltIn(name) : undefined;
  const meant = isKnown(name) ? name : guess;
  if (meant === undefined) return [];
  const suggestion = enclose(meant, delimiters);
  if (part.kind === 'padded') return [{ part, message: messages.padded, suggestion }];
  const { suffix } = delimiters;
  const sum = matchAt(REST_OF_SUM, value, part.end);
  if (sum !== undefined && value.startsWith(suffix, part.end + sum.length))
    return [{ part: { start: part.start, end: part.end + sum.length + suffix.length }, message: messages.arithmetic }];
  const isScript = !name.includes('.') && /^\s*[=[(;+]/.test(value.slice(part.end, part.end + 5));
  return isScript ? [] : [{ part, message: messages.unclosed(suffix), suggestion }];
}

function isInsideCall(value: string, { start }: Range, { prefix }: Delimiters): boolean {
  const before = value.slice(Math.max(0, start - MAX_FUNCTION_CALL_LENGTH), start);
  const [, name = ''] =
    /^(\w+)\((?:[^(){}'"]|'[^']*')*$/.exec(before.slice(before.lastIndexOf(prefix) + prefix.length)) ?? [];
  return before.includes(prefix) && TEMPLATE_FUNCTIONS.has(name);
}

const MAX_FUNCTION_CALL_LENGTH = 200;

/** A space after a comma is forbidden too, but published proxies rely on it. */
function paddedCall(value: string, { callee, arguments: given, end }: TemplatePart & { kind: 'call' }): Defect[] {
  const part = { start: callee.end, end: value.lastIndexOf(')', end - 1) + 1 };
  if (!TEMPLATE_FUNCTIONS.has(callee.name) || !/^\(\s|\s\)$/.test(value.slice(part.start, part.end))) return [];
  const tight = `(${given.map((each) => value.slice(each.start, each.end)).join(',')})`;
  return [{ part, message: messages.paddedCall, suggestion: /[<&]/.test(tight) ? undefined : tight }];
}

function inCall({ callee, arguments: given }: TemplatePart & { kind: 'call' }, isKnown: IsKnown): Defect[] {
  const arity = TEMPLATE_FUNCTIONS.get(callee.name);
  if (!arity) {
    const guess = nearMiss(callee.name, TEMPLATE_FUNCTIONS.keys());
    // Whether case matters is undocumented, and a page's script has calls in braces too.
    const isMeant =
      guess === undefined
        ? given.some(({ variable }) => variable?.name.includes('.') && isKnown(variable.name))
        : !sameIgnoringCase(guess, callee.name);
    return isMeant ? [{ part: callee, message: messages.unknownFunction(callee.name, guess), suggestion: guess }] : [];
  }
  const wrong = given.find(({ kind }) => kind === 'call' || kind === 'double-quoted');
  if (wrong) return [{ part: wrong, message: wrong.kind === 'call' ? messages.nested : messages.doubleQuoted }];
  const [min = 0, max = Infinity] = arity;
  return given.length < min || given.length > max
    ? [{ part: callee, message: messages.count(callee.name, arity, given.length) }]
    : [];
}

function truncatedList({ element }: TypedText, { name, start, end }: TemplateName): Defect[] {
  const wanted = LIST_HEADERS.get(/^(?:request|message)\.header\.(.+)/.exec(name)?.[1]?.toLowerCase() ?? '');
  const header = element.name === 'Header' ? (attributeOf(element, 'name')?.value.toLowerCase() ?? '') : '';
  const written = element.name === 'AllowHeaders' ? 'access-control-allow-headers' : header;
  return wanted === written
    ? [{ part: { start, end }, message: messages.firstValue(name), suggestion: `${name}.values.string` }]
    : [];
}

function outsideTemplate(bundle: Bundle, text: TypedText, isKnown: IsKnown): Defect[] {
  if (text.kind === 'VariableName' || text.kind === 'MessageName') return inName(text);
  return text.kind === 'Literal' && text.value.includes('{') ? inLiteral(bundle, text, isKnown) : [];
}

function inName(text: TypedText): Defect[] {
  const { value, attribute } = text;
  const name = nameInBraces(value);
  if (!/[{}]/.test(value) || hasPlaceholder(value)) return [];
  const part = span(0, value.length);
  if (name !== undefined)
    return [{ part, value, message: messages.bareName(name), suggestion: name, isSure: isVital(text) }];
  return attribute?.name === 'ref' ? [{ part, value, message: messages.braceInName }] : [];
}

function inLiteral(bundle: Bundle, text: TypedText, isKnown: IsKnown): Defect[] {
  const { value, element, file, attribute } = text;
  const [assigned] = select(text, '../Name');
  if (element.name === 'Property' || (assigned && EXPANDED_ON_USE.includes(valueAt(file.text, assigned)))) return [];
  // Doubled braces are a build's, unless they hold a name that the bundle sets.
  const doubled = /^\{\{([\w.-]+)\}\}$/.exec(value)?.[1];
  const whole = doubled !== undefined && variableScopeOf(bundle).isSetByUser(doubled) ? doubled : nameInBraces(value);
  if (!assigned && !attribute && whole !== undefined && (whole.includes('.') || isKnown(whole))) {
    const canTakeRef = text.takesRef && !attributeOf(element, 'ref');
    const edits = canTakeRef ? [addingAttribute(element, 'ref', whole), { ...rangeInText(text), text: '' }] : undefined;
    return [{ part: span(0, value.length), value, message: messages.literal(text), edits }];
  }
  const [part] = templatePartsOf(text).filter((each) => each.kind === 'reference');
  return part && isKnown(part.variable.name) && !mayBeExpandedLater(bundle)
    ? [{ part, message: messages.literal(text) }]
    : [];
}

// Reads a message template. All ranges are offsets into its text; whatever no part covers goes out as written.
import { endOfMatch, matchAt } from '../../text/match-at';
import { span, type Range } from '../../text/range';

export interface Delimiters {
  prefix: string;
  suffix: string;
}

export const BRACES: Delimiters = { prefix: '{', suffix: '}' };

export interface TemplateName extends Range {
  name: string;
}

export interface TemplateVariable extends TemplateName {
  fallback: string | undefined;
}

export interface TemplateArgument extends Range {
  kind: 'variable' | 'literal' | 'double-quoted' | 'call';
  variable?: TemplateVariable;
}

export type TemplatePart = Range &
  (
    | { kind: 'reference'; variable: TemplateVariable }
    | { kind: 'call'; callee: TemplateName; arguments: TemplateArgument[] }
    // These two are plain text to Apigee, though they look like references.
    | { kind: 'padded' | 'unclosed'; variable: TemplateName }
  );

const NAME = /[A-Za-z_][\w.-]{0,300}/y;
const PADDING = /[ \t]{0,10}/y;
const FALLBACK = /:[^\s{}]{0,500}/y;
const ARGUMENT = /'[^']{0,2000}'|"[^"]{0,2000}"|\w{1,50}\([^(){}]{0,500}\)|[^\s,(){}'"]{1,500}/y;
const WHOLE_VARIABLE = /^(?!(?:true|false)$)([A-Za-z_][\w.-]*)(?::(.*))?$/;
const MAX_ARGUMENTS = 50;

export function parseTemplate(text: string, delimiters: Delimiters = BRACES): TemplatePart[] {
  const parts: TemplatePart[] = [];
  for (let start = text.indexOf(delimiters.prefix); start !== -1;) {
    const part = partAt(text, start, delimiters);
    if (part) parts.push(part);
    start = text.indexOf(delimiters.prefix, part?.end ?? start + 1);
  }
  return parts;
}

function afterPadding(text: string, at: number): number {
  return endOfMatch(PADDING, text, at);
}

function partAt(text: string, start: number, { prefix, suffix }: Delimiters): TemplatePart | undefined {
  const nameStart = afterPadding(text, start + prefix.length);
  const name = matchAt(NAME, text, nameStart);
  if (name === undefined) return undefined;
  const named = { name, start: nameStart, end: nameStart + name.length };
  const isTight = nameStart === start + prefix.length;
  if (text[named.end] === '(') {
    const call = isTight ? argumentsAt(text, named.end + 1) : undefined;
    if (!call || !text.startsWith(suffix, call.end)) return undefined;
    return { kind: 'call', callee: named, arguments: call.found, start, end: call.end + suffix.length };
  }
  const fallback = matchAt(FALLBACK, text, named.end)?.split(suffix, 1)[0];
  const close = named.end + (fallback?.length ?? 0);
  if (isTight && text.startsWith(suffix, close))
    return {
      kind: 'reference',
      variable: { name, start: nameStart, end: named.end, fallback: fallback?.slice(1) },
      start,
      end: close + suffix.length,
    };
  if (fallback !== undefined) return undefined;
  const paddedClose = afterPadding(text, close);
  if (text.startsWith(suffix, paddedClose))
    return { kind: 'padded', variable: named, start, end: paddedClose + suffix.length };
  return isTight ? { kind: 'unclosed', variable: named, start, end: named.end } : undefined;
}

function argumentsAt(text: string, start: number): { found: TemplateArgument[]; end: number } | undefined {
  const found: TemplateArgument[] = [];
  let at = afterPadding(text, start);
  while (text[at] !== ')') {
    if (found.length > 0 && text[at++] !== ',') return undefined;
    at = afterPadding(text, at);
    const written = matchAt(ARGUMENT, text, at);
    if (written === undefined || found.length === MAX_ARGUMENTS) return undefined;
    found.push(argumentFrom(written, at));
    at = afterPadding(text, at + written.length);
  }
  return { found, end: at + 1 };
}

function argumentFrom(written: string, start: number): TemplateArgument {
  const range = span(start, written.length);
  const [, name, fallback] = WHOLE_VARIABLE.exec(written) ?? [];
  if (name !== undefined)
    return { ...range, kind: 'variable', variable: { name, fallback, ...span(start, name.length) } };
  if (written.startsWith('"')) return { ...range, kind: 'double-quoted' };
  return { ...range, kind: written.endsWith(')') ? 'call' : 'literal' };
}

export function variablesReadBy(part: TemplatePart): TemplateVariable[] {
  if (part.kind === 'reference') return [part.variable];
  return part.kind === 'call' ? part.arguments.flatMap(({ variable }) => variable ?? []) : [];
}

export function isExpanded({ kind }: TemplatePart): boolean {
  return kind === 'reference' || kind === 'call';
}

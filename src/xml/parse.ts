import {
  blankPlaceholders,
  findPlaceholders,
  hasPlaceholder,
  holdsProgram,
  isStatement,
  replacePlaceholders,
} from '../text/placeholders';
import { span } from '../text/range';
import { unboundPrefix } from './namespaces';
import { scanPlainXml } from './plain-scan';
import { buildTrees, type SaxFailure, type SaxResult } from './sax';
import { explainFailure } from './syntax-causes';
import { attributeText, gapsOf, MappedText } from './text';
import { visitElements, type ReadProblem, type XmlComment, type XmlElement } from './tree';

export interface ParsedXml {
  /** Empty when the file cannot be read: with a `problem`, or as a template that is XML only once built. */
  roots: XmlElement[];
  comments: XmlComment[];
  problem?: ReadProblem;
}

/** Parses a document or a fragment with several roots. No entity is expanded and nothing is fetched. */
export function parseXml(text: string): ParsedXml {
  if (holdsProgram(text)) return { roots: [], comments: [] };
  const plain = scanPlainXml(text);
  if (plain) return plain;
  let parsed = text;
  let result = buildTrees(parsed);
  if (result.failure && hasPlaceholder(text)) {
    parsed = neutralisePlaceholders(text);
    result = buildTrees(parsed);
    if (result.failure && isTemplateArtefact(text, result.failure)) return { roots: [], comments: [] };
    for (const root of result.roots) visitElements(root, (element) => restoreAttributes(text, element));
  }
  const problem =
    result.limit ??
    (result.failure ? explainFailure(parsed, result.failure) : (strayText(text, result) ?? unboundPrefix(result)));
  return { roots: problem ? [] : result.roots, comments: result.comments, problem };
}

/** Hides what a template may hold and XML may not, keeping every offset. */
function neutralisePlaceholders(text: string): string {
  const safe = replacePlaceholders(text, (placeholder) =>
    // Braces in a JSON payload can pair up across real tags; those are no placeholder.
    isStatement(placeholder) || !placeholder.includes('</') ? placeholder.replace(/[<>&"']/g, '_') : placeholder,
  );
  const declaration = /<\?xml\s[^<>]*\?>/.exec(safe);
  const before = safe.slice(0, declaration?.index ?? 0);
  if (!declaration || before.trim() === '' || blankPlaceholders(before).trim() !== '') return safe;
  return before + ' '.repeat(declaration[0].length) + safe.slice(before.length + declaration[0].length);
}

function restoreAttributes(text: string, { attributes }: XmlElement): void {
  for (const attribute of attributes) {
    const { value } = attributeText(text, attribute);
    if (hasPlaceholder(value)) attribute.value = value;
  }
}

/** Whether the build, which we cannot run, may well make this failure go away. */
function isTemplateArtefact(text: string, { reason, position, resume }: SaxFailure): boolean {
  if (/close tag|closing tag|unclosed tag/.test(reason))
    return /[{[<]%[-_]?\s*\}?\s*el(?:se|s?if)\b|\{\{~?\s*(?:else\b|\^|\?\?)/i.test(text);
  if (reason.includes('must contain a root'))
    return (
      blankPlaceholders(text)
        .replace(/<[?!][^>]*>/g, '')
        .trim() === ''
    );
  if (reason.includes('duplicate attribute')) return false;
  const inTag = text.lastIndexOf('<', position - 1) >= resume;
  return inTag && findPlaceholders(text).some(({ start, end }) => start < position && position <= end);
}

function strayText(text: string, { roots, hasOuterText }: SaxResult): ReadProblem | undefined {
  if (!hasOuterText) return undefined;
  for (const gap of gapsOf({ children: roots, contentStart: 0, contentEnd: text.length })) {
    const outer = new MappedText(text, [gap]);
    const stray = /[^ \t\r\n][^\r\n]*/.exec(blankPlaceholders(outer.value));
    if (!stray) continue;
    const side = gap.start === 0 ? 'before' : 'after';
    return {
      kind: 'syntax',
      range: outer.sourceRange(span(stray.index, Math.max(stray[0].trimEnd().length, 1))),
      message: `There is text ${side} the root element, where XML allows only comments. Delete it or put it in a comment.`,
    };
  }
  return undefined;
}

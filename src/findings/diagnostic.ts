// Turns what a rule reports into a finding with a place, an excerpt and no secret.
import { linesOf } from '../bundle/files';
import type { Condition, SourceFile } from '../bundle/model';
import { secretsInCondition, secretsOfFile } from '../bundle/secrets/find-secrets';
import { detached, memoizeByObject } from '../collections';
import type { FileRange, Report } from '../rules/rule';
import type { DecodedText } from '../sources/decode';
import type { Origin } from '../sources/file-tree';
import { relativePath } from '../sources/paths';
import type { Edit, Range } from '../text/range';
import { oneLine, printable, shorten } from '../text/words';
import type { Finding, Location } from '../types';
import { attributeOf, elementsAt } from '../xml/tree';
import { redact, type Redaction } from './redact';

/** A finding, with what formats, baselines and fixes need of it. It holds no tree, so bundles can be freed. */
export interface Diagnostic {
  finding: Finding;
  /** Absolute. */
  path: string;
  /** The absolute root of its bundle, which a loose file lacks. */
  root?: string;
  /** The finding's first line, cut to a window, and the part of it to underline. */
  excerpt: { text: string; marked: Range };
  /** Says which finding this is without line numbers. Baselines store it, so its form must not change. */
  anchor: string;
  /** What an older baseline may know the finding as. These anchors hide no secret, so they are never for output. */
  aliases: { rule: string; anchor: string }[];
  fix?: { edits: Edit[]; source: DecodedText; origin: Origin; summary: string };
  choices?: Report['choices'];
}

const CONTEXT_WIDTH = 60;
const EXCERPT_WIDTH = 160;
const ANCHOR_LENGTH = 200;

export const redactionOf = memoizeByObject((file: SourceFile) => redact(file.text, secretsOfFile(file)));

export function toDiagnostic(
  cwd: string,
  kind: Pick<Finding, 'rule' | 'severity' | 'category'>,
  report: Report,
): Diagnostic {
  const { file, range, suggestion, edits, related, fix, formerly = [] } = report;
  const { text, encoding, bomLength, origin } = file;
  const redaction = redactionOf(file);
  const place = locate(cwd, report);
  const line = linesOf(file).rangeOfLine(place.line);
  const hide = (words: string): string =>
    redaction.apply(words, { start: line.start, end: Math.max(line.end, range.end) });
  const finding: Finding = { ...place, ...kind, message: detached(printable(hide(report.message))) };
  // With stars in it, a replacement would destroy the secret.
  const showsNoSecret = (edit: Edit): boolean => redaction.apply(hide(edit.text), edit) === edit.text;
  if (suggestion !== undefined && showsNoSecret({ ...range, text: suggestion }))
    finding.suggestion = printable(suggestion);
  if (edits?.every((edit) => showsNoSecret(edit) && (edit.text !== '' || !holdsSecret(file, edit))))
    finding.edits = edits.map((edit) => ({ ...locate(cwd, { file, range: edit }), text: edit.text }));
  if (related?.length)
    finding.related = related.map((other) => ({ ...locate(cwd, other), message: printable(hide(other.message)) }));
  return {
    finding,
    path: file.path,
    excerpt: excerptOf(report, place.line),
    anchor: anchorOf(report, redaction),
    aliases: [{}, ...formerly].map((former: (typeof formerly)[number]) => ({
      rule: former.rule ?? kind.rule,
      anchor: anchorOf({ file, range: former.range ?? range }, { text, apply: (name) => name }),
    })),
    fix: fix && { edits: fix, source: { text, encoding, bomLength }, origin, summary: summariseFix(file, fix) },
    choices: report.choices,
  };
}

function holdsSecret(file: SourceFile, { start, end }: Range): boolean {
  return redactionOf(file).text.slice(start, end) !== file.text.slice(start, end);
}

function summariseFix(file: SourceFile, [edit]: readonly Edit[]): string {
  const { text, apply } = redactionOf(file);
  const before = shorten(oneLine(text.slice(edit?.start, edit?.end)));
  return printable(edit?.text ? `${before} -> ${apply(edit.text, edit)}` : `removed ${before}`);
}

function locate(cwd: string, { file, range }: FileRange): Location {
  const lines = linesOf(file);
  const [start, end] = [lines.positionOf(range.start), lines.positionOf(range.end)];
  return {
    file: relativePath(cwd, file.path),
    line: start.line,
    column: start.column,
    endLine: end.line,
    endColumn: end.column,
  };
}

function excerptOf({ file, range }: FileRange, lineNumber: number): Diagnostic['excerpt'] {
  const line = linesOf(file).rangeOfLine(lineNumber);
  const isLong = line.end - line.start > EXCERPT_WIDTH;
  const start = isLong ? Math.max(line.start, range.start - CONTEXT_WIDTH) : line.start;
  const end = Math.min(line.end, start + EXCERPT_WIDTH);
  const [before, after] = [start > line.start ? '...' : '', end < line.end ? '...' : ''];
  const shift = before.length - start;
  return {
    text: detached(before + redactionOf(file).text.slice(start, end) + after),
    marked: { start: range.start + shift, end: Math.min(range.end, end) + shift },
  };
}

function anchorOf({ file, range }: FileRange, { text, apply }: Redaction): string {
  const around = elementsAt(file.roots, range.start).findLast(
    (element) => element.parent && element.contentStart <= range.start && attributeOf(element, 'name'),
  );
  const context = around
    ? `${around.name} ${apply(attributeOf(around, 'name')?.value ?? '').slice(0, ANCHOR_LENGTH)}: `
    : '';
  const written = text.slice(range.start, Math.min(range.end, range.start + ANCHOR_LENGTH * 20));
  return detached(context + oneLine(written).slice(0, ANCHOR_LENGTH));
}

/** A text from the file, such as a URL or a part of a Condition, on one line and fit to be shown. */
export function withoutSecrets(file: SourceFile, text: string): string {
  return oneLine(redactionOf(file).apply(redact(text, secretsInCondition(text)).text));
}

/** A Condition's text on one line, with its secrets starred out. */
export function conditionWithoutSecrets({ owner, text }: Condition): string {
  return withoutSecrets(owner.file, text.value);
}

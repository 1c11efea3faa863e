import { groupBy, unique } from '../collections';
import type { Diagnostic } from '../findings/diagnostic';
import { summarise, type LintRun } from '../run/lint';
import { count, list, logSafe } from '../text/words';
import type { Location, UncheckedFile } from '../types';
import type { FormatContext, Formatter } from './formatter';
import { wrapText } from './table';

function place({ file, line, column }: Location): string {
  return `${logSafe(file)}:${line}:${column}`;
}

export const formatCompact: Formatter = ({ diagnostics }) =>
  diagnostics
    .map(({ finding }) => `${place(finding)}: ${finding.severity}: ${logSafe(finding.message)} [${finding.rule}]\n`)
    .join('');

export const formatText: Formatter = (run, context) =>
  [
    ...[...groupBy(run.diagnostics, ({ root }) => root).values()].flatMap((found) => describeBundle(found, context)),
    describeUnchecked(run.unchecked)
      .flatMap((line) => wrapText(line, context.width ?? Infinity, false))
      .map((line) => `${context.palette.faint(logSafe(line))}\n`)
      .join('') + closingLine(run, context),
  ].join('\n');

const MAX_UNCHECKED_NAMED = 5;

/** A line for each reason why files went unchecked. */
export function describeUnchecked(unchecked: readonly UncheckedFile[]): string[] {
  return Array.from(
    groupBy(unchecked, ({ reason }) => reason),
    ([reason, same]) => {
      const files = list(unique(same.map(({ file }) => file)), 'and', MAX_UNCHECKED_NAMED);
      return `Not checked, as ${reason}: ${files}.`;
    },
  );
}

export function isTidyUp({ finding }: Diagnostic): boolean {
  return finding.category === 'tidy-up';
}

function describeBundle(found: readonly Diagnostic[], context: FormatContext): string[] {
  const tidyUps = groupBy(found.filter(isTidyUp), ({ finding }) => `${finding.severity} ${finding.rule}`);
  return [
    ...found.filter((each) => !isTidyUp(each)).map((each) => describe(each, context)),
    ...Array.from(tidyUps.values(), (same) =>
      same.length > 1 ? describeFolded(same, context) : describe(same[0], context),
    ),
  ];
}

const QUOTED = /"[^"]*"/;

/** Messages that differ only in their first quoted name are given once, above the places and names. */
function describeFolded(
  same: readonly [Diagnostic, ...Diagnostic[]],
  { palette, width = Infinity }: FormatContext,
): string {
  const { severity, rule } = same[0].finding;
  const findings = same.map(({ finding }) => finding);
  const lines = [
    `${palette.strong(count(same.length, 'tidy-up'))} ${palette[severity](severity)} ${palette.faint(rule)}`,
  ];
  for (const [pattern, alike] of groupBy(findings, ({ message }) => message.replace(QUOTED, '"..."'))) {
    const namesDiffer = alike.some(({ message }) => message !== alike[0].message);
    lines.push(...messageLines(namesDiffer ? pattern : alike[0].message, width));
    for (const each of alike) {
      const name = namesDiffer ? ` ${logSafe(QUOTED.exec(each.message)?.[0] ?? '')}` : '';
      lines.push(`    ${place(each)}${name}`);
    }
  }
  return `${lines.join('\n')}\n`;
}

function messageLines(message: string, width: number): string[] {
  return wrapText(message, width - 2, false).map((line) => `  ${logSafe(line)}`);
}

function describe({ finding, excerpt }: Diagnostic, { palette, width = Infinity }: FormatContext): string {
  const { severity, rule, category, message, suggestion, related = [] } = finding;
  const label = category === 'tidy-up' ? `${rule} (tidy-up)` : rule;
  const lines = [
    `${palette.strong(place(finding))} ${palette[severity](severity)} ${palette.faint(label)}`,
    ...messageLines(message, width),
  ];
  if (excerpt.text.trim() !== '') {
    const number = String(finding.line);
    const { text, marked } = narrowed(excerpt, width - `  ${number} | `.length);
    const shown = (start: number, end?: number): string =>
      logSafe(`|${text.slice(start, end).replaceAll('\t', '    ')}`).slice(1);
    const { start, end } = marked;
    const underline =
      ' '.repeat(widthOf(shown(0, start))) + palette[severity]('^'.repeat(Math.max(widthOf(shown(start, end)), 1)));
    lines.push(
      `  ${palette.faint(`${number} |`)} ${shown(0)}`,
      `  ${palette.faint(`${' '.repeat(number.length)} |`)} ${underline}`,
    );
  }
  if (suggestion !== undefined) lines.push(`  suggestion: ${palette.good(logSafe(suggestion))}`);
  for (const other of related) lines.push(`  see ${place(other)}: ${logSafe(other.message)}`);
  return `${lines.join('\n')}\n`;
}

/** Cuts the line round its marked part, since the carets would not line up under a line that wraps. */
function narrowed({ text, marked }: Diagnostic['excerpt'], room: number): Diagnostic['excerpt'] {
  const cells = (from: number, to: number): number => widthOf(text.slice(from, to).replaceAll('\t', '    '));
  if (cells(0, text.length) <= room) return { text, marked };
  const inner = Math.max(room - 2 * CUT.length, 1);
  let [start, end] = [0, text.length];
  while (start < marked.start && cells(start, marked.end) > inner && cells(start, marked.start) > inner / 4) start++;
  while (end > marked.start + 1 && cells(start, end) > inner) end--;
  const before = start > 0 ? CUT : '';
  const shift = before.length - start;
  return {
    text: before + text.slice(start, end) + (end < text.length ? CUT : ''),
    marked: { start: marked.start + shift, end: Math.min(marked.end, end) + shift },
  };
}

const CUT = '...';

/** Terminal cells: none for a combining mark, two for emoji and East Asian characters. */
function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  const wide =
    /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{20000}-\u{3fffd}]/gu;
  return text
    .replace(/[\p{Mn}\p{Cf}]/gu, '')
    .replace(wide, '..')
    .replace(/[^]/gu, '.').length;
}

export function closingLine(run: LintRun, { palette, baselined }: FormatContext): string {
  const { files, bundles, errors, warnings } = summarise(run);
  let tone = run.problems.length > 0 ? palette.strong : palette.good;
  if (warnings > 0) tone = palette.warning;
  if (errors > 0) tone = palette.error;
  const scope = count(files, 'file') + (bundles > 0 ? ` (${count(bundles, 'bundle')})` : '');
  const fixable = run.diagnostics.filter(({ fix }) => fix?.origin === 'disk').length;
  const tidyUps = run.diagnostics.filter(isTidyUp).length;
  const passedOver = new Set(run.unchecked.map(({ file }) => file)).size;
  const sentences = [
    `${tone(`${count(errors, 'error')}, ${count(warnings, 'warning')}`)} in ${scope}.`,
    tidyUps > 0 && `${count(tidyUps, 'finding')} ${tidyUps === 1 ? 'is a tidy-up' : 'are tidy-ups'}.`,
    passedOver > 0 && `${count(passedOver, 'file')} went unchecked.`,
    run.problems.length > 0 && 'The run is incomplete.',
    fixable > 0 && `--fix can fix ${fixable}.`,
    baselined > 0 && `The baseline hides ${count(baselined, 'finding')}.`,
  ];
  return `${sentences.filter(Boolean).join(' ')}\n`;
}

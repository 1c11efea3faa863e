import { linesOf } from '../bundle/files';
import type { SourceFile } from '../bundle/model';
import type { Suppression } from '../rules/rule';
import { matchesOf } from '../text/match-at';
import { span, type Range } from '../text/range';
import { elementsAt, type XmlComment } from '../xml/tree';

// A colon starts a reason, since XML forbids the "--" that other linters use.
const DIRECTIVE = /^(\s*policy-lint-disable)(\S*)([^:]*)/;

/** Room for every rule id, several times over. */
const MAX_LISTED_IDS = 2000;

export function readSuppressions(file: SourceFile): Suppression[] {
  return file.comments.flatMap((comment): Suppression[] => {
    const [, opening, scope = '', idList = ''] = DIRECTIVE.exec(comment.text) ?? [];
    if (opening === undefined) return [];
    let covers: Range | undefined;
    if (scope === '-file') covers = wholeOf(file);
    if (scope === '-next-line') covers = nextLine(file, comment);
    const ids = covers ? [...idList.slice(0, MAX_LISTED_IDS).matchAll(/[^\s,]+/g)] : [];
    const listStart = comment.start + '<!--'.length + opening.length + scope.length;
    return oneForEach(ids, listStart, { file, range: comment, covers });
  });
}

/** A suppression for each id, or one for the whole directive when it names none. */
function oneForEach(
  ids: readonly RegExpExecArray[],
  listStart: number,
  { file, range, covers }: Pick<Suppression, 'file' | 'range' | 'covers'>,
): Suppression[] {
  if (ids.length === 0) return [{ file, range, ruleId: undefined, covers, used: false }];
  return ids.map(({ 0: ruleId, index }) => ({
    file,
    range: span(listStart + index, ruleId.length),
    ruleId,
    covers,
    used: false,
  }));
}

export function wholeOf({ text }: SourceFile): Range {
  return span(0, text.length + 1);
}

function lineAfter(file: SourceFile, offset: number): Range {
  const lines = linesOf(file);
  return lines.rangeOfLine(lines.positionOf(offset).line + 1);
}

/** The next line, and the rest of a tag or text element that starts on it: no comment fits inside a tag. */
function nextLine(file: SourceFile, comment: XmlComment): Range {
  const { start, end } = lineAfter(file, comment.end);
  const last = elementsAt(file.roots, end - 1).at(-1);
  if (!last || last.start < start) return { start, end };
  return { start, end: Math.max(end, last.children.length === 0 ? last.end : last.contentStart) };
}

const SCRIPT_DIRECTIVE = /((?:\/\/|\/\*)\s{0,20}policy-lint-disable-(file|next-line))([\w ,-]{0,2000})/g;
/** Every rule id has a hyphen, so plain words may follow as a reason. */
const SCRIPT_RULE_ID = /\w+(?:-\w+)+/g;

/** Scripts take the same directives in their own comments. */
export function scriptSuppressionsOf(file: SourceFile): Suppression[] {
  return matchesOf(SCRIPT_DIRECTIVE, file.text).flatMap(
    ({ 1: opening = '', 2: scope, 3: rest = '', index }): Suppression[] => {
      const covers = scope === 'file' ? wholeOf(file) : lineAfter(file, index);
      const ids = matchesOf(SCRIPT_RULE_ID, rest.replace(/ -- .*/, ''));
      return oneForEach(ids, index + opening.length, { file, range: span(index, opening.length), covers });
    },
  );
}

// Writes the comments that switch a rule off.
import { Parser, type Comment } from 'acorn';
import { shapeOf } from '../../apigee/vocabulary';
import { linesOf } from '../../bundle/files';
import type { SourceFile } from '../../bundle/model';
import { endOfMatch } from '../../text/match-at';
import { span, type Edit, type Range } from '../../text/range';
import { elementsAt } from '../../xml/tree';
import { declarationAlong } from '../declarations';

interface Suppression {
  title: string;
  edit: Edit;
}

export function suppressionEdits(file: SourceFile, offset: number, rule: string): Suppression[] {
  const isScript = /\/resources\/jsc?\//.test(file.path);
  const [root] = file.roots;
  if (rule === 'unused-suppression' || (isScript ? rule === 'script-syntax' || rule === 'unused-resource' : !root))
    return [];
  const comment = (scope: string): string =>
    isScript ? `// policy-lint-disable-${scope} ${rule}` : `<!-- policy-lint-disable-${scope} ${rule} -->`;
  const place = isScript ? startOfScriptLine(file, offset) : startOfElement(file, offset);
  const forLine =
    place === undefined
      ? undefined
      : (joinCommentAbove(file, place, rule) ?? commentBefore(file, place, comment('next-line')));
  return [
    ...(forLine ? [{ title: `Disable ${rule} for this line`, edit: forLine }] : []),
    { title: `Disable ${rule} for this file`, edit: commentBefore(file, root?.start ?? 0, comment('file')) },
  ];
}

function lineAround(file: SourceFile, offset: number, shift = 0): Range {
  return linesOf(file).rangeOfLine(Math.max(1, linesOf(file).positionOf(offset).line + shift));
}

function startOfCode(file: SourceFile, offset: number): number {
  return endOfMatch(/[ \t]*/y, file.text, lineAround(file, offset).start);
}

/** Undefined where the line starts inside a string, a template literal or a comment, or that cannot be told. */
function startOfScriptLine(file: SourceFile, offset: number): number | undefined {
  const lineStart = lineAround(file, offset).start;
  const holdsLineStart = ({ start, end }: Range): boolean => start < lineStart && lineStart <= end;
  const comments: Comment[] = [];
  try {
    for (const token of Parser.tokenizer(file.text, { ecmaVersion: 'latest', onComment: comments })) {
      if (holdsLineStart(token)) return undefined;
      if (token.start >= lineStart) break;
    }
  } catch {
    return undefined;
  }
  return comments.some(holdsLineStart) ? undefined : startOfCode(file, offset);
}

/** Where a comment can stand and cover the offset. None may go into a payload, since it would be sent. */
function startOfElement(file: SourceFile, offset: number): number | undefined {
  const path = elementsAt(file.roots, offset);
  const payload = path.find((_, depth) => {
    const declaration = declarationAlong(path.slice(0, depth + 1).map(({ name }) => name));
    return declaration && shapeOf(declaration).kind === 'TemplateBody';
  });
  const { start: lineStart } = lineAround(file, offset);
  const outer = payload ? path.slice(0, path.indexOf(payload) + 1) : path;
  const inner = outer.at(-1);
  const firstOnLine = outer.find(({ start }) => start >= lineStart);
  if (firstOnLine) return firstOnLine.start;
  if (inner && (inner.children.length === 0 || offset < inner.contentStart)) return inner.start;
  return inner && !payload ? offset : undefined;
}

function commentBefore(file: SourceFile, offset: number, comment: string): Edit {
  const { start } = lineAround(file, offset);
  const lineEnd = file.text.includes('\r\n') ? '\r\n' : '\n';
  return { ...span(offset, 0), text: comment + lineEnd + file.text.slice(start, startOfCode(file, offset)) };
}

/** A second comment would push the first away from the line that it covers. */
function joinCommentAbove(file: SourceFile, offset: number, rule: string): Edit | undefined {
  const { start, end } = lineAround(file, offset, -1);
  const found = /policy-lint-disable-next-line(?=\s)/.exec(file.text.slice(start, end));
  return found && end < offset ? { ...span(start + found.index + found[0].length, 0), text: ` ${rule},` } : undefined;
}

// Converts between the engine's offsets and the protocol's positions, which both count UTF-16 code units.
import type * as lsp from 'vscode-languageserver/node';
import { linesOf } from '../bundle/files';
import type { SourceFile } from '../bundle/model';
import type { FileRange } from '../rules/rule';
import { LineIndex } from '../text/lines';
import type { Range } from '../text/range';
import type { Location } from '../types';
import { Buffers, pathOfUri } from './buffers';
import { EditorSession, type FileInBundle } from './session';

function positionFor(buffers: Buffers, path: string, line: number, column: number): lsp.Position {
  return { line: line - 1, character: column - 1 + (line === 1 ? buffers.bomLength(path) : 0) };
}

export function rangeOfLocation(
  buffers: Buffers,
  path: string,
  { line, column, endLine, endColumn }: Location,
): lsp.Range {
  return { start: positionFor(buffers, path, line, column), end: positionFor(buffers, path, endLine, endColumn) };
}

export function rangeInFile(buffers: Buffers, file: SourceFile, { start, end }: Range): lsp.Range {
  const at = (offset: number): lsp.Position => {
    const { line, column } = linesOf(file).positionOf(offset);
    return positionFor(buffers, file.path, line, column);
  };
  return { start: at(start), end: at(end) };
}

export function locationOf(buffers: Buffers, { file, range }: FileRange): lsp.Location {
  return { uri: buffers.uriOf(file.path), range: rangeInFile(buffers, file, range) };
}

export function offsetIn(lines: LineIndex, bomLength: number, { line, character }: lsp.Position): number {
  const { start, end } = lines.rangeOfLine(line + 1);
  return Math.min(end, start + Math.max(0, character - (line === 0 ? bomLength : 0)));
}

export interface Cursor extends FileInBundle {
  offset: number;
}

/** Undefined outside Apigee's files. */
export async function cursorAt(
  session: EditorSession,
  { textDocument, position }: lsp.TextDocumentPositionParams,
  everywhere = false,
): Promise<Cursor | undefined> {
  const path = pathOfUri(textDocument.uri);
  const found = path === undefined ? undefined : await session.read(path, { everywhere });
  return (
    found && { ...found, offset: offsetIn(linesOf(found.file), session.buffers.bomLength(found.file.path), position) }
  );
}

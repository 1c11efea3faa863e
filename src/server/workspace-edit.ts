// Puts edits into the form that the client has said it can apply.
import * as lsp from 'vscode-languageserver/node';
import type { SourceFile } from '../bundle/model';
import type { Edit } from '../text/range';
import type { Buffers } from './buffers';
import type { ServerContext } from './context';
import { rangeInFile } from './positions';

interface Changes {
  edits: ReadonlyMap<string, lsp.TextEdit[]>;
  create?: string;
  move?: { from: string; to: string };
  changeAnnotations?: lsp.WorkspaceEdit['changeAnnotations'];
}

export function supportsFileOperation(client: lsp.ClientCapabilities, operation: lsp.ResourceOperationKind): boolean {
  return client.workspace?.workspaceEdit?.resourceOperations?.includes(operation) === true;
}

export function toTextEdit(buffers: Buffers, file: SourceFile, edit: Edit): lsp.TextEdit {
  return { range: rangeInFile(buffers, file, edit), newText: edit.text };
}

/** The caller asks for a file operation or an annotation only where the client supports it. */
export function toWorkspaceEdit(
  { session: { buffers }, client }: ServerContext,
  { edits, create, move, changeAnnotations }: Changes,
): lsp.WorkspaceEdit {
  if (!client.workspace?.workspaceEdit?.documentChanges && !(create ?? move ?? changeAnnotations))
    return { changes: Object.fromEntries(Array.from(edits, ([path, inFile]) => [buffers.uriOf(path), inFile])) };
  const documentChanges = [
    ...(create === undefined ? [] : [lsp.CreateFile.create(buffers.uriOf(create))]),
    ...Array.from(edits, ([path, inFile]) => ({
      textDocument: { uri: buffers.uriOf(path), version: buffers.byPath.get(path)?.version ?? null },
      edits: inFile,
    })),
    ...(move ? [lsp.RenameFile.create(buffers.uriOf(move.from), buffers.uriOf(move.to))] : []),
  ];
  return { documentChanges, changeAnnotations };
}

/** Rejects when the user has typed in the meantime, since the edits would then land in the wrong places. */
export async function unlessModified<T>(buffers: Buffers, compute: () => Promise<T>): Promise<T> {
  const before = new Map(buffers.byPath);
  const result = await compute();
  for (const [path, { version }] of before)
    if ((buffers.byPath.get(path)?.version ?? version) !== version)
      throw new lsp.ResponseError(lsp.LSPErrorCodes.ContentModified, 'A file has changed. Try again.');
  return result;
}

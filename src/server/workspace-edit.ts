// Puts edits into the form that the client has said it can apply.
import * as lsp from 'vscode-languageserver/node';
import { Buffers } from './buffers';

export interface FileEdits {
  edits: ReadonlyMap<string, lsp.TextEdit[]>;
  create?: string;
  move?: { from: string; to: string };
}

export function supportsFileOperation(client: lsp.ClientCapabilities, operation: lsp.ResourceOperationKind): boolean {
  return client.workspace?.workspaceEdit?.resourceOperations?.includes(operation) === true;
}

export function toWorkspaceEdit(
  buffers: Buffers,
  client: lsp.ClientCapabilities,
  { edits, create, move }: FileEdits,
): lsp.WorkspaceEdit {
  const before =
    create !== undefined && supportsFileOperation(client, 'create')
      ? [lsp.CreateFile.create(buffers.uriOf(create))]
      : [];
  const after =
    move && supportsFileOperation(client, 'rename')
      ? [lsp.RenameFile.create(buffers.uriOf(move.from), buffers.uriOf(move.to))]
      : [];
  if (before.length + after.length === 0)
    return { changes: Object.fromEntries(Array.from(edits, ([path, inFile]) => [buffers.uriOf(path), inFile])) };
  const inFiles = Array.from(edits, ([path, inFile]) => ({
    textDocument: { uri: buffers.uriOf(path), version: buffers.byPath.get(path)?.version ?? null },
    edits: inFile,
  }));
  return { documentChanges: [...before, ...inFiles, ...after] };
}

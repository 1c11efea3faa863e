import * as lsp from 'vscode-languageserver/node';
import { reasonToRefuse, planRename } from '../analysis/symbols/renaming';
import { groupBy } from '../collections';
import { withoutSecrets } from '../findings/diagnostic';
import { nameOf } from '../sources/paths';
import { usesAt, type SymbolUses } from './navigation';
import { rangeInFile } from './positions';
import { EditorSession } from './session';
import { supportsFileOperation, toWorkspaceEdit } from './workspace-edit';
import type { ServerContext } from './context';

const refuse = (reason: string): lsp.ResponseError => new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, reason);

async function renameableAt(
  session: EditorSession,
  params: lsp.TextDocumentPositionParams,
): Promise<SymbolUses | undefined> {
  const found = await usesAt(session, params);
  const reason = found && reasonToRefuse(found.symbol, found.uses, found.all);
  if (found && reason !== undefined) throw refuse(withoutSecrets(found.symbol.file, reason));
  return found;
}

export async function prepareRename(
  session: EditorSession,
  params: lsp.PrepareRenameParams,
): Promise<{ range: lsp.Range; placeholder: string } | null> {
  const symbol = (await renameableAt(session, params))?.symbol;
  return symbol ? { range: rangeInFile(session.buffers, symbol.file, symbol.range), placeholder: symbol.name } : null;
}

export async function rename(context: ServerContext, params: lsp.RenameParams): Promise<lsp.WorkspaceEdit | null> {
  const { session, client } = context;
  const found = await renameableAt(session, params);
  if (!found) return null;
  const plan = planRename(found.symbol, found.uses, params.newName);
  if (typeof plan === 'string') throw refuse(plan);
  const { move } = plan;
  if (move && !supportsFileOperation(client, 'rename'))
    session.warn(`this editor cannot rename files. Rename ${nameOf(move.from)} to ${nameOf(move.to)} yourself.`);
  const edits = new Map(
    Array.from(
      groupBy(plan.edits, ({ file }) => file.path),
      ([path, inFile]) => [
        path,
        inFile.map(({ file, edit }) => ({ range: rangeInFile(session.buffers, file, edit), newText: edit.text })),
      ],
    ),
  );
  return toWorkspaceEdit(context, { edits, move: supportsFileOperation(client, 'rename') ? move : undefined });
}

// Connects the protocol's messages to the features.
import * as lsp from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { version } from '../version';
import { createConnection } from './lifecycle';
import { COMMANDS, executeCommand } from './actions/commands';
import { codeActions } from './actions/code-actions';
import { showMessage, type ServerContext } from './context';
import { FIX_ALL } from './actions/fix-all';
import { pathOfUri } from './buffers';
import { complete } from './completion/completion';
import { DiagnosticsPublisher } from './diagnostics';
import { hover } from './hover';
import { findDefinition, findReferences } from './navigation';
import { flattenOutline, outlineOf, searchSymbols } from './outline';
import { prepareRename, rename, willRenameFiles } from './rename/rename';
import { EditorSession, type ServerOptions } from './session';
import { unlessModified } from './workspace-edit';

function capabilitiesFor({ textDocument }: lsp.ClientCapabilities): lsp.ServerCapabilities {
  const codeActionKinds = [lsp.CodeActionKind.QuickFix, lsp.CodeActionKind.SourceFixAll, FIX_ALL];
  return {
    textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental, save: true },
    completionProvider: { triggerCharacters: ['<', '>', '"', "'", '{', '.', '/'] },
    hoverProvider: true,
    definitionProvider: true,
    referencesProvider: true,
    documentSymbolProvider: true,
    workspaceSymbolProvider: true,
    renameProvider: textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
    codeActionProvider: textDocument?.codeAction?.codeActionLiteralSupport ? { codeActionKinds } : true,
    executeCommandProvider: { commands: COMMANDS },
    workspace: {
      workspaceFolders: { supported: true, changeNotifications: true },
      fileOperations: { willRename: { filters: [{ scheme: 'file', pattern: { glob: '**/*.xml', matches: 'file' } }] } },
    },
  };
}

const MAX_WARNINGS_KEPT = 100;

export function serve(options: ServerOptions): void {
  const connection = createConnection();
  const shown = new Set<string>();
  const warn = (problem: string): void => {
    // Each keystroke would raise the same problem again.
    if (shown.has(problem)) return;
    if (shown.size > MAX_WARNINGS_KEPT) shown.clear();
    shown.add(problem);
    showMessage(connection, problem);
  };
  const session = new EditorSession(options, warn);
  const context: ServerContext = { session, client: {}, connection };
  const publisher = new DiagnosticsPublisher(context);
  const pathsOf = (folders: readonly { uri: string }[]): string[] => folders.flatMap(({ uri }) => pathOfUri(uri) ?? []);

  // eslint-disable-next-line @typescript-eslint/no-deprecated -- older clients send only rootUri
  connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
    context.client = capabilities;
    session.setFolders(pathsOf(workspaceFolders ?? (rootUri ? [{ uri: rootUri }] : [])));
    return { capabilities: capabilitiesFor(capabilities), serverInfo: { name: 'policy-lint', version } };
  });
  connection.onInitialized(() => {
    const { workspace } = context.client;
    if (workspace?.didChangeWatchedFiles?.dynamicRegistration)
      connection.client
        .register(lsp.DidChangeWatchedFilesNotification.type, {
          watchers: [{ globPattern: '**/*.{xml,json,js,properties}' }],
        })
        .catch(() => undefined);
    if (workspace?.workspaceFolders)
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        session.setFolders([
          ...session.workspaceFolders.filter((folder) => !pathsOf(removed).includes(folder)),
          ...pathsOf(added),
        ]);
        publisher.checkAll();
      });
    publisher.startPolling();
  });
  connection.onShutdown(() => publisher.stop());
  connection.onDidChangeWatchedFiles(() => publisher.diskMayHaveChanged());

  const documents = new lsp.TextDocuments(TextDocument);
  documents.onDidOpen(() => publisher.diskMayHaveChanged());
  documents.onDidChangeContent(({ document }) => {
    const path = session.buffers.set(document);
    if (path !== undefined) publisher.bufferChanged(path);
  });
  documents.onDidSave(({ document }) => {
    session.buffers.markSaved(pathOfUri(document.uri) ?? '');
    // A save may have been an attempt to fix the problem, so a warning may be shown again.
    shown.clear();
    publisher.diskMayHaveChanged();
  });
  documents.onDidClose(({ document }) => {
    const path = pathOfUri(document.uri);
    if (path !== undefined && session.buffers.byPath.delete(path)) publisher.bufferChanged(path);
  });
  documents.listen(connection);

  connection.onCompletion((params) => publisher.postponeUpdateFor(complete(session, context.client, params)));
  connection.onHover((params) => hover(session, context.client, params));
  connection.onDefinition((params) => findDefinition(session, params));
  connection.onReferences((params) => findReferences(session, params));
  connection.onDocumentSymbol(async ({ textDocument: { uri } }) => {
    const symbols = await outlineOf(session, uri);
    return context.client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport
      ? symbols
      : flattenOutline(uri, symbols);
  });
  connection.onWorkspaceSymbol(({ query }) => searchSymbols(session, query));
  connection.onPrepareRename((params) => prepareRename(session, params));
  connection.onRenameRequest((params) => unlessModified(session.buffers, () => rename(context, params)));
  connection.workspace.onWillRenameFiles((params) => willRenameFiles(context, params));
  connection.onCodeAction((params) => unlessModified(session.buffers, () => codeActions(context, publisher, params)));
  connection.onExecuteCommand((params) => executeCommand(context, params));
  connection.listen();
}

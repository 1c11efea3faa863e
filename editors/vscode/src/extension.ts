import { commands, workspace, type ExtensionContext } from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import { chooseServer } from './choose-server';

const DOCUMENTS = [
  { scheme: 'file', language: 'xml' },
  { scheme: 'file', pattern: '**/{apiproxy,sharedflowbundle}/**' },
  { scheme: 'file', language: 'json' },
];

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const restart = async (): Promise<void> => {
    await deactivate();
    const folders = (workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
    const module = chooseServer(context.asAbsolutePath('server'), folders, workspace.isTrusted);
    client = new LanguageClient(
      'policy-lint',
      'policy-lint',
      { module, args: ['--lsp'], transport: TransportKind.stdio },
      { documentSelector: DOCUMENTS },
    );
    client.info(`Running ${module}`, undefined, false);
    await client.start();
  };
  context.subscriptions.push(
    commands.registerCommand('policy-lint.restart', restart),
    workspace.onDidGrantWorkspaceTrust(restart),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  if (client?.needsStop()) await client.dispose();
}

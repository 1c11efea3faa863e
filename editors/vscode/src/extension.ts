import { resolve } from 'node:path';
import {
  commands,
  Range,
  window,
  workspace,
  type CodeAction,
  type ExtensionContext,
  type LogOutputChannel,
  type QuickPickItem,
} from 'vscode';
import { LanguageClient, State, TransportKind, type InitializeParams } from 'vscode-languageclient/node';
import { chooseServer } from './choose-server';
import { StatusItem } from './status';

const DOCUMENTS = [
  { scheme: 'file', language: 'xml' },
  { scheme: 'file', pattern: '**/{apiproxy,sharedflowbundle}/**' },
  { scheme: 'file', language: 'json' },
  { scheme: 'file', language: 'jsonc' },
];

class Client extends LanguageClient {
  protected override fillInitializeParams(params: InitializeParams): void {
    super.fillInitializeParams(params);
    params.capabilities.experimental = {
      policyLint: { pick: true, confirmsEachEdit: true, suggestCommand: 'editor.action.triggerSuggest' },
    };
  }
}

let client: Client | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const status = new StatusItem();
  const log = window.createOutputChannel('policy-lint', { log: true });
  let lastRestart = Promise.resolve();
  // Restarts wait their turn, so that two changes of a setting cannot leave two servers.
  const restart = (): Promise<void> =>
    (lastRestart = lastRestart
      .then(deactivate)
      .then(() => start(context.asAbsolutePath('server'), status, log))
      .catch((error: unknown) => log.error(String(error))));
  context.subscriptions.push(
    status,
    log,
    commands.registerCommand('policy-lint.restart', restart),
    commands.registerCommand('policy-lint.fixAll', fixAll),
    commands.registerCommand('policy-lint.showOutput', () => log.show()),
    commands.registerCommand('policy-lint.openSettings', () =>
      commands.executeCommand('workbench.action.openSettings', 'policy-lint.'),
    ),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('policy-lint') && restart()),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  const old = client;
  client = undefined;
  if (old?.needsStop()) await old.dispose();
}

async function start(ownCopy: string, status: StatusItem, outputChannel: LogOutputChannel): Promise<void> {
  const settings = workspace.getConfiguration('policy-lint');
  if (settings.get<boolean>('enable') === false) {
    status.set({ phase: 'off' });
    return;
  }
  const folders = (workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
  const module = chooseServer(ownCopy, folders, workspace.isTrusted);
  const config = settings.get<string>('config');
  const args = ['--lsp', ...(config ? ['--config', resolve(folders[0] ?? '.', config)] : [])];
  const started = (client = new Client(
    'policy-lint',
    'policy-lint',
    { module, args, transport: TransportKind.stdio },
    { documentSelector: DOCUMENTS, outputChannel },
  ));
  const showState = (state: State): void => {
    const phase = PHASES.get(state) ?? 'stopped';
    const { version } = started.initializeResult?.serverInfo ?? {};
    if (client === started) status.set({ phase, module, version, isOwnCopy: module.startsWith(ownCopy) });
  };
  started.onDidChangeState(({ newState }) => showState(newState));
  started.onRequest('policy-lint/pick', pick);
  outputChannel.info(`Running ${module}`);
  await started.start().finally(() => showState(started.state));
}

const PHASES = new Map<State, 'starting' | 'running'>([
  [State.Starting, 'starting'],
  [State.Running, 'running'],
]);

async function pick({ title, items }: { title: string; items: QuickPickItem[] }): Promise<string | null> {
  return (
    (await window.showQuickPick(items, { title, placeHolder: 'Type to search', matchOnDetail: true }))?.label ?? null
  );
}

async function fixAll(): Promise<void> {
  const uri = window.activeTextEditor?.document.uri;
  const [action] = uri
    ? await commands.executeCommand<CodeAction[]>(
        'vscode.executeCodeActionProvider',
        uri,
        new Range(0, 0, 0, 0),
        'source.fixAll.policy-lint',
      )
    : [];
  if (action?.edit) await workspace.applyEdit(action.edit);
  else void window.showInformationMessage('policy-lint has no safe fix for this file.');
}

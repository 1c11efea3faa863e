// What a feature is given: the session, and the client with all that it can do.
import * as lsp from 'vscode-languageserver/node';
import { printable } from '../text/words';
import type { EditorSession } from './session';

export interface ServerContext {
  session: EditorSession;
  client: lsp.ClientCapabilities;
  connection: lsp.Connection;
}

/** What the protocol has no capability for. A client declares these under `experimental.policyLint`. */
interface Extras {
  /** It answers `policy-lint/pick` with a searchable list. */
  pick?: boolean;
  /** It leaves out each edit that needs confirmation, unless the user ticks that very edit. */
  confirmsEachEdit?: boolean;
  /** Its command that opens the list of completions. */
  suggestCommand?: string;
}

export function extrasOf(client: lsp.ClientCapabilities): Extras {
  return (client.experimental as { policyLint?: Extras } | null | undefined)?.policyLint ?? {};
}

export function showMessage(
  connection: lsp.Connection,
  message: string,
  type: lsp.MessageType = lsp.MessageType.Warning,
): void {
  void connection.sendNotification(lsp.ShowMessageNotification.type, {
    type,
    message: `policy-lint: ${printable(message)}`,
  });
}

/** False when the client cannot show a document. */
export async function showDocument(
  { client, connection }: ServerContext,
  uri: string,
  selection?: lsp.Range,
): Promise<boolean> {
  if (!client.window?.showDocument?.support) return false;
  return (await connection.window.showDocument({ uri, selection, takeFocus: true })).success;
}

import type * as lsp from 'vscode-languageserver/node';
import type { EditorSession } from '../session';

export interface ActionContext {
  session: EditorSession;
  client: lsp.ClientCapabilities;
}

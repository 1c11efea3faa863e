// Serves requests only between `initialize` and `shutdown`, which the library leaves to its user.
import * as lsp from 'vscode-languageserver/node';

const { InvalidRequest, ServerNotInitialized } = lsp.ErrorCodes;
const REJECTED = 'policy-lint/rejected';

export function createConnection(): lsp.Connection {
  let phase: 'new' | 'running' | 'shut down' = 'new';
  const handleMessage: lsp.MessageStrategy['handleMessage'] = (message, next) => {
    if (lsp.Message.isNotification(message))
      return phase === 'running' || message.method === 'exit' ? next(message) : undefined;
    if (!lsp.Message.isRequest(message)) return next(message);
    // Only a handler can answer, so the request is passed to the one that rejects.
    const rejected: lsp.RequestMessage = { ...message, method: REJECTED, params: {} };
    if (phase !== (message.method === 'initialize' ? 'new' : 'running')) return next(rejected);
    phase = message.method === 'shutdown' ? 'shut down' : 'running';
    return next(message);
  };
  const connection = lsp.createConnection(process.stdin, process.stdout, { messageStrategy: { handleMessage } });
  connection.onRequest(REJECTED, () => {
    if (phase === 'new') return new lsp.ResponseError(ServerNotInitialized, 'The first request must be "initialize".');
    return new lsp.ResponseError(InvalidRequest, `The server is ${phase} already.`);
  });
  return connection;
}

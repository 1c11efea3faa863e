// The commands that code actions refer to.
import * as lsp from 'vscode-languageserver/node';
import { rules } from '../../rules/index';
import { quote } from '../../text/words';
import { showDocument, showMessage, type ServerContext } from '../context';
import { headingOfRule } from '../rule-docs';
import { askAndCreatePolicy, CREATE_POLICY, OPEN_FILE } from './create-policy';

export const APPLY_ACTION = 'policy-lint.applyAction';
export const EXPLAIN_RULE = 'policy-lint.explainRule';

type Handler = (context: ServerContext, argument: unknown) => Promise<unknown>;

const HANDLERS = new Map<string, Handler>([
  [APPLY_ACTION, applyAction],
  [CREATE_POLICY, (context, uri) => askAndCreatePolicy(context, checked(uri, isString))],
  [EXPLAIN_RULE, (context, id) => explainRule(context, checked(id, isString))],
  [OPEN_FILE, (context, uri) => showDocument(context, checked(uri, isString))],
]);

export const COMMANDS = [...HANDLERS.keys()];

const invalid = (message: string): Error => new lsp.ResponseError(lsp.ErrorCodes.InvalidParams, message);
const isString = (value: unknown): value is string => typeof value === 'string';

function checked<T>(argument: unknown, fits: (value: unknown) => value is T): T {
  if (fits(argument)) return argument;
  throw invalid('This command takes the argument that its code action gives.');
}

export async function executeCommand(context: ServerContext, params: lsp.ExecuteCommandParams): Promise<null> {
  const handler = HANDLERS.get(params.command);
  if (!handler) throw invalid(`There is no command ${quote(params.command)}.`);
  await handler(context, params.arguments?.[0]);
  return null;
}

/** Carries out an action for a client that takes only commands. */
async function applyAction(context: ServerContext, argument: unknown): Promise<void> {
  const { title, edit, command } = checked(argument, (value) => lsp.CodeAction.is(value));
  if (!edit || !context.client.workspace?.applyEdit) return;
  const { applied } = await context.connection.workspace.applyEdit({ label: title, edit });
  if (applied && command) await executeCommand(context, command);
}

async function explainRule(context: ServerContext, id: string): Promise<void> {
  const rule = rules.find((each) => each.id === id);
  if (!rule) throw invalid(`There is no rule ${quote(id)}.`);
  const heading = headingOfRule(id);
  if (heading && (await showDocument(context, heading.uri, lsp.Range.create(heading.line, 0, heading.line, 0)))) return;
  showMessage(context.connection, `${id}: ${rule.docs.summary} ${rule.docs.why}`, lsp.MessageType.Info);
}

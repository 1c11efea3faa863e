// Offers what can be done about the findings at the cursor.
import * as lsp from 'vscode-languageserver/node';
import { linesOf } from '../../bundle/files';
import type { SourceFile } from '../../bundle/model';
import { firstOfEach } from '../../collections';
import type { Diagnostic } from '../../findings/diagnostic';
import type { Edit, Range } from '../../text/range';
import { shorten } from '../../text/words';
import type { Location } from '../../types';
import { pathOfUri } from '../buffers';
import type { ServerContext } from '../context';
import { toLspDiagnostic, type DiagnosticsPublisher } from '../diagnostics';
import { rangeOfLocation } from '../positions';
import { toTextEdit, toWorkspaceEdit } from '../workspace-edit';
import { APPLY_ACTION, EXPLAIN_RULE } from './commands';
import { createPolicyActions } from './create-policy';
import { FIX_ALL, fixAllAction } from './fix-all';
import { suppressionEdits } from './suppression';
import { titleOfEdits } from './titles';

const MAX_FINDINGS = 20;

export async function codeActions(
  context: ServerContext,
  publisher: DiagnosticsPublisher,
  params: lsp.CodeActionParams,
): Promise<(lsp.CodeAction | lsp.Command)[]> {
  const { session, client } = context;
  const path = pathOfUri(params.textDocument.uri) ?? '';
  const run = await publisher.runFor(path);
  if (!run) return [];
  const { only, triggerKind } = params.context;
  const wants = (kind: string): boolean => only?.some((each) => `${kind}.`.startsWith(`${each}.`)) ?? true;
  const inFile = run.diagnostics.filter((each) => each.path === path);
  const here = inFile
    .filter(
      ({ finding }) =>
        wants(lsp.CodeActionKind.QuickFix) && overlap(rangeOfLocation(session.buffers, path, finding), params.range),
    )
    .slice(0, MAX_FINDINGS);
  const found = here.length > 0 ? await session.read(path) : undefined;

  const fixes: lsp.CodeAction[] = [];
  const others: lsp.CodeAction[] = [];
  for (const diagnostic of here) {
    const { finding } = diagnostic;
    const about = { kind: lsp.CodeActionKind.QuickFix, diagnostics: [toLspDiagnostic(context, run.cwd, finding)] };
    if (found) {
      const { file } = found;
      const editing = (title: string, edits: Edit[]): lsp.CodeAction => {
        const textEdits = edits.map((edit) => toTextEdit(session.buffers, file, edit));
        return { ...about, title, edit: toWorkspaceEdit(context, { edits: new Map([[path, textEdits]]) }) };
      };
      const { start } = rangeAt(file, finding);
      const isPreferred = client.textDocument?.codeAction?.isPreferredSupport ? true : undefined;
      fixes.push(
        ...suggestedEdits(file, diagnostic).map(({ title, edits }) => ({ ...editing(title, edits), isPreferred })),
        ...(diagnostic.choices ?? []).map(({ title, edits }) => editing(title, edits)),
        ...createPolicyActions(context, found, start).map((action) => ({ ...about, ...action })),
      );
      others.push(...suppressionEdits(file, start, finding.rule).map(({ title, edit }) => editing(title, [edit])));
    }
    const title = `Explain ${finding.rule}`;
    others.push({ ...about, title, command: lsp.Command.create(title, EXPLAIN_RULE, finding.rule) });
  }
  // It takes another run, so it is not worked out each time that the cursor moves.
  const offersFixAll =
    wants(FIX_ALL) &&
    (only !== undefined || (triggerKind !== lsp.CodeActionTriggerKind.Automatic && inFile.some(({ fix }) => fix)));
  const actions = [
    ...fixes,
    ...firstOfEach(others, ({ title, edit }) => JSON.stringify([title, edit])),
    ...(offersFixAll ? await fixAllAction(context, path) : []),
  ];
  return client.textDocument?.codeAction?.codeActionLiteralSupport
    ? actions
    : actions.flatMap((action) => asCommand(client, action));
}

function asCommand(client: lsp.ClientCapabilities, { title, edit, command }: lsp.CodeAction): lsp.Command | [] {
  if (!edit) return command ?? [];
  return client.workspace?.applyEdit ? lsp.Command.create(title, APPLY_ACTION, { title, edit, command }) : [];
}

function suggestedEdits(file: SourceFile, { finding }: Diagnostic): { title: string; edits: Edit[] }[] {
  const { suggestion } = finding;
  const located = finding.edits ?? (suggestion === undefined ? [] : [{ ...finding, text: suggestion }]);
  const edits = located.map((edit) => ({ ...rangeAt(file, edit), text: edit.text }));
  if (edits.length === 0) return [];
  return [{ title: suggestion ? `Change to ${shorten(suggestion)}` : titleOfEdits(file, edits), edits }];
}

function rangeAt(file: SourceFile, { line, column, endLine, endColumn }: Location): Range {
  const lines = linesOf(file);
  return { start: lines.rangeOfLine(line).start + column - 1, end: lines.rangeOfLine(endLine).start + endColumn - 1 };
}

function overlap(a: lsp.Range, b: lsp.Range): boolean {
  const isAfter = (x: lsp.Position, y: lsp.Position): boolean =>
    x.line > y.line || (x.line === y.line && x.character > y.character);
  return !isAfter(a.start, b.end) && !isAfter(b.start, a.end);
}

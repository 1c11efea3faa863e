// Offers what can be done about the findings at the cursor.
import * as lsp from 'vscode-languageserver/node';
import { linesOf } from '../../bundle/files';
import { shorten } from '../../text/words';
import type { Finding } from '../../types';
import { pathOfUri } from '../buffers';
import { DiagnosticsPublisher, toLspDiagnostic } from '../diagnostics';
import { rangeInFile, rangeOfLocation } from '../positions';
import { toWorkspaceEdit } from '../workspace-edit';
import type { ActionContext } from './context';
import { createPolicyActions } from './create-policy';
import { suppressionEdits } from './suppression';
import { FIX_ALL, fixAllAction } from './fix-all';

const MAX_FINDINGS = 20;

export async function codeActions(
  context: ActionContext,
  publisher: DiagnosticsPublisher,
  params: lsp.CodeActionParams,
): Promise<lsp.CodeAction[]> {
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
  const suppressions: lsp.CodeAction[] = [];
  for (const { finding } of here) {
    const about = {
      kind: lsp.CodeActionKind.QuickFix,
      diagnostics: [toLspDiagnostic(session.buffers, run.cwd, finding)],
    };
    const editing = (edits: lsp.TextEdit[]): lsp.WorkspaceEdit =>
      toWorkspaceEdit(session.buffers, client, { edits: new Map([[path, edits]]) });
    const { suggestion, rule, line, column } = finding;
    const advice = finding.edits ?? (suggestion === undefined ? [] : [{ ...finding, text: suggestion }]);
    if (advice.length > 0)
      fixes.push({
        ...about,
        title: titleOfFix(finding),
        isPreferred: true,
        edit: editing(
          advice.map((edit) => ({ range: rangeOfLocation(session.buffers, path, edit), newText: edit.text })),
        ),
      });
    if (!found) continue;
    const offset = linesOf(found.file).rangeOfLine(line).start + column - 1;
    for (const action of createPolicyActions(context, found, offset)) fixes.push({ ...about, ...action });
    for (const { title, edit } of suppressionEdits(found.file, offset, rule))
      suppressions.push({
        ...about,
        title,
        edit: editing([{ range: rangeInFile(session.buffers, found.file, edit), newText: edit.text }]),
      });
  }
  // It takes another run, so it is not worked out each time that the cursor moves.
  const offersFixAll =
    wants(FIX_ALL) &&
    (only !== undefined || (triggerKind !== lsp.CodeActionTriggerKind.Automatic && inFile.some(({ fix }) => fix)));
  return [...fixes, ...suppressions, ...(offersFixAll ? await fixAllAction(context, path) : [])];
}

function overlap(a: lsp.Range, b: lsp.Range): boolean {
  const isAfter = (x: lsp.Position, y: lsp.Position): boolean =>
    x.line > y.line || (x.line === y.line && x.character > y.character);
  return !isAfter(a.start, b.end) && !isAfter(b.start, a.end);
}

function titleOfFix({ suggestion, edits = [], rule }: Finding): string {
  if (suggestion) return `Change to ${shorten(suggestion)}`;
  return edits.every(({ text }) => text === '') ? 'Delete this' : `Mend as ${rule} advises`;
}

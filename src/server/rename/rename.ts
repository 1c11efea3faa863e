// Renames a policy, target or variable, and shows the user what is left of the old name.
import * as lsp from 'vscode-languageserver/node';
import type { FileEdit } from '../../analysis/symbols/mention';
import { mentionsIn } from '../../analysis/symbols/mentions';
import { mayShareNames, usesOf } from '../../analysis/symbols/sharing';
import { linesOf } from '../../bundle/files';
import { stemOf } from '../../bundle/read-policy';
import { groupBy, unique } from '../../collections';
import { withoutSecrets } from '../../findings/diagnostic';
import type { FileRange } from '../../rules/rule';
import { isXmlName, nameOf, parentOf, relativePath, withoutXmlExtension } from '../../sources/paths';
import { sameIgnoringCase } from '../../text/similar';
import { list, quote } from '../../text/words';
import { pathOfUri } from '../buffers';
import { extrasOf, showMessage, type ServerContext } from '../context';
import { usesAt, type SymbolUses } from '../navigation';
import { rangeInFile } from '../positions';
import type { EditorSession } from '../session';
import { supportsFileOperation, toTextEdit, toWorkspaceEdit } from '../workspace-edit';
import { outcomeOf, planOf, refusalOf, withProjectEdits, type RenameOutcome } from './outcome';

type MarkedEdit = FileEdit & { annotationId?: string };

const refuse = (reason: string): lsp.ResponseError => new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, reason);

async function renameableAt(
  session: EditorSession,
  params: lsp.TextDocumentPositionParams,
): Promise<SymbolUses | undefined> {
  const found = await usesAt(session, params);
  const reason = found && refusalOf(session, found);
  if (reason !== undefined) throw refuse(reason);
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
  const { session, client, connection } = context;
  const found = await renameableAt(session, params);
  if (!found || params.newName === found.symbol.name) return null;
  const plan = planOf(session, found, params.newName);
  if (typeof plan === 'string') throw refuse(plan);
  const outcome = await outcomeOf(session, found, plan);
  const move = supportsFileOperation(client, 'rename') ? plan.move : undefined;
  if (plan.move && !move)
    showMessage(
      connection,
      `this editor cannot rename files. Rename ${nameOf(plan.move.from)} to ${nameOf(plan.move.to)} yourself.`,
    );

  const { documentChanges, changeAnnotationSupport } = client.workspace?.workspaceEdit ?? {};
  const annotates =
    documentChanges && changeAnnotationSupport && outcome.leftovers.length + outcome.indirect.length > 0;
  announce(
    context,
    annotates && client.textDocument?.rename?.honorsChangeAnnotations ? { ...outcome, leftovers: [] } : outcome,
  );
  if (!annotates) return toWorkspaceEdit(context, { edits: textEditsOf(session, outcome.edits), move });

  // Most clients confirm all edits or none, so for them a leftover is marked by an edit that changes nothing.
  const offersChange = extrasOf(client).confirmsEachEdit === true;
  // VS Code's preview groups the edits by file, and then shows no annotation.
  if (offersChange && outcome.leftovers.length > 0)
    showMessage(
      connection,
      `tick each unticked ${quote(outcome.name)} that means this ${found.symbol.kind}.`,
      lsp.MessageType.Info,
    );
  const mark = (
    { file, range }: FileRange,
    annotationId: string,
    text = file.text.slice(range.start, range.end),
  ): MarkedEdit => ({ file, edit: { ...range, text }, annotationId });
  const marks = [
    ...outcome.leftovers.map((place) => mark(place, 'leftover', offersChange ? params.newName : undefined)),
    ...outcome.indirect.map((place) => mark(place, 'indirect')),
  ];
  const byHand = 'Not changed; check each, and edit it by hand';
  const changeAnnotations = {
    leftover: {
      label: `Still says ${quote(outcome.name)}`,
      description: offersChange ? `Tick each that means this ${found.symbol.kind}` : byHand,
      needsConfirmation: true,
    },
    indirect: { label: `May depend on ${quote(outcome.name)}`, description: byHand, needsConfirmation: true },
  };
  const edits = textEditsOf(session, [...outcome.edits, ...marks]);
  return toWorkspaceEdit(context, { edits, move, changeAnnotations });
}

/** A policy or target that is named after its file takes the file's new name. */
export async function willRenameFiles(
  context: ServerContext,
  { files }: lsp.RenameFilesParams,
): Promise<lsp.WorkspaceEdit | null> {
  const edits: FileEdit[] = [];
  for (const { oldUri, newUri } of files) {
    const [from, to] = [pathOfUri(oldUri), pathOfUri(newUri)];
    if (from !== undefined && to !== undefined && parentOf(from) === parentOf(to) && isXmlName(to))
      edits.push(...(await editsForMove(context, from, to)));
  }
  return edits.length > 0 ? toWorkspaceEdit(context, { edits: textEditsOf(context.session, edits) }) : null;
}

async function editsForMove(context: ServerContext, from: string, to: string): Promise<FileEdit[]> {
  const { session, connection } = context;
  const near = await session.read(from);
  const found = near && mayShareNames(near.bundle) ? await session.read(from, { everywhere: true }) : near;
  if (!found) return [];
  const { bundle, file, all } = found;
  const newName = withoutXmlExtension(nameOf(to));
  const symbol = mentionsIn(bundle).find(
    ({ kind, role, file: { path } }) =>
      path === from && role === 'definition' && (kind === 'policy' || kind === 'target'),
  );
  // A rename of the policy itself ends by moving its file, and the policy has the new name by then.
  if (symbol && symbol.name !== newName && sameIgnoringCase(symbol.name, stemOf(file))) {
    const named = { symbol, uses: usesOf(symbol, bundle, all), all };
    const plan = refusalOf(session, named) ?? planOf(session, named, newName);
    if (typeof plan !== 'string') {
      const outcome = await outcomeOf(session, named, { ...plan, move: { from, to } });
      announce(context, outcome);
      return outcome.edits;
    }
    showMessage(connection, withoutSecrets(file, `the ${symbol.kind} keeps the name ${quote(symbol.name)}. ${plan}`));
  }
  return withProjectEdits(session, [bundle], [], { from, to });
}

function textEditsOf({ buffers }: EditorSession, edits: readonly MarkedEdit[]): Map<string, lsp.TextEdit[]> {
  return new Map(
    Array.from(
      groupBy(edits, ({ file }) => file.path),
      ([path, inFile]) => [
        path,
        inFile.map(({ file, edit, annotationId }) => ({ ...toTextEdit(buffers, file, edit), annotationId })),
      ],
    ),
  );
}

function describePlaces(session: EditorSession, places: readonly FileRange[]): string {
  const files = Array.from(
    groupBy(places, ({ file }) => file.path),
    ([path, inFile]) => {
      const lines = unique(inFile.map(({ file, range }) => linesOf(file).positionOf(range.start).line));
      return `${relativePath(session.cwdOf(path), path)}:${lines.join(',')}`;
    },
  );
  return list(files, 'and', Infinity);
}

function announce({ session, connection }: ServerContext, outcome: RenameOutcome): void {
  const { name, leftovers, indirect, computing, unsearched } = outcome;
  const sentences = [
    leftovers.length > 0 &&
      `${quote(name)} still stands in ${describePlaces(session, leftovers)}. Check each yourself.`,
    indirect.length > 0 &&
      `${describePlaces(session, indirect)} may depend on ${quote(name)} without spelling it out. Check each, and edit it by hand.`,
    computing.length > 0 &&
      `${quote(name)} may also be used in ${list(computing, 'or')}, where a script computes variable names.`,
    unsearched.length > 0 &&
      `${quote(name)} may also be used in ${list(unsearched, 'or')}, which could not be searched.`,
  ].filter(Boolean);
  if (sentences.length > 0) showMessage(connection, sentences.join(' '));
}

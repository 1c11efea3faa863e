// What --fix would do to one file.
import type * as lsp from 'vscode-languageserver/node';
import { fixInMemory } from '../../run/fixes';
import type { LintRun } from '../../run/lint';
import { bytesOfText, decode } from '../../sources/decode';
import { span, type Edit } from '../../text/range';
import { toTextEdit, toWorkspaceEdit } from '../workspace-edit';
import type { ServerContext } from '../context';

export const FIX_ALL = 'source.fixAll.policy-lint';

export async function fixAllAction(context: ServerContext, path: string): Promise<lsp.CodeAction[]> {
  const { session } = context;
  const unit = session.unitOf(path);
  const file = (await session.read(path))?.file;
  if (unit === undefined || !file) return [];
  const lintWith = async (overlay: ReadonlyMap<string, Buffer>): Promise<LintRun> => {
    const run = await session.lint(unit, new Map(Array.from(overlay, ([each, bytes]) => [each, decode(bytes).text])));
    return {
      ...run,
      diagnostics: run.diagnostics.map((each) => (each.path === path ? each : { ...each, fix: undefined })),
    };
  };
  const bytes = bytesOfText(file.text);
  const { changes } = await fixInMemory(await lintWith(new Map([[path, bytes]])), () => bytes, lintWith);
  const fixed = changes.get(path);
  if (!fixed) return [];
  const edits = (await editsBetween(file.text, decode(fixed.after).text)).map((edit) =>
    toTextEdit(session.buffers, file, edit),
  );
  return [
    {
      title: 'Apply all safe fixes of policy-lint',
      kind: FIX_ALL,
      edit: toWorkspaceEdit(context, { edits: new Map([[path, edits]]) }),
    },
  ];
}

const MAX_CHANGED_WORDS = 2000;

/** Small edits keep the cursor where it is, and repeat nothing else of the file. */
async function editsBetween(before: string, after: string): Promise<Edit[]> {
  const { diffWordsWithSpace } = await import('diff');
  const parts = diffWordsWithSpace(before, after, { maxEditLength: MAX_CHANGED_WORDS });
  if (!parts) return [{ ...span(0, before.length), text: after }];
  const edits: Edit[] = [];
  let offset = 0;
  for (const { added, removed, value } of parts) {
    const last = edits.at(-1);
    if (added && last?.end === offset) last.text += value;
    else if (added || removed) edits.push({ ...span(offset, added ? 0 : value.length), text: added ? value : '' });
    if (!added) offset += value.length;
  }
  return edits;
}

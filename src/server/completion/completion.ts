// Completion in a file that need not be well-formed.
import * as lsp from 'vscode-languageserver/node';
import { firstOfEach } from '../../collections';
import { limits } from '../../limits';
import { isLintableName } from '../../sources/layout';
import { nameOf } from '../../sources/paths';
import { LineIndex } from '../../text/lines';
import { matchAt } from '../../text/match-at';
import { sameIgnoringCase } from '../../text/similar';
import { healXml, typingAt } from '../../xml/loose-scan';
import { pathOfUri } from '../buffers';
import { offsetIn } from '../positions';
import { EditorSession } from '../session';
import { completeMarkup } from './markup';
import { completeInScript, completeNames } from './names';
import { extrasOf } from '../context';

export async function complete(
  session: EditorSession,
  client: lsp.ClientCapabilities,
  { textDocument, position, context }: lsp.CompletionParams,
): Promise<lsp.CompletionItem[]> {
  const path = pathOfUri(textDocument.uri) ?? '';
  const text = session.buffers.byPath.get(path)?.text.replace(/^\ufeff/, '');
  if (text === undefined || text.length > limits.templateFileLength) return [];
  const offset = offsetIn(new LineIndex(text), session.buffers.bomLength(path), position);
  const isXml = isLintableName(nameOf(path));
  const found = await session.read(path, { text: isXml ? healXml(text) : undefined });
  // XML among the resources, such as a logback.xml for a Java callout, is not Apigee's.
  if (!found || (isXml && !found.bundle.files.includes(found.file))) return [];
  const site = {
    ...found,
    session,
    before: text.slice(0, offset),
    after: text.slice(offset),
    trigger: context?.triggerCharacter,
  };
  const typing = isXml ? typingAt(text, offset) : undefined;
  const completions = isXml
    ? typing && (completeNames(site, typing) ?? completeMarkup(site, typing))
    : completeInScript(site, site.before);
  if (!completions) return [];

  const { line, character } = position;
  const rest = completions.rest ? (matchAt(completions.rest, text, offset)?.length ?? 0) : 0;
  const range = lsp.Range.create(line, Math.max(0, character - completions.typed.length), line, character + rest);
  const { completionItem, completionItemKind } = client.textDocument?.completion ?? {};
  const takesSnippets = completionItem?.snippetSupport === true;
  const { suggestCommand } = extrasOf(client);
  // Enter takes the first, and must not replace a finished word by another.
  const finished = completions.candidates.filter(({ label }) => sameIgnoringCase(label, completions.typed));
  const candidates = firstOfEach([...finished, ...completions.candidates], ({ label }) => label);
  return candidates.map(({ snippet, leadsToList, kind, ...item }, index) => {
    const isSnippet = takesSnippets && snippet?.includes('$0') === true;
    // Without a cursor to place, stop where the user goes on typing.
    const newText = isSnippet ? snippet : (snippet?.replace(/\$\d[^]*/, '') ?? item.label);
    return {
      ...item,
      // A client that lists no kinds knows only those of the protocol's first version.
      kind:
        completionItemKind?.valueSet || kind <= lsp.CompletionItemKind.Reference ? kind : lsp.CompletionItemKind.Value,
      command: isSnippet && leadsToList && suggestCommand ? lsp.Command.create('Suggest', suggestCommand) : undefined,
      sortText: String(index).padStart(5, '0'),
      textEdit: { range, newText },
      insertTextFormat: isSnippet ? lsp.InsertTextFormat.Snippet : undefined,
    };
  });
}

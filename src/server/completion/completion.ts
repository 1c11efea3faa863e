// Completion in a file that need not be well-formed.
import * as lsp from 'vscode-languageserver/node';
import { firstOfEach } from '../../collections';
import { limits } from '../../limits';
import { isLintableName } from '../../sources/layout';
import { nameOf } from '../../sources/paths';
import { LineIndex } from '../../text/lines';
import { matchAt } from '../../text/match-at';
import { healXml, typingAt } from '../../xml/loose-scan';
import { pathOfUri } from '../buffers';
import { offsetIn } from '../positions';
import { EditorSession } from '../session';
import { completeMarkup } from './markup';
import { completeInScript, completeNames } from './names';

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
  if (!found) return [];
  const site = { ...found, session, after: text.slice(offset), trigger: context?.triggerCharacter };
  const typing = isXml ? typingAt(text, offset) : undefined;
  const offer = isXml
    ? typing && (completeNames(site, typing) ?? completeMarkup(site, typing))
    : completeInScript(site, text.slice(0, offset));
  if (!offer) return [];

  const { line, character } = position;
  const rest = offer.rest ? (matchAt(offer.rest, text, offset)?.length ?? 0) : 0;
  const range = lsp.Range.create(line, Math.max(0, character - offer.typed.length), line, character + rest);
  const takesSnippets = client.textDocument?.completion?.completionItem?.snippetSupport === true;
  const candidates = firstOfEach(offer.candidates, ({ label }) => label);
  return candidates.map(({ snippet, ...item }, index) => {
    const isSnippet = takesSnippets && snippet?.includes('$0') === true;
    // Without a cursor to place, stop where the user goes on typing.
    const newText = isSnippet ? snippet : (snippet?.replace(/\$\d[^]*/, '') ?? item.label);
    return {
      ...item,
      sortText: String(index).padStart(5, '0'),
      textEdit: { range, newText },
      insertTextFormat: isSnippet ? lsp.InsertTextFormat.Snippet : undefined,
    };
  });
}

// The outline of a file, and the search for a name.
import * as lsp from 'vscode-languageserver/node';
import type { SymbolKind } from '../analysis/symbols/mention';
import { mentionsIn } from '../analysis/symbols/mentions';
import { CONTROL_ELEMENTS } from '../apigee/flows';
import { policiesNamed } from '../bundle/policy-lookup';
import { groupBy } from '../collections';
import { withoutSecrets } from '../findings/diagnostic';
import type { Range } from '../text/range';
import { attributeOf, elementsAt, nameRange, type XmlElement } from '../xml/tree';
import { pathOfUri } from './buffers';
import { locationOf, rangeInFile } from './positions';
import { EditorSession } from './session';

const ICONS: Record<SymbolKind, lsp.SymbolKind> = {
  policy: lsp.SymbolKind.Function,
  target: lsp.SymbolKind.Interface,
  resource: lsp.SymbolKind.File,
  'shared-flow': lsp.SymbolKind.Module,
  variable: lsp.SymbolKind.Variable,
};

export async function outlineOf(session: EditorSession, uri: string): Promise<lsp.DocumentSymbol[]> {
  const found = await session.read(pathOfUri(uri) ?? '');
  if (!found) return [];
  const { bundle, file } = found;
  const entry = (name: string, kind: lsp.SymbolKind, place: Range, detail?: string): lsp.DocumentSymbol => {
    const range = rangeInFile(session.buffers, file, place);
    return { name: withoutSecrets(file, name), detail, kind, range, selectionRange: range };
  };
  const shown = mentionsIn(bundle)
    .filter(
      ({ file: { path }, kind, role, range }) =>
        path === file.path &&
        range.end > range.start &&
        (kind === 'variable' ? role === 'definition' : role === 'reference'),
    )
    .sort((a, b) => a.range.start - b.range.start);
  const byOwner = groupBy(shown, ({ range }) => elementsAt(file.roots, range.start).findLast(isSection));
  const leavesOf = (owner: XmlElement | undefined): lsp.DocumentSymbol[] =>
    (byOwner.get(owner) ?? []).map(({ kind, name, range }) =>
      entry(name, ICONS[kind], range, kind === 'policy' ? policiesNamed(bundle, name)[0]?.type : kind),
    );
  const sectionsIn = (element: XmlElement): lsp.DocumentSymbol[] => {
    const inner = element.children.flatMap(sectionsIn);
    if (!isSection(element)) return inner;
    const children = [...leavesOf(element), ...inner].sort((a, b) => a.range.start.line - b.range.start.line);
    const name = attributeOf(element, 'name')?.value.trim();
    if (!name && element.parent && children.length === 0) return [];
    const kind = element.parent ? lsp.SymbolKind.Namespace : lsp.SymbolKind.Class;
    return [
      {
        ...entry(name || element.name, kind, element, name && element.name),
        selectionRange: rangeInFile(session.buffers, file, nameRange(element)),
        children,
      },
    ];
  };
  return file.roots.length > 0 ? file.roots.flatMap(sectionsIn) : leavesOf(undefined);
}

function isSection({ name, parent }: XmlElement): boolean {
  return !parent || (CONTROL_ELEMENTS.has(name) && name !== 'Step' && name !== 'Condition');
}

/** For a client that takes no tree. */
export function flattenOutline(
  uri: string,
  symbols: readonly lsp.DocumentSymbol[],
  containerName?: string,
): lsp.SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, containerName, location: { uri, range } },
    ...flattenOutline(uri, children, name),
  ]);
}

/** Searches the bundles that have an open file. */
export async function searchSymbols(session: EditorSession, query: string): Promise<lsp.SymbolInformation[]> {
  const symbols: lsp.SymbolInformation[] = [];
  for (const [path] of groupBy(session.buffers.byPath.keys(), (each) => session.unitOf(each)).values()) {
    const bundle = (await session.read(path))?.bundle;
    for (const mention of bundle ? mentionsIn(bundle) : [])
      if (mention.role === 'definition' && mention.name.toLowerCase().includes(query.toLowerCase()))
        symbols.push({
          name: withoutSecrets(mention.file, mention.name),
          kind: ICONS[mention.kind],
          location: locationOf(session.buffers, mention),
        });
  }
  return symbols;
}

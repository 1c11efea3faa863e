// Finds the definitions of a name, and the references to it.
import * as lsp from 'vscode-languageserver/node';
import type { Mention } from '../analysis/symbols/mention';
import { mentionsAt, mentionsIn, mentionsOfName } from '../analysis/symbols/mentions';
import { definingBundle, mayShareNames, usesOf, type NameUses } from '../analysis/symbols/sharing';
import { variableScopeOf } from '../analysis/variables/scope';
import type { Bundle } from '../bundle/model';
import { scopeOf } from '../bundle/policy-lookup';
import type { FileRange } from '../rules/rule';
import { nameRange } from '../xml/tree';
import { pathOfUri } from './buffers';
import { cursorAt, locationOf, type Cursor } from './positions';
import type { EditorSession } from './session';

export async function findDefinition(session: EditorSession, params: lsp.DefinitionParams): Promise<lsp.Location[]> {
  const cursor = await cursorAt(session, params);
  const [symbol] = cursor ? mentionsAt(cursor.bundle, cursor.file.path, cursor.offset) : [];
  if (!cursor || !symbol) return [];
  const places = definitionsOf(symbol, cursor.bundle);
  // What a shared flow reads is often defined by its callers.
  const shouldSearchCallers = places.length === 0 && cursor.bundle.sharedFlowNames.length > 0;
  const found = shouldSearchCallers ? await usesAt(session, params) : undefined;
  const inCallers = found?.uses.mentions.filter(({ role }) => role === 'definition') ?? [];
  return [...places, ...inCallers].map((place) => locationOf(session.buffers, place));
}

function definitionsOf(symbol: Mention, bundle: Bundle): FileRange[] {
  const { kind, name } = symbol;
  const definedIn = (each: Bundle): Mention[] =>
    mentionsOfName(each, symbol).filter(({ role }) => role === 'definition');
  if (kind === 'shared-flow') {
    const called = symbol.role === 'reference' ? bundle.findSharedFlow(name) : bundle;
    return called ? mentionsIn(called).filter((each) => each.kind === kind && each.role === 'definition') : [];
  }
  if (kind !== 'variable') return definedIn(definingBundle(symbol, bundle));
  const setters = variableScopeOf(bundle)
    .implicitWritersOf(name)
    .map(({ file, element }) => ({ file, range: nameRange(element) }));
  return [...scopeOf(bundle).bundles.flatMap(definedIn), ...setters];
}

export interface SymbolUses {
  symbol: Mention;
  uses: NameUses;
  all: Bundle[];
}

/** The name under the cursor, with every place in the workspace that means the same. */
export async function usesAt(
  session: EditorSession,
  params: lsp.TextDocumentPositionParams,
): Promise<SymbolUses | undefined> {
  const symbolAt = (cursor: Cursor | undefined): Mention | undefined =>
    cursor && mentionsAt(cursor.bundle, cursor.file.path, cursor.offset)[0];
  const localCursor = await cursorAt(session, params);
  if (!localCursor || !symbolAt(localCursor)) return undefined;
  // Reading the whole workspace is slow, so it is done only where another bundle may use the name.
  const cursor = mayShareNames(localCursor.bundle) ? await cursorAt(session, params, true) : localCursor;
  const symbol = symbolAt(cursor);
  if (!cursor || !symbol) return undefined;
  return { symbol, uses: usesOf(symbol, definingBundle(symbol, cursor.bundle), cursor.all), all: cursor.all };
}

export async function findReferences(session: EditorSession, params: lsp.ReferenceParams): Promise<lsp.Location[]> {
  const found =
    (await usesAt(session, params))?.uses.mentions ?? (await usesOfResource(session, params.textDocument.uri));
  return found
    .filter(({ role }) => params.context.includeDeclaration || role !== 'definition')
    .map((mention) => locationOf(session.buffers, mention));
}

/** A resource has no name in it to point at, so any place in it stands for the file. */
async function usesOfResource(session: EditorSession, uri: string): Promise<Mention[]> {
  const found = await session.read(pathOfUri(uri) ?? '');
  const definition =
    found &&
    mentionsIn(found.bundle).find(
      ({ kind, role, file }) => kind === 'resource' && role === 'definition' && file.path === found.file.path,
    );
  return definition ? mentionsOfName(found.bundle, definition) : [];
}

// Creates the policy that a Step names and the bundle lacks.
import { existsSync } from 'node:fs';
import * as lsp from 'vscode-languageserver/node';
import { checkPolicyName } from '../../analysis/symbols/renaming';
import { policyTypes } from '../../apigee/faults';
import { COMMON_POLICY_TYPES, skeletonOf } from '../../apigee/skeletons';
import { rootDeclarations } from '../../apigee/vocabulary';
import { unique } from '../../collections';
import { childPath, nameOf, withoutXmlExtension } from '../../sources/paths';
import { normaliseName } from '../../text/similar';
import { pathOfUri } from '../buffers';
import type { FileInBundle } from '../session';
import { supportsFileOperation, toWorkspaceEdit } from '../workspace-edit';
import { showDocument, type ServerContext } from '../context';
import { pick } from './pick';

export const CREATE_POLICY = 'policy-lint.createPolicy';
export const OPEN_FILE = 'policy-lint.openFile';

export function createPolicyActions(
  context: ServerContext,
  { bundle, file }: FileInBundle,
  offset: number,
): lsp.CodeAction[] {
  const step = bundle.steps.find(({ owner, name }) => owner.file === file && name?.sourceRange().start === offset);
  const name = step?.name?.value;
  if (
    !supportsFileOperation(context.client, 'create') ||
    bundle.root === undefined ||
    name === undefined ||
    step?.reference.policy ||
    checkPolicyName(name) !== undefined
  )
    return [];
  const path = childPath(bundle.root, `policies/${name}.xml`);
  if (existsSync(path)) return [];
  const types = unique([...typesSuggestedBy(name), ...COMMON_POLICY_TYPES.slice(0, MAX_COMMON_TYPES)]);
  const uri = context.session.buffers.uriOf(path);
  const command = context.client.window?.showDocument?.support
    ? lsp.Command.create('Open it', OPEN_FILE, uri)
    : undefined;
  const title = `Create ${name} with another type...`;
  return [
    ...types.map((type) => ({ title: `Create ${name} as ${type}`, edit: creationOf(context, path, type), command })),
    ...(context.client.workspace?.applyEdit ? [{ title, command: lsp.Command.create(title, CREATE_POLICY, uri) }] : []),
  ];
}

const MAX_GUESSED_TYPES = 3;
const MAX_COMMON_TYPES = 6;

/** People start a name with its type, or with the type's initials: AM-Reply, Verify-API-Key. */
function typesSuggestedBy(name: string): string[] {
  const [first = ''] = name.toLowerCase().split(/[^a-z\d]/, 1);
  const letters = normaliseName(name);
  const initialsOf = (type: string): string =>
    (type.match(/[A-Z](?=[a-z])|(?<![A-Z])[A-Z]/g) ?? []).join('').toLowerCase();
  const types = unique([...COMMON_POLICY_TYPES, ...policyTypes.keys()]);
  const isExact = (type: string): boolean => letters.startsWith(type.toLowerCase()) || initialsOf(type) === first;
  const isClose = (type: string): boolean => initialsOf(type).startsWith(first) || type.toLowerCase().startsWith(first);
  return first.length < 2
    ? []
    : unique([...types.filter(isExact), ...types.filter(isClose)]).slice(0, MAX_GUESSED_TYPES);
}

function creationOf(context: ServerContext, path: string, type: string): lsp.WorkspaceEdit {
  const content = lsp.TextEdit.insert({ line: 0, character: 0 }, skeletonOf(type, withoutXmlExtension(nameOf(path))));
  return toWorkspaceEdit(context, { create: path, edits: new Map([[path, [content]]]) });
}

export async function askAndCreatePolicy(context: ServerContext, uri: string): Promise<void> {
  const { client, connection } = context;
  const path = pathOfUri(uri);
  if (path === undefined || existsSync(path)) return;
  if (!client.workspace?.applyEdit || !supportsFileOperation(client, 'create')) return;
  const name = withoutXmlExtension(nameOf(path));
  const items = unique([...typesSuggestedBy(name), ...policyTypes.keys()])
    .filter((type) => !rootDeclarations.get(type)?.retired)
    .map((label) => ({ label, detail: rootDeclarations.get(label)?.summary }));
  const type = await pick(context, `Choose the type of ${name}`, items);
  if (type === undefined) return;
  const { applied } = await connection.workspace.applyEdit(creationOf(context, path, type));
  if (applied) await showDocument(context, uri);
}

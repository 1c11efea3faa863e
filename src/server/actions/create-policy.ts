// Creates the policy that a Step names and the bundle lacks.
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
import { toWorkspaceEdit } from '../workspace-edit';
import type { ActionContext } from './context';

import { existsSync } from 'node:fs';

export const CREATE_POLICY = 'policy-lint.createPolicy';

export function createPolicyActions(
  context: ActionContext,
  { bundle, file }: FileInBundle,
  offset: number,
): lsp.CodeAction[] {
  const step = bundle.steps.find(({ owner, name }) => owner.file === file && name?.sourceRange().start === offset);
  const name = step?.name?.value;
  if (bundle.root === undefined || name === undefined || step?.reference.policy || checkPolicyName(name) !== undefined)
    return [];
  const path = childPath(bundle.root, `policies/${name}.xml`);
  if (existsSync(path)) return [];
  const types = unique([...typesSuggestedBy(name), ...COMMON_POLICY_TYPES.slice(0, MAX_COMMON_TYPES)]);
  const title = `Create ${name} with another type...`;
  return [
    ...types.map((type) => ({ title: `Create ${name} as ${type}`, edit: creationOf(context, path, type) })),
    { title, command: { title, command: CREATE_POLICY, arguments: [context.session.buffers.uriOf(path)] } },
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

function creationOf({ session, client }: ActionContext, path: string, type: string): lsp.WorkspaceEdit {
  const content = lsp.TextEdit.insert({ line: 0, character: 0 }, skeletonOf(type, withoutXmlExtension(nameOf(path))));
  return toWorkspaceEdit(session.buffers, client, { create: path, edits: new Map([[path, [content]]]) });
}

export async function askAndCreatePolicy(
  context: ActionContext,
  connection: lsp.Connection,
  uri: unknown,
): Promise<void> {
  const path = typeof uri === 'string' ? pathOfUri(uri) : undefined;
  if (path === undefined || existsSync(path)) return;
  const types = [...policyTypes.keys()].filter((type) => !rootDeclarations.get(type)?.retired);
  const chosen = await connection.window.showInformationMessage(
    `The type of ${nameOf(path)}:`,
    ...types.map((title) => ({ title })),
  );
  if (chosen) await connection.workspace.applyEdit(creationOf(context, path, chosen.title));
}

// Works out a rename, or why it would leave the bundle wrong.
import { builtInNamed, isInApigeeNamespace, namespaceOf } from '../../apigee/built-in-variables';
import { POLICY_NAME } from '../../apigee/policy-names';
import type { Bundle, SourceFile } from '../../bundle/model';
import { policiesNamed, scopeOf } from '../../bundle/policy-lookup';
import { stemOf } from '../../bundle/read-policy';
import { parseCondition } from '../../languages/condition/parse';
import { childPath, nameOf, parentOf } from '../../sources/paths';
import { hasPlaceholder } from '../../text/placeholders';
import type { Edit } from '../../text/range';
import { sameIgnoringCase } from '../../text/similar';
import { quote } from '../../text/words';
import { scriptsOf } from '../scripts/scripts';
import { variableScopeOf } from '../variables/scope';
import type { Mention, SymbolKind } from './mention';
import type { NameUses } from './sharing';

export interface RenamePlan {
  edits: { file: SourceFile; edit: Edit }[];
  move?: { from: string; to: string };
}

/** Why this name cannot be changed, whatever to. */
export function reasonToRefuse(
  symbol: Mention,
  { mentions, bundles }: NameUses,
  all: readonly Bundle[],
): string | undefined {
  const { kind, name } = symbol;
  if (kind === 'resource' || kind === 'shared-flow') return 'Only policies, targets and variables can be renamed.';
  const definitions = mentions.filter(({ role }) => role === 'definition');
  if (
    kind === 'variable' &&
    (builtInNamed(name) || bundles.some((bundle) => variableScopeOf(bundle).settersOf(name).length > 0))
  )
    return `${quote(name)} is one of Apigee's own variables.`;
  if (definitions.length === 0) return `Nothing in the bundle defines ${quote(name)}.`;
  if (kind !== 'variable' && definitions.length > 1)
    return `${quote(name)} is defined more than once. Mend that first.`;
  if (hasPlaceholder(name)) return `The build fills in a part of ${quote(name)}.`;
  const unread = bundles.flatMap((bundle) => [
    ...bundle.files.filter(({ roots, problem }) => problem && roots.length === 0),
    ...scriptsOf(bundle).flatMap(({ syntaxError, file }) => (syntaxError ? file : [])),
  ]);
  if (unread[0]) return `${nameOf(unread[0].path)} cannot be read, and may use the name. Mend it first.`;
  if (kind === 'variable') {
    const computed = bundles
      .flatMap((bundle) => variableScopeOf(bundle).writesOf(name))
      .find(({ extent }) => extent === 'prefix');
    return (
      computed && `${nameOf(computed.file.path)} may set ${quote(name)} under a computed name, which cannot be renamed.`
    );
  }
  const otherCaller = all.find(
    (other) =>
      kind === 'policy' &&
      !bundles.includes(other) &&
      policiesNamed(other, name).length > 0 &&
      scopeOf(other).bundles.some((called) => bundles.includes(called) && policiesNamed(called, name).length === 0),
  );
  return (
    otherCaller &&
    `A shared flow reads the variables of ${quote(name)}, and another of its callers has a policy of that name too.`
  );
}

/** The plan, or the reason against the new name. */
export function planRename(
  { kind, name }: Mention,
  { mentions, bundles }: NameUses,
  newName: string,
): RenamePlan | string {
  const problem =
    kind === 'variable'
      ? checkNewVariableName(name, newName, mentions, bundles)
      : checkNewFileName(kind, name, newName, mentions, bundles);
  if (problem !== undefined) return problem;
  const edits = mentions
    .filter(({ range }) => range.end > range.start)
    .map(({ file, range, impliedPrefix = '' }) => ({
      file,
      edit: { start: range.start, end: range.end, text: newName.slice(impliedPrefix.length) },
    }));
  const file = kind === 'variable' ? undefined : mentions.find(({ role }) => role === 'definition')?.file;
  const followsName = file && sameIgnoringCase(stemOf(file), name) && stemOf(file) !== newName;
  return {
    edits,
    move: followsName ? { from: file.path, to: childPath(parentOf(file.path), `${newName}.xml`) } : undefined,
  };
}

const VARIABLE_NAME = /^[A-Za-z_][\w-]*(?:\.[\w-]+)*$/;
const MAX_STEM_LENGTH = POLICY_NAME.maxLength - '.xml'.length;

export function checkPolicyName(name: string): string | undefined {
  if (name.search(POLICY_NAME.forbiddenCharacter) !== -1 || !/^[^ .](?:.*[^ .])?$/.test(name))
    return 'A name holds only ASCII letters, digits, spaces, "-", "_" and ".", and neither starts nor ends with a space or dot.';
  return name.length > MAX_STEM_LENGTH
    ? `A name can have at most ${MAX_STEM_LENGTH} characters, since its file is named after it.`
    : undefined;
}

function checkNewFileName(
  kind: SymbolKind,
  name: string,
  newName: string,
  mentions: Mention[],
  bundles: Bundle[],
): string | undefined {
  const invalid = checkPolicyName(newName);
  if (invalid !== undefined) return invalid;
  if (mentions.some(({ role }) => role === 'embedded') && !name.includes(' ') && newName.includes(' '))
    return 'Variables are named after this policy, and a condition or template cannot read a name with a space.';
  const own = mentions.find(({ role }) => role === 'definition')?.file;
  const siblings = bundles.flatMap((bundle): { name: string; file: SourceFile }[] =>
    kind === 'policy' ? bundle.policies : bundle.targets,
  );
  const holder = siblings.find(
    (other) =>
      other.file.path !== own?.path &&
      [other.name, stemOf(other.file)].some((taken) => sameIgnoringCase(taken, newName)),
  );
  return holder && `The name ${quote(newName)} is taken by ${nameOf(holder.file.path)}.`;
}

function checkNewVariableName(
  name: string,
  newName: string,
  mentions: Mention[],
  bundles: Bundle[],
): string | undefined {
  if (!VARIABLE_NAME.test(newName) || parseCondition(`${newName} = 1`).error || /^(?:true|false|null)$/i.test(newName))
    return 'A variable\'s name starts with a letter or "_", holds only letters, digits, "_", "-" and ".", and is no word of the condition language.';
  const isReserved =
    builtInNamed(newName) !== undefined ||
    (namespaceOf(newName) !== namespaceOf(name) &&
      isInApigeeNamespace(newName) &&
      !/^(?:private|flow)\./.test(newName));
  if (isReserved) return `${quote(newName)} belongs to Apigee's own variables.`;
  if (newName !== name && bundles.map(variableScopeOf).some((scope) => scope.isKnown(newName) || scope.isRead(newName)))
    return `The name ${quote(newName)} is in use already.`;
  if (name.startsWith('private.') && !newName.startsWith('private.'))
    return 'The new name must keep "private.", which hides the value from debug sessions.';
  const prefixed = mentions.find(({ impliedPrefix = '' }) => !newName.startsWith(impliedPrefix));
  return (
    prefixed &&
    `${nameOf(prefixed.file.path)} puts ${quote(prefixed.impliedPrefix ?? '')} before each name that it sets, so the new name must start with that.`
  );
}

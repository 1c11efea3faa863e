// Works out a rename, or why it would leave the bundle wrong.
import { builtInNamed, isInApigeeNamespace, namespaceOf } from '../../apigee/built-in-variables';
import { POLICY_NAME } from '../../apigee/policy-names';
import { variableFactsOf } from '../../apigee/policy-variables';
import type { Bundle, Policy, SourceFile } from '../../bundle/model';
import { childText, calledSharedFlow, policiesNamed } from '../../bundle/policy-lookup';
import { stemOf } from '../../bundle/read-policy';
import { parseCondition } from '../../languages/condition/parse';
import { childPath, nameOf, parentOf } from '../../sources/paths';
import { hasPlaceholder } from '../../text/placeholders';
import { sameIgnoringCase } from '../../text/similar';
import { list, quote } from '../../text/words';
import { programsOf } from '../scripts/programs';
import { select, valueAt } from '../structure/nodes';
import { variableScopeOf } from '../variables/scope';
import { buildEditsForName } from './build-edits';
import type { FileEdit, FileMove, Mention, SymbolKind } from './mention';
import { bundlesInReach, unreadableFilesOf, absentBundles } from './reach';
import { bundlesRunWith, type NameUses } from './sharing';
import { computesNames, isCallOnOtherObject } from './variable-mentions';

export interface RenamePlan {
  newName: string;
  edits: FileEdit[];
  move?: FileMove;
}

/** Why this name cannot be changed, whatever to. */
export function reasonToRefuse({ kind, name }: Mention, uses: NameUses, all: readonly Bundle[]): string | undefined {
  const { mentions, bundles } = uses;
  if (kind === 'resource' || kind === 'shared-flow') return 'Only policies, targets and variables can be renamed.';
  const definitions = mentions.filter(({ role }) => role === 'definition');
  if (
    kind === 'variable' &&
    (builtInNamed(name) || bundles.some((bundle) => variableScopeOf(bundle).implicitWritersOf(name).length > 0))
  )
    return `${quote(name)} is one of Apigee's own variables.`;
  if (definitions.length === 0) return `Nothing in the bundle defines ${quote(name)}.`;
  if (kind !== 'variable' && definitions.length > 1) return `${quote(name)} is defined more than once. Fix that first.`;
  if (hasPlaceholder(name)) return `The build fills in a part of ${quote(name)}.`;
  const inReach = bundlesInReach(uses, all);
  const [unread] = inReach.flatMap(unreadableFilesOf);
  if (unread) return `${shortPathOf(unread.path)} cannot be read, and may use the name. Fix it first.`;
  if (kind === 'variable') return reasonToKeepVariable(name, uses, inReach);
  const hasOwn = (bundle: Bundle): boolean => policiesNamed(bundle, name).length > 0;
  const isOtherCaller = (other: Bundle): boolean =>
    !bundles.includes(other) &&
    hasOwn(other) &&
    bundlesRunWith([other], all).some((reader) => bundles.includes(reader) && !hasOwn(reader));
  return kind === 'policy' && inReach.some(isOtherCaller)
    ? `A shared flow reads the variables of ${quote(name)}, and another of its callers has a policy of that name too.`
    : undefined;
}

/** From the project's folder down, since many bundles have a file of the same name. */
function shortPathOf(path: string): string {
  return /[^/]+\/(?:apiproxy|sharedflowbundle)\/.*$/.exec(path)?.[0] ?? nameOf(path);
}

function reasonToKeepVariable(name: string, uses: NameUses, inReach: readonly Bundle[]): string | undefined {
  for (const bundle of uses.bundles) {
    for (const { extent, file, policy, name: written } of variableScopeOf(bundle).explicitWritesOf(name)) {
      if (extent === 'prefix')
        return `${nameOf(file.path)} may set ${quote(name)} under a computed name, which cannot be renamed.`;
      const isParameter = written === name && policy?.type === 'FlowCallout' && bundle.policies.includes(policy);
      if (isParameter && !calledSharedFlow(bundle, policy))
        return `${quote(name)} is a Parameter for the shared flow ${quote(childText(policy, 'SharedFlowBundle') ?? '')}, which is not in the workspace.`;
    }
  }
  const sender = inReach.flatMap(({ policies }) => policies).find((policy) => sendsVariable(policy, name));
  if (sender) return `${quote(sender.name)} sends ${quote(name)} to a service that reads it by that name.`;
  const absent = absentBundles(uses, inReach);
  return absent.length > 0 && uses.mentions.every(({ role }) => role === 'definition')
    ? `Nothing in the workspace reads ${quote(name)}, so its reader may be out of view, in ${list(absent, 'or')}.`
    : undefined;
}

function sendsVariable(policy: Policy, name: string): boolean {
  const { sendsVariables } = variableFactsOf(policy.type);
  const listed = sendsVariables ? select(policy, sendsVariables).map((node) => valueAt(policy.file.text, node)) : [];
  return listed.some((start) => start !== '' && name.startsWith(start));
}

/** The plan, or the reason against the new name. */
export function planRename(
  { kind, name }: Mention,
  uses: NameUses,
  all: readonly Bundle[],
  newName: string,
): RenamePlan | string {
  const { mentions, bundles } = uses;
  const inReach = bundlesInReach(uses, all);
  const problem =
    kind === 'variable'
      ? checkNewVariableName(name, newName, mentions, inReach)
      : (checkNewFileName(kind, name, newName, mentions, bundles) ??
        (kind === 'policy' ? checkOtherPolicies(name, newName, bundles, inReach) : undefined));
  if (problem !== undefined) return problem;
  const edits = mentions
    .filter(({ range }) => range.end > range.start)
    // The search for leftovers finds these, and so leaves them to the user.
    .filter((mention) => kind !== 'variable' || !isCallOnOtherObject(mention))
    .map(({ file, range, impliedPrefix = '' }) => ({
      file,
      edit: { start: range.start, end: range.end, text: newName.slice(impliedPrefix.length) },
    }));
  const file = kind === 'variable' ? undefined : mentions.find(({ role }) => role === 'definition')?.file;
  const followsName = file && sameIgnoringCase(stemOf(file), name) && stemOf(file) !== newName;
  return {
    newName,
    edits: [...edits, ...bundles.flatMap((bundle) => buildEditsForName(bundle, edits, name, newName))],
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

/** A policy with no file in the bundle may have the name too. */
function checkOtherPolicies(name: string, newName: string, bundles: Bundle[], inReach: Bundle[]): string | undefined {
  const home = bundles.find((bundle) => policiesNamed(bundle, name).length > 0);
  const [own] = home ? policiesNamed(home, name) : [];
  if (!home || !own) return undefined;
  const step = home.steps.find((each) => !each.reference.policy && each.name?.value === newName);
  if (step)
    return `The name ${quote(newName)} is taken by a Step in ${nameOf(step.owner.file.path)}, which would then run this policy.`;
  const twin = inReach.flatMap((bundle) => policiesNamed(bundle, newName)).find(({ type }) => type === own.type);
  return (
    twin &&
    `The name ${quote(newName)} is taken by ${shortPathOf(twin.file.path)}, and both would set the same variables.`
  );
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
  const holder = bundles
    .flatMap(programsOf)
    .flatMap(({ scripts }) => (scripts.some(computesNames) ? scripts : []))
    .find(({ code }) => code.strings.has(newName));
  if (holder)
    return `The name ${quote(newName)} may be in use already: ${nameOf(holder.file.path)} holds it, in a script that computes variable names.`;
  if (name.startsWith('private.') && !newName.startsWith('private.'))
    return 'The new name must keep "private.", which hides the value from debug sessions.';
  const prefixed = mentions.find(({ impliedPrefix = '' }) => !newName.startsWith(impliedPrefix));
  return (
    prefixed &&
    `${nameOf(prefixed.file.path)} puts ${quote(prefixed.impliedPrefix ?? '')} before each name that it sets, so the new name must start with that.`
  );
}

// Compares a name with those that policies set by themselves, such as `verifyapikey.<policy>.client_id`.
import { fitsVariablePattern, correctOnePart, MESSAGE_MEMBER, namespaceOf } from '../../apigee/built-in-variables';
import { parseFailureVariable } from '../../apigee/failure-variables';
import { namesPolicy } from '../../apigee/flow-variables';
import { NAMED_FAMILIES, type VariableFamily } from '../../apigee/policy-variables';
import { TOKEN_VARIABLE_PREFIX } from '../../apigee/token-fields';
import type { Bundle, Policy } from '../../bundle/model';
import { childText, policiesInScope, resolveName, scopeOf } from '../../bundle/policy-lookup';
import { closest, nearMiss, typoOf } from '../../text/similar';
import { accessesOf, type VariableRead } from '../variables/accesses';
import { writeReaches } from '../variables/reaching';
import { familiesOf, isProxy, namesAbove, variableScopeOf } from '../variables/scope';
import { flowNodesOf } from '../variables/timing';
import { LIKENESS, likenessOf } from './likeness';

export type FamilyTypo =
  | { kind: 'built-in'; suggestions: string[] }
  | { kind: 'absent-policy' | 'other-family'; policy: string; suggestions: string[] }
  | { kind: 'lacks-policy'; suggestions: string[] }
  | { kind: 'disabled'; policy: string };

interface Writer {
  policy: Policy;
  family: VariableFamily;
}

/** An open family also holds custom attributes, and a short one is easily one edit from a member. */
const MIN_OPEN_MEMBER_LENGTH = 8;

export function familyTypoIn(bundle: Bundle, read: VariableRead): FamilyTypo | undefined {
  const { name } = read;
  const isNamedFamily = NAMED_FAMILIES.has(namespaceOf(name));
  const writers = variableScopeOf(bundle).implicitWritersOf(name);
  const [writer] = writers;
  if (writer) {
    if (!isNamedFamily) return undefined;
    const isDisabled = writers.every(({ enabled }) => enabled === false);
    if (!isDisabled || parseFailureVariable(name) || read.via === 'script') return memberTypo(name, writer);
    const needsValue = !read.isOptional && flowNodesOf(bundle, read).length > 0;
    return needsValue ? { kind: 'disabled', policy: writer.name } : undefined;
  }
  if (parseFailureVariable(name) || !name.includes('.')) return undefined;
  const typo = wrongFamily(bundle, read);
  if (typo || !isNamedFamily || !isProxy(bundle)) return typo;
  return omittedPolicy(bundle, read) ?? absentPolicy(bundle, read);
}

function hasMember({ members }: VariableFamily, member: string): boolean {
  return members.some((each) => each !== '<any>' && fitsVariablePattern(each, member));
}

function variableOf({ policy, family }: Writer, member: string): string {
  return family.prefix.replace('<policy>', () => policy.name) + member;
}

function familyIn(policy: Policy, namespace: string): VariableFamily | undefined {
  return familiesOf(policy).find(({ prefix }) => namespaceOf(prefix) === namespace);
}

function memberTypo(name: string, policy: Policy): FamilyTypo | undefined {
  const namespace = namespaceOf(name);
  const family = familyIn(policy, namespace);
  const member = name.slice(`${namespace}.${policy.name}.`.length);
  if (!family || namespace === TOKEN_VARIABLE_PREFIX || hasMember(family, member)) return undefined;
  const right = family.members
    .map((each) => correctOnePart(member.split('.'), each))
    .find((corrected) => corrected && (family.closed ?? corrected.length >= MIN_OPEN_MEMBER_LENGTH));
  return right === undefined ? undefined : { kind: 'built-in', suggestions: [variableOf({ policy, family }, right)] };
}

/** The name holds a policy's name, but that policy sets the member under another prefix or in its reply. */
function wrongFamily(bundle: Bundle, read: VariableRead): FamilyTypo | undefined {
  const namespace = namespaceOf(read.name);
  const isFamily = namesPolicy(namespace) || nearMiss(namespace, NAMED_FAMILIES.keys()) !== undefined;
  for (const rest of isFamily ? [read.name, afterNamespace(read.name)] : [read.name]) {
    for (const written of namesAbove(rest)) {
      const policy = policiesInScope(bundle, written)[0] ?? resolveName(bundle, written).policy;
      if (!policy || policy === read.policy) continue;
      const right = outputOf(policy, rest.slice(written.length + 1), namespace);
      if (right !== undefined) return { kind: 'other-family', policy: policy.name, suggestions: [right] };
    }
  }
  return undefined;
}

function afterNamespace(name: string): string {
  return name.slice(namespaceOf(name).length + 1);
}

/** The variable in which the policy sets the member. Of several, the one whose prefix is like `namespace`. */
function outputOf(policy: Policy, member: string, namespace: string): string | undefined {
  const reply = policy.type === 'ServiceCallout' ? childText(policy, 'Response') : undefined;
  const part = `.${member}`.replace(/^\.response\b/, '');
  if (reply && (part === '' || MESSAGE_MEMBER.exec(part)?.index === 0)) return reply + part;
  const fitting = familiesOf(policy).filter((family) => hasMember(family, member));
  const family = fitting.find(({ prefix }) => nearMiss(namespace, [namespaceOf(prefix)])) ?? fitting[0];
  return family && variableOf({ policy, family }, member);
}

function writersIn(bundle: Bundle, namespace: string): Writer[] {
  return scopeOf(bundle).policies.flatMap((policy) => {
    const family = familyIn(policy, namespace);
    return family ? { policy, family } : [];
  });
}

/** The reader itself is left out, since a policy's own output cannot be its input. */
function writersBefore(bundle: Bundle, read: VariableRead): Writer[] {
  const neverRuns = flowNodesOf(bundle, read).length === 0;
  return writersIn(bundle, namespaceOf(read.name)).filter(
    ({ policy }) => policy !== read.policy && (neverRuns || writeReaches(bundle, policy, read)),
  );
}

/** `verifyapikey.client_id` for `verifyapikey.<policy>.client_id`. */
function omittedPolicy(bundle: Bundle, read: VariableRead): FamilyTypo | undefined {
  const namespace = namespaceOf(read.name);
  const written = afterNamespace(read.name);
  const readings = written.includes('.') ? [written] : [written, `claim.${written}`];
  const suggest = (writer: Writer): string[] => {
    const member = readings.find((each) => hasMember(writer.family, each));
    return member === undefined ? [] : [variableOf(writer, member)];
  };
  const isDocumentedMember = NAMED_FAMILIES.get(namespace)?.some((family) => hasMember(family, written));
  // An unseen shared flow may have a variable of its own called `jwt.token`.
  const isLikelyClaim = variableScopeOf(bundle).isClosed && writersIn(bundle, namespace).flatMap(suggest).length > 0;
  if (!isDocumentedMember && !isLikelyClaim) return undefined;
  return { kind: 'lacks-policy', suggestions: writersBefore(bundle, read).flatMap(suggest) };
}

/** `<family>.<policy>.<member>`, where no policy has that name. */
function absentPolicy(bundle: Bundle, read: VariableRead): FamilyTypo | undefined {
  const rest = afterNamespace(read.name);
  const firstPart = namespaceOf(rest);
  if (firstPart === rest || ['ChildNodes', 'request', 'response'].includes(firstPart)) return undefined;
  // A policy's name may hold dots, so each split is tried.
  const names = namesAbove(rest);
  if (names.some((each) => policiesInScope(bundle, each).length > 0)) return undefined;
  if (resolveName(bundle, firstPart).match === 'undecidable') return undefined;
  const writers = writersIn(bundle, namespaceOf(read.name));
  if (mayBeSetUnseen(bundle, read, writers)) return undefined;

  const isMember = (text: string): boolean => writers.some(({ family }) => hasMember(family, text));
  const policy = names.find((each) => isMember(rest.slice(each.length + 1))) ?? firstPart;
  const member = rest.slice(policy.length + 1);
  const suggestions = suggestWriters(bundle, read, policy, member).map((writer) => variableOf(writer, member));
  return { kind: 'absent-policy', policy, suggestions };
}

/** A flow hook often checks keys and tokens, Java may use any prefix, and a script may serve several bundles. */
function mayBeSetUnseen(bundle: Bundle, { name, via }: VariableRead, writers: readonly Writer[]): boolean {
  const { complete, unresolvedCallout } = scopeOf(bundle);
  if (unresolvedCallout && namespaceOf(name) === TOKEN_VARIABLE_PREFIX) return true;
  if (writers.length > 0) return false;
  const isFromCredentialCheck = /^(?:verifyapikey|oauth|jw)/.test(name);
  return isFromCredentialCheck || via === 'script' || !complete || accessesOf(bundle).opaquePolicies.size > 0;
}

function suggestWriters(bundle: Bundle, read: VariableRead, written: string, member: string): Writer[] {
  const isNear = ({ name }: Policy): boolean => closest(written, [name]) !== undefined;
  const earlier = writersBefore(bundle, read);
  const alike = earlier.filter(({ policy }) => isNear(policy) || likenessOf(written, policy.name) >= LIKENESS.related);
  const likely = (alike.length > 0 ? alike : earlier).filter(
    ({ policy, family }) => !family.isOwnState || (hasMember(family, member) && isNear(policy)),
  );
  // An unseen shared flow may hold the policy, so then only a typo is worth a suggestion.
  return scopeOf(bundle).complete ? likely : likely.filter(({ policy }) => typoOf(written, [policy.name]));
}

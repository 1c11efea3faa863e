// Compares a name with those that the bundle's policies set unasked, which mostly run `<family>.<policy>.<member>`.
import { fitsVariablePattern, correctOnePart, MESSAGE_MEMBER, namespaceOf } from '../../apigee/built-in-variables';
import { parseFailureVariable } from '../../apigee/failure-variables';
import { namesPolicy } from '../../apigee/flow-variables';
import { NAMED_FAMILIES, type VariableFamily } from '../../apigee/policy-variables';
import { TOKEN_VARIABLE_PREFIX } from '../../apigee/token-fields';
import type { Bundle, Policy } from '../../bundle/model';
import { childText, policiesInScope, resolveName, scopeOf } from '../../bundle/policy-lookup';
import { closest, nearMiss, typoOf } from '../../text/similar';
import { accessesOf, type VariableRead } from '../variables/accesses';
import { LIKENESS, likenessOf } from './likeness';
import { flowNodesOf } from '../variables/timing';
import { writeReaches } from '../variables/reaching';
import { familiesOf, isProxy, namesAbove, variableScopeOf } from '../variables/scope';

export type FamilyTypo =
  | { kind: 'built-in'; suggestions: string[] }
  | { kind: 'absent-policy' | 'other-family'; policy: string; suggestions: string[] }
  | { kind: 'lacks-policy'; suggestions: string[] }
  | { kind: 'disabled'; policy: string };

export function familyTypoIn(bundle: Bundle, read: VariableRead): FamilyTypo | undefined {
  const { name } = read;
  const setters = variableScopeOf(bundle).implicitWritersOf(name);
  if (setters[0])
    return NAMED_FAMILIES.has(namespaceOf(name)) ? memberTypo(bundle, read, setters[0], setters) : undefined;
  if (parseFailureVariable(name) || !name.includes('.')) return undefined;
  return (
    wrongFamily(bundle, read) ??
    (NAMED_FAMILIES.has(namespaceOf(name)) && isProxy(bundle) ? wrongPolicy(bundle, read) : undefined)
  );
}

function hasMember({ members }: VariableFamily, member: string): boolean {
  return members.some((each) => each !== '<any>' && fitsVariablePattern(each, member));
}

function nameIn({ prefix }: VariableFamily, policy: Policy, member: string): string {
  return prefix.replace('<policy>', () => policy.name) + member;
}

function memberTypo(
  bundle: Bundle,
  read: VariableRead,
  setter: Policy,
  setters: readonly Policy[],
): FamilyTypo | undefined {
  const { name, via, isOptional } = read;
  if (setters.every(({ enabled }) => enabled === false) && !parseFailureVariable(name) && via !== 'script')
    return !isOptional && flowNodesOf(bundle, read).length > 0 ? { kind: 'disabled', policy: setter.name } : undefined;
  const namespace = namespaceOf(name);
  const family = familiesOf(setter).find(({ prefix }) => namespaceOf(prefix) === namespace);
  const member = name.slice(`${namespace}.${setter.name}.`.length);
  if (!family || namespace === TOKEN_VARIABLE_PREFIX || hasMember(family, member)) return undefined;
  // An open family also holds custom attributes, so only a typo in a long name counts there.
  const right = family.members
    .map((each) => correctOnePart(member.split('.'), each))
    .find((corrected) => corrected && (family.closed ?? corrected.length > 7));
  return right === undefined ? undefined : { kind: 'built-in', suggestions: [nameIn(family, setter, right)] };
}

/** The name holds that of a policy, which sets the member under another prefix, under none, or in its reply. */
function wrongFamily(bundle: Bundle, { name, policy: reader }: VariableRead): FamilyTypo | undefined {
  const namespace = namespaceOf(name);
  const isFamily = namesPolicy(namespace) || nearMiss(namespace, NAMED_FAMILIES.keys()) !== undefined;
  for (const rest of [name, ...(isFamily ? [name.slice(namespace.length + 1)] : [])]) {
    for (const written of namesAbove(rest)) {
      const member = rest.slice(written.length + 1);
      const policy = policiesInScope(bundle, written)[0] ?? resolveName(bundle, written).policy;
      const reply = policy?.type === 'ServiceCallout' ? childText(policy, 'Response') : undefined;
      const part = `.${member}`.replace(/^\.response\b/, '');
      if (policy === reader) continue;
      if (policy && reply && (part === '' || MESSAGE_MEMBER.exec(part)?.index === 0))
        return { kind: 'other-family', policy: policy.name, suggestions: [reply + part] };
      const fitting = policy ? familiesOf(policy).filter((family) => hasMember(family, member)) : [];
      const family = fitting.find(({ prefix }) => nearMiss(namespace, [namespaceOf(prefix)])) ?? fitting[0];
      if (policy && family)
        return { kind: 'other-family', policy: policy.name, suggestions: [nameIn(family, policy, member)] };
    }
  }
  return undefined;
}

/** The policy's name is left out, or is that of no policy. */
function wrongPolicy(bundle: Bundle, read: VariableRead): FamilyTypo | undefined {
  const [namespace = '', written = '', ...rest] = read.name.split('.');
  const { policies, complete, unresolvedCallout } = scopeOf(bundle);
  const nodes = flowNodesOf(bundle, read);
  const owners = policies.flatMap((policy) => {
    const family = familiesOf(policy).find(({ prefix }) => namespaceOf(prefix) === namespace);
    return family ? { policy, family } : [];
  });
  // A policy's own output cannot be its input.
  const earlier = owners.filter(
    ({ policy }) => policy !== read.policy && (nodes.length === 0 || writeReaches(bundle, policy, read)),
  );
  const whole = [written, ...rest].join('.');
  const withPolicyName = ({ policy, family }: (typeof owners)[number]): string[] => {
    const member = [whole, ...(rest.length === 0 ? [`claim.${whole}`] : [])].find((each) => hasMember(family, each));
    return member === undefined ? [] : [nameIn(family, policy, member)];
  };
  // `jwt.token` may be the name that an unseen shared flow gives a variable of its own.
  const isSure = (NAMED_FAMILIES.get(namespace) ?? []).some((family) => hasMember(family, whole));
  if (isSure || (owners.flatMap(withPolicyName).length > 0 && variableScopeOf(bundle).isClosed))
    return { kind: 'lacks-policy', suggestions: earlier.flatMap(withPolicyName) };

  if (rest.length === 0 || /^(?:ChildNodes|request|response)$/.test(written)) return undefined;
  const names = namesAbove(whole);
  if (
    names.some((each) => policiesInScope(bundle, each).length > 0) ||
    resolveName(bundle, written).match === 'undecidable'
  )
    return undefined;
  // A flow hook often checks keys and tokens, a Java callout may use any prefix, and a script may be written for several bundles.
  const isOpen = !complete || accessesOf(bundle).opaquePolicies.size > 0;
  if (owners.length === 0 && (isOpen || read.via === 'script' || /^(?:verifyapikey|oauth|jw)/.test(namespace)))
    return undefined;
  const member =
    names
      .map((each) => whole.slice(each.length + 1))
      .find((each) => owners.some(({ family }) => hasMember(family, each))) ?? rest.join('.');
  const absent = whole.slice(0, -member.length - 1);
  const alike = earlier.filter(
    ({ policy }) => likenessOf(absent, policy.name) >= LIKENESS.related || closest(absent, [policy.name]),
  );
  if (unresolvedCallout && namespace === TOKEN_VARIABLE_PREFIX) return undefined;
  // An absent shared flow may hold the policy, so only a typo is worth a suggestion there.
  const isSuggestible = (policy: Policy): boolean => complete || typoOf(absent, [policy.name]) !== undefined;
  const meant = (alike.length > 0 ? alike : earlier.filter(({ family }) => !family.isOwnState)).filter(
    ({ policy, family }) => !family.isOwnState || (hasMember(family, member) && closest(absent, [policy.name])),
  );
  return {
    kind: 'absent-policy',
    policy: absent,
    suggestions: meant
      .filter(({ policy }) => isSuggestible(policy))
      .map(({ policy, family }) => nameIn(family, policy, member)),
  };
}

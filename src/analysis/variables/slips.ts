// Finds the reads whose name is probably not the one meant. It stays quiet on a name that only seems to come from outside.
import { builtInNamed, MESSAGE_MEMBER, namespaceOf } from '../../apigee/built-in-variables';
import { BARE_NAMES, NAMED_FAMILIES, variableFactsOf } from '../../apigee/policy-variables';
import type { Bundle, Policy } from '../../bundle/model';
import { childText } from '../../bundle/policy-lookup';
import { getOrCreate, perObject } from '../../collections';
import { hasPlaceholder } from '../../text/placeholders';
import { select, valueAt, type XmlNode } from '../structure/nodes';
import type { VariableRead, VariableWrite } from './accesses';
import { builtInsMeantBy, memberMeantBy } from './built-in-slips';
import { mayFollowOpaqueStep } from './effects';
import { familySlipIn, type FamilySlip } from './family-slips';
import { LIKENESS, sharesWord } from './likeness';
import { effectOfUnset, failsWhenUnset, momentsOf } from './moments';
import { strayWriteFor, writesMeantBy } from './pairs';
import { isUnread, writeReaches } from './reaching';
import { isProxy, isUsedOutside, variableScopeOf } from './scope';

export type VariableSlip =
  | FamilySlip
  | { kind: 'own'; rights: string[]; write: VariableWrite; isUnread: boolean }
  | { kind: 'needed'; effect: string }
  | { kind: 'stray'; write: VariableWrite }
  | { kind: 'no-reply'; callout: string }
  | { kind: 'literal-key' | 'faults' };

const slipsOf = perObject<Bundle, Map<VariableRead, VariableSlip | undefined>>(() => new Map());

export function slipIn(bundle: Bundle, read: VariableRead): VariableSlip | undefined {
  return builtInNamed(read.name) ? undefined : getOrCreate(slipsOf(bundle), read, () => findSlip(bundle, read));
}

function findSlip(bundle: Bundle, read: VariableRead): VariableSlip | undefined {
  const { name } = read;
  const scope = variableScopeOf(bundle);
  if (hasPlaceholder(name) || isUsedOutside(bundle, name)) return undefined;
  if (scope.isSetByUser(name)) {
    const right = memberMeantBy(bundle, read);
    return right === undefined ? undefined : { kind: 'built-in', rights: [right] };
  }
  const rights = NAMED_FAMILIES.has(namespaceOf(name)) ? [] : builtInsMeantBy(bundle, read);
  if (rights.length > 0) return { kind: 'built-in', rights };
  return (
    familySlipIn(bundle, read) ?? (isProxy(bundle) && scope.isNeverSet(name) ? neverSetSlip(bundle, read) : undefined)
  );
}

function neverSetSlip(bundle: Bundle, read: VariableRead): VariableSlip | undefined {
  const { name } = read;
  const scope = variableScopeOf(bundle);
  // A key or token check that is out of view sets these.
  if (!scope.isClosed && BARE_NAMES.has(name)) return undefined;
  const callout = calloutWithoutReply(bundle, read);
  if (callout) return { kind: 'no-reply', callout: callout.name };
  const pairings = writesMeantBy(bundle, read);
  const [first] = pairings;
  if (first)
    return {
      kind: 'own',
      rights: pairings
        .filter(({ likeness, isReply }) => likeness === LIKENESS.typo || isReply)
        .map(({ right }) => right),
      write: first.write,
      isUnread: isUnread(bundle, first.write),
    };
  const stray = strayWriteFor(bundle, read);
  if (stray) return { kind: 'stray', write: stray };
  if (isMeantAsLiteralKey(bundle, read)) return { kind: 'literal-key' };
  const effect = effectOfUnset(read);
  if (effect !== undefined && !mayFollowOpaqueStep(bundle, momentsOf(bundle, read))) return { kind: 'needed', effect };
  const fails = scope.isClosed && read.via === 'template' && failsWhenUnset(read);
  // A Condition on a variable may keep its reader from running while it is unset.
  return fails && !scope.readsOf(name).some(({ via }) => via === 'condition') && momentsOf(bundle, read).length > 0
    ? { kind: 'faults' }
    : undefined;
}

/** A part of a message is read after a callout that keeps no reply. */
function calloutWithoutReply(bundle: Bundle, read: VariableRead): Policy | undefined {
  const member = MESSAGE_MEMBER.exec(read.name)?.[0];
  if (member === undefined) return undefined;
  const scope = variableScopeOf(bundle);
  const stem = read.name.slice(0, -member.length);
  const isAbout = (callout: Policy): boolean =>
    [callout.name, ...scope.writes.flatMap((write) => (write.policy === callout ? write.name : []))].some(
      (other) => other === stem || sharesWord(stem, other),
    );
  return bundle.policies.find(
    (policy) =>
      policy.type === 'ServiceCallout' &&
      !childText(policy, 'Response') &&
      isAbout(policy) &&
      writeReaches(bundle, policy, read),
  );
}

/** Another key has the word as its text, the value is stored under it, or nothing at all can have set it. */
function isMeantAsLiteralKey(bundle: Bundle, { name, text, policy, isOptional }: VariableRead): boolean {
  if (!policy || !text?.attribute || isOptional || !keyPartsOf(policy).some(({ element }) => element === text.element))
    return false;
  const isLiteralElsewhere = bundle.policies.some((other) =>
    keyPartsOf(other).some((part) => valueAt(other.file.text, part) === name),
  );
  const namesItsValue = variableScopeOf(bundle).writes.some(
    (write) => write.policy === policy && write.name.endsWith(`.${name}`),
  );
  return isLiteralElsewhere || namesItsValue || (variableScopeOf(bundle).isClosed && !name.includes('.'));
}

export function keyPartsOf({ type, element }: Policy): XmlNode[] {
  return (variableFactsOf(type).keys ?? []).flatMap((path) => select({ element }, path));
}

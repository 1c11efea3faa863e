// Finds the reads whose name is probably not the one meant, and passes over names that may come from outside.
import { builtInNamed, MESSAGE_MEMBER, namespaceOf } from '../../apigee/built-in-variables';
import { BARE_NAMES, NAMED_FAMILIES } from '../../apigee/policy-variables';
import type { Bundle, Policy } from '../../bundle/model';
import { childText } from '../../bundle/policy-lookup';
import { getOrCreate, memoizeByObject } from '../../collections';
import { hasPlaceholder } from '../../text/placeholders';
import { valueAt } from '../structure/nodes';
import type { VariableRead, VariableWrite } from '../variables/accesses';
import { keyPartsOf } from '../variables/cache-keys';
import { mayFollowOpaqueStep } from '../variables/effects';
import { isUnread, writeReaches } from '../variables/reaching';
import { isProxy, isUsedOutside, variableScopeOf } from '../variables/scope';
import { effectOfUnset, failsWhenUnset, flowNodesOf } from '../variables/timing';
import { suggestBuiltIns, suggestMember } from './built-in-typos';
import { familyTypoIn, type FamilyTypo } from './family-typos';
import { LIKENESS, sharesWord } from './likeness';
import { strayWriteFor, suggestWrites } from './pairs';

/** `write` is the bundle's write that the read was probably meant for. */
export type VariableTypo = { write?: VariableWrite } & (
  | FamilyTypo
  | { kind: 'own'; suggestions: string[]; write: VariableWrite; isUnread: boolean }
  | { kind: 'needed'; effect: string }
  | { kind: 'stray'; write: VariableWrite }
  | { kind: 'no-reply'; callout: string }
  | { kind: 'literal-key' | 'fails-policy' }
);

const typosOf = memoizeByObject<Bundle, Map<VariableRead, VariableTypo | undefined>>(() => new Map());

export function variableTypoIn(bundle: Bundle, read: VariableRead): VariableTypo | undefined {
  return builtInNamed(read.name) ? undefined : getOrCreate(typosOf(bundle), read, () => findTypo(bundle, read));
}

function findTypo(bundle: Bundle, read: VariableRead): VariableTypo | undefined {
  const { name } = read;
  const scope = variableScopeOf(bundle);
  if (hasPlaceholder(name) || isUsedOutside(bundle, name)) return undefined;
  if (scope.isSetByUser(name)) {
    const right = suggestMember(bundle, read);
    return right === undefined ? undefined : { kind: 'built-in', suggestions: [right] };
  }
  const suggestions = NAMED_FAMILIES.has(namespaceOf(name)) ? [] : suggestBuiltIns(bundle, read);
  if (suggestions.length > 0) return { kind: 'built-in', suggestions };
  return (
    familyTypoIn(bundle, read) ?? (isProxy(bundle) && scope.isNeverSet(name) ? neverSetTypo(bundle, read) : undefined)
  );
}

function neverSetTypo(bundle: Bundle, read: VariableRead): VariableTypo | undefined {
  const { name } = read;
  const scope = variableScopeOf(bundle);
  // A key or token check that is out of view sets these.
  if (!scope.isClosed && BARE_NAMES.has(name)) return undefined;
  const callout = calloutWithoutReply(bundle, read);
  if (callout) return { kind: 'no-reply', callout: callout.name };
  const pairings = suggestWrites(bundle, read);
  const [first] = pairings;
  if (first)
    return {
      kind: 'own',
      suggestions: pairings
        .filter(({ likeness, isReply }) => likeness === LIKENESS.typo || isReply)
        .map(({ right }) => right),
      write: first.write,
      isUnread: isUnread(bundle, first.write),
    };
  const stray = strayWriteFor(bundle, read);
  if (stray) return { kind: 'stray', write: stray };
  if (isMeantAsLiteralKey(bundle, read)) return { kind: 'literal-key' };
  const effect = effectOfUnset(read);
  if (effect !== undefined && !mayFollowOpaqueStep(bundle, flowNodesOf(bundle, read)))
    return { kind: 'needed', effect };
  if (!scope.isClosed || read.via !== 'template' || !failsWhenUnset(read)) return undefined;
  // A Condition on a variable may keep its reader from running while it is unset.
  const isTested = scope.readsOf(name).some(({ via }) => via === 'condition');
  return isTested || flowNodesOf(bundle, read).length === 0 ? undefined : { kind: 'fails-policy' };
}

/** The callout whose reply the read wants, though it has no <Response> to keep the reply in. */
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

/** Whether a `ref` in a cache key was meant as plain text, as when another key has that very text. */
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

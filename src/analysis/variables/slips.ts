// Finds the reads whose name is probably not the one meant. The guards keep it quiet on names that may be set elsewhere.
import {
  builtInMisspeltAs,
  builtInNamed,
  builtInSpeltApartFrom,
  fitsVariablePattern,
  isInApigeeNamespace,
  mendOnePart,
  namespaceOf,
  rightNameForGuess,
} from '../../apigee/built-in-variables';
import { parseFailureVariable } from '../../apigee/failure-variables';
import { NAMED_FAMILIES } from '../../apigee/policy-variables';
import { TOKEN_VARIABLE_PREFIX } from '../../apigee/token-fields';
import type { Bundle } from '../../bundle/model';
import { childText, policiesInScope, resolveName, scopeOf } from '../../bundle/policy-lookup';
import { getOrCreate, perObject, unique } from '../../collections';
import { hasPlaceholder, mayBePlaceholder } from '../../text/placeholders';
import { closest, nearMiss } from '../../text/similar';
import { callGraphOf } from '../calls/graph';
import { runsOfPolicy } from '../calls/order';
import { accessesOf, type VariableRead, type VariableWrite } from './accesses';
import { failsWhenUnset, momentsOf } from './moments';
import { seesWholeProxy, variableScopeOf, type VariableScope } from './scope';

export type VariableSlip =
  | { kind: 'built-in' | 'header'; right: string; other?: string }
  | { kind: 'no-reply'; callout: string }
  | { kind: 'absent-policy'; policy: string; right: string | undefined }
  | { kind: 'own' | 'unread'; right: string; write: VariableWrite }
  | { kind: 'disabled'; policy: string }
  | { kind: 'faults' };

/** Each search reads every written name, so a bundle where nothing matches gets only so many. */
const MOST_SEARCHES = 200;

export function slipIn(bundle: Bundle, read: VariableRead): VariableSlip | undefined {
  const { name } = read;
  if (builtInNamed(name)) return undefined;
  const scope = variableScopeOf(bundle);
  if (scope.isSetByUser(name) || hasPlaceholder(name)) return undefined;
  if (NAMED_FAMILIES.has(namespaceOf(name))) return familySlip(bundle, read);
  // A lone word that is near a built-in, such as "errors", is as likely a name of the user's.
  const right =
    rightNameForGuess(name) ??
    (scope.isClosed || name.includes('.') ? (builtInMisspeltAs(name) ?? familyMisspeltAs(bundle, name)) : undefined);
  const fitting = right === undefined ? [] : unique([builtInSpeltApartFrom(name) ?? right, right]);
  const [first, other] = fitting.filter(
    (each) => builtInNamed(each)?.from !== 'policy' || scope.settersOf(each).length > 0 || !scope.isClosed,
  );
  if (first !== undefined) return { kind: 'built-in', right: first, other };
  return seesWholeProxy(bundle) && scope.isNeverSet(name) ? neverSetSlip(bundle, read) : undefined;
}

const searchedNamesOf = perObject<Bundle, Map<string, VariableSlip | undefined>>(() => new Map());

/** For a name that nothing in a whole proxy sets. */
function neverSetSlip(bundle: Bundle, read: VariableRead): VariableSlip | undefined {
  const { name } = read;
  const scope = variableScopeOf(bundle);
  const searched = searchedNamesOf(bundle);
  const own = getOrCreate(searched, name, () => (searched.size < MOST_SEARCHES ? ownSlip(scope, name) : undefined));
  const made = own && 'write' in own ? own.write : undefined;
  if (
    made?.policy &&
    made.text?.element.name === 'Request' &&
    !childText(made.policy, 'Response') &&
    !/req/i.test(namespaceOf(name))
  )
    return { kind: 'no-reply', callout: made.policy.name };
  if (own ?? !scope.isClosed) return own;
  const lacksMessage = headerSlip(scope, name) ?? replySlip(bundle, name);
  if (lacksMessage) return lacksMessage;
  if (
    failsWhenUnset(read) &&
    !testedNamesOf(bundle).has(name) &&
    !mayBePlaceholder(name) &&
    momentsOf(bundle, read).length > 0
  )
    return { kind: 'faults' };
  return read.via === 'script' && searched.size < MOST_SEARCHES ? unreadTwin(bundle, read) : undefined;
}

function headerSlip(scope: VariableScope, name: string): VariableSlip | undefined {
  const right = `request.header.${name}`;
  const isHeader = /^x-[\w-]+$|^content-(?:type|length)$/i.test(name) || (name.includes('-') && scope.isRead(right));
  return isHeader ? { kind: 'header', right } : undefined;
}

/** A callout's reply, read under the name of its policy. */
function replySlip(bundle: Bundle, name: string): VariableSlip | undefined {
  const callout = namespaceOf(name);
  if (policiesInScope(bundle, callout).length === 0) return undefined;
  const write = variableScopeOf(bundle).writes.find(
    ({ policy, text }) => policy?.name === callout && text?.element.name === 'Response',
  );
  return write && { kind: 'own', write, right: write.name + name.slice(callout.length).replace(/^\.response\b/, '') };
}

/** The built-in that a write was meant for, when nothing reads the name as written. */
export function builtInMeantBy(bundle: Bundle, { name, extent }: VariableWrite): string | undefined {
  if (extent === 'prefix' || !name.includes('.') || builtInNamed(name)) return undefined;
  const right = builtInMisspeltAs(name);
  return right === undefined ||
    variableScopeOf(bundle).isRead(name) ||
    bundle.external.hasVariable(name) ||
    builtInNamed(right)?.from === 'policy'
    ? undefined
    : right;
}

function familyMisspeltAs(bundle: Bundle, name: string): string | undefined {
  const namespace = nearMiss(namespaceOf(name), NAMED_FAMILIES.keys());
  const right = namespace === undefined ? undefined : namespace + name.slice(namespaceOf(name).length);
  return right !== undefined && variableScopeOf(bundle).settersOf(right).length > 0 ? right : undefined;
}

/** `<family>.<policy>.<member>`, where the policy is absent or has no such member. */
function familySlip(bundle: Bundle, read: VariableRead): VariableSlip | undefined {
  const { name, via } = read;
  const [namespace = '', written = '', ...rest] = name.split('.');
  const families = NAMED_FAMILIES.get(namespace) ?? [];
  const setters = variableScopeOf(bundle).settersOf(name);
  const [setter] = setters;
  if (setter && setters.every(({ enabled }) => enabled === false) && !parseFailureVariable(name) && via !== 'script')
    return isLive(bundle, read) ? { kind: 'disabled', policy: setter.name } : undefined;
  if (setter) {
    const start = `${namespace}.${setter.name}.`;
    const member = name.slice(start.length);
    const { members = [], closed } = families.find(({ type }) => type === setter.type) ?? {};
    if (
      namespace === TOKEN_VARIABLE_PREFIX ||
      members.some((each) => each !== '<any>' && fitsVariablePattern(each, member))
    )
      return undefined;
    // An open family also holds custom attributes, so only a slip in a long name counts there.
    const right = members
      .map((each) => mendOnePart(member.split('.'), each))
      .find((mended) => mended && (closed ?? mended.length > 7));
    return right === undefined ? undefined : { kind: 'built-in', right: start + right };
  }
  const { policies, complete, unresolvedCallout } = scopeOf(bundle);
  if (
    rest.length === 0 ||
    bundle.sharedFlowNames.length > 0 ||
    bundle.endpoints.length === 0 ||
    parseFailureVariable(name) ||
    /^(?:ChildNodes|request|response)$/.test(written)
  )
    return undefined;
  if (policiesInScope(bundle, written).length > 0 || resolveName(bundle, written).match === 'undecidable')
    return undefined;
  const ofType = policies
    .filter(({ type }) => families.some((family) => family.type === type))
    .map((policy) => policy.name);
  // A flow hook often checks keys and tokens, and a script may be written for several bundles.
  if (
    ofType.length === 0 &&
    (!complete || accessesOf(bundle).opaque || via === 'script' || /^(?:verifyapikey|oauth|jw)/.test(namespace))
  )
    return undefined;
  // An unseen shared flow may hold the policy, unless the bundle has one of nearly that name.
  if (unresolvedCallout && closest(written, ofType, 1) === undefined) return undefined;
  // `jwt.claim.sub` lacks the policy's name, and `jwt.Old.claim.sub` has a wrong one.
  const lacksName = families.some(({ members }) =>
    members.some((each) => each !== '<any>' && fitsVariablePattern(each, [written, ...rest].join('.'))),
  );
  const isAnyFit = ofType.length === 1 && (lacksName || !families.some(({ isOwnState }) => isOwnState));
  const meant = isAnyFit ? ofType[0] : closest(written, ofType);
  if (lacksName) rest.unshift(written);
  return {
    kind: 'absent-policy',
    policy: written,
    right: meant === undefined ? undefined : [namespace, meant, ...rest].join('.'),
  };
}

/** A Condition on a variable may keep its reader from running while it is unset. */
const testedNamesOf = perObject(
  (bundle: Bundle) => new Set(accessesOf(bundle).reads.flatMap(({ name, via }) => (via === 'condition' ? name : []))),
);

function isLive(bundle: Bundle, read: VariableRead): boolean {
  return !read.isOptional && momentsOf(bundle, read).length > 0;
}

function ownSlip(scope: VariableScope, name: string): VariableSlip | undefined {
  // Where something unseen may set the name, only a write that nothing reads is sign enough.
  const writes = scope.writes.filter(
    (write) => write.extent !== 'prefix' && (scope.isClosed || !scope.isRead(write.name)),
  );
  const names = writes.map((write) => write.name);
  const messageRoot = nearMiss(
    namespaceOf(name),
    writes.filter(({ extent }) => extent === 'message').map((write) => write.name),
  );
  const lacksPrefix = (other: string): boolean =>
    !scope.isRead(other) && !isInApigeeNamespace(other) && (other.endsWith(`.${name}`) || name === `private.${other}`);
  const meant = nearMiss(name, names) ?? (scope.isClosed ? names.find(lacksPrefix) : undefined);
  const write = writes.find((each) => each.name === (meant ?? messageRoot));
  return write && { kind: 'own', write, right: meant ?? write.name + name.slice(namespaceOf(name).length) };
}

const runsByStep = perObject((bundle: Bundle) => {
  const { runs } = callGraphOf(bundle);
  return new Map(runs.map((run, index) => [run, runs[index - 1]]));
});

/** The Step just before the script makes one thing, which nothing reads. */
function unreadTwin(bundle: Bundle, { policy }: VariableRead): VariableSlip | undefined {
  const scope = variableScopeOf(bundle);
  const [run] = policy ? runsOfPolicy(bundle, policy) : [];
  const before = run && runsByStep(bundle).get(run);
  if (!before || before.step.element.parent !== run.step.element.parent) return undefined;
  const [write, ...others] = scope.writes.filter((each) => each.policy === before.step.reference.policy);
  return write &&
    others.length === 0 &&
    write.extent !== 'prefix' &&
    !isInApigeeNamespace(write.name) &&
    !scope.isRead(write.name)
    ? { kind: 'unread', right: write.name, write }
    : undefined;
}

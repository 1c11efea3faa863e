// What each moment of a call does to the variables.
import { describesFault, isGivenByCall, isVolatile } from '../../apigee/built-in-variables';
import type { Bundle, Policy, Step } from '../../bundle/model';
import { calledSharedFlow, scopeOf, showsAllSteps } from '../../bundle/policy-lookup';
import { perObject, perText } from '../../collections';
import type { Lookup } from '../../languages/condition/evaluate';
import { hasPlaceholder } from '../../text/placeholders';
import type { CallFacts, Values } from '../calls/follow';
import { callGraphOf } from '../calls/graph';
import type { Moment, StepRun } from '../calls/moment';
import { mayRunBefore } from '../calls/order';
import { variablesOfRequest, type CallRequest } from '../calls/requests';
import type { Changes } from '../calls/search';
import { variableKey } from '../logic/formula';
import { scriptsOf } from '../scripts/scripts';
import { isFilled, select, valueAt } from '../structure/nodes';
import { accessesOf } from './accesses';
import { messageEditsOf } from './message-edits';
import { variableScopeOf } from './scope';

/** Whether the Step runs something that we cannot read: a Java callout, a computed name, a shared flow that is not in the run. */
export function isOpaque(bundle: Bundle, { reference: { policy } }: Step): boolean {
  return !policy || (policy.enabled !== false && opaquePoliciesOf(bundle).has(policy));
}

const opaquePoliciesOf = perObject(
  (bundle: Bundle) =>
    new Set(
      scopeOf(bundle).bundles.flatMap((member) => [
        ...accessesOf(member).opaquePolicies,
        ...member.policies.filter((policy) => policy.type === 'FlowCallout' && !calledSharedFlow(member, policy)),
      ]),
    ),
);

const natureOf = perText((name) => {
  const [, message, member] = /^(request|response)\.(.+)/.exec(name) ?? [];
  return {
    volatile: isVolatile(name),
    ofResponse: name.startsWith('response'),
    ofFault: describesFault(name),
    isGiven: isGivenByCall(name),
    message,
    member,
  };
});

const infixOf = perObject(({ name }: Policy) => `.${name}.`);

export const changesIn = perObject((bundle: Bundle): Changes => {
  const scope = variableScopeOf(bundle);
  const settersOf = perText(
    (name) => new Set([...scope.writesOf(name).map(({ policy }) => policy), ...scope.settersOf(name)]),
  );
  const editingScripts = new Set(
    scopeOf(bundle)
      .bundles.flatMap(scriptsOf)
      .flatMap(({ policy, editsMessages }) => (editsMessages ? policy : [])),
  );
  return (moment, name) => {
    const { kind, step, stage } = moment;
    const { volatile, ofResponse, ofFault, isGiven, message, member } = natureOf(name);
    if (volatile || (ofResponse && stage.endsWith('request'))) return true;
    if (kind === 'backend') return /^request\.(?:uri|url|path)$/.test(name);
    if (kind === 'fault') return ofFault || ofResponse;
    if (!step) return false;
    const { policy } = step.reference;
    if (policy?.enabled === false) return false;
    if (!policy || (!isGiven && isOpaque(bundle, step))) return !isGiven;
    if (settersOf(name).has(policy) || name.includes(infixOf(policy))) return true;
    if (ofFault) return policy.continueOnError !== false || name.startsWith('error');
    if (message === undefined || member === undefined) return false;
    return (
      (editingScripts.has(policy) && member !== 'verb') ||
      member.startsWith('content') ||
      edits(policy, moment, message, member)
    );
  };
});

function edits(policy: Policy, { stage }: Moment, message: string, member: string): boolean {
  const found = messageEditsOf(policy);
  const current = stage.endsWith('request') ? 'request' : 'response';
  if (!found || (found.message === '' || found.message === 'message' ? current : found.message) !== message)
    return false;
  const isDerived = (edited: string): boolean =>
    /^(?:uri|querystring)$/.test(member)
      ? /^(?:queryparam|path)/.test(edited)
      : member === 'header.content-type' && edited === 'content';
  const name = `${message}.${member}`;
  return found.edits.some(
    (edit) => name.startsWith(variableKey(`${message}.${edit.member}`)) || isDerived(edit.member),
  );
}

/** What an AssignVariable with a Value alone sets. */
export function literalsAssignedBy({ step }: StepRun): Values {
  const { policy } = step.reference;
  return policy?.enabled ? literalsOf(policy) : new Map();
}

const literalsOf = perObject(({ file, element }: Policy): Values => {
  const literals = new Map<string, string>();
  for (const node of ['AssignVariable', 'FaultResponse/AssignVariable'].flatMap((path) => select({ element }, path))) {
    const [name = '', value] = ['Name', 'Value'].map(
      (part) => select(node, part).map((each) => valueAt(file.text, each))[0],
    );
    const isComputed = select(node, 'Ref|Template|PropertySetRef|ResourceURL').some((each) =>
      isFilled(file.text, each),
    );
    if (!value || isComputed || hasPlaceholder(value)) literals.delete(variableKey(name));
    else literals.set(variableKey(name), value);
  }
  return literals;
});

/** As `factsOfCall`, but it does not follow the variables whose value the request and the literals can never tell. */
export function factsOfRequest(bundle: Bundle, request: CallRequest): CallFacts {
  return { ...factsOfCall(bundle, request), changes: changesToKnowable(bundle) };
}

const changesToKnowable = perObject((bundle: Bundle): Changes => {
  const assigned = new Set(scopeOf(bundle).policies.flatMap((policy) => [...literalsOf(policy).keys()]));
  const changes = changesIn(bundle);
  return (moment, name) => (natureOf(name).isGiven || assigned.has(name)) && changes(moment, name);
});

export function factsOfCall(bundle: Bundle, request: CallRequest, pinned?: Lookup): CallFacts {
  return { lookUp: variablesOfRequest(request), pinned, changes: changesIn(bundle), assigns: literalsAssignedBy };
}

const opaqueRunsOf = perObject((bundle: Bundle) =>
  callGraphOf(bundle).runs.filter(({ step }) => isOpaque(bundle, step)),
);

/** Whether code that we cannot read may run before one of the moments. */
export function mayFollowOpaqueStep(bundle: Bundle, moments: readonly Moment[]): boolean {
  return !showsAllSteps(bundle) || mayRunBefore(opaqueRunsOf(bundle), moments);
}

/** Whether a shared flow that is not in the run may run before one of the moments. */
export function mayFollowAbsentSharedFlow(bundle: Bundle, moments: readonly Moment[]): boolean {
  const callouts = opaqueRunsOf(bundle).filter(({ step }) => step.reference.policy?.type === 'FlowCallout');
  return mayRunBefore(callouts, moments);
}

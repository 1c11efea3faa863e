// What each moment of a call does to the variables.
import { describesFault, isGivenByCall, isVolatile } from '../../apigee/built-in-variables';
import type { Bundle, Policy, Step } from '../../bundle/model';
import { calledSharedFlow, scopeOf } from '../../bundle/policy-lookup';
import { perObject, perText } from '../../collections';
import type { Lookup } from '../../languages/condition/evaluate';
import { hasPlaceholder } from '../../text/placeholders';
import type { CallFacts, Values } from '../calls/follow';
import type { Moment, StepRun } from '../calls/moment';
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
    if (isVolatile(name) || (name.startsWith('response') && stage.endsWith('request'))) return true;
    if (kind === 'backend') return /^request\.(?:uri|url|path)$/.test(name);
    if (kind === 'fault') return describesFault(name) || name.startsWith('response');
    if (!step) return false;
    const { policy } = step.reference;
    if (policy?.enabled === false) return false;
    if (!policy || (isOpaque(bundle, step) && !isGivenByCall(name))) return !isGivenByCall(name);
    if (settersOf(name).has(policy) || name.includes(`.${policy.name}.`)) return true;
    if (describesFault(name)) return policy.continueOnError !== false || name.startsWith('error');
    const [, message, member] = /^(request|response)\.(.+)/.exec(name) ?? [];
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
  return found.edits.some((edit) => {
    const edited = variableKey(`${message}.${edit.member}`);
    return `${message}.${member}`.startsWith(edited) || isDerived(edit.member);
  });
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

export function factsOfCall(bundle: Bundle, request: CallRequest, pinned?: Lookup): CallFacts {
  return { lookUp: variablesOfRequest(request), pinned, changes: changesIn(bundle), assigns: literalsAssignedBy };
}

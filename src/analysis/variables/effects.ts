// What each node of a call does to the variables.
import { describesFault, isGivenByRequest, isVolatile } from '../../apigee/built-in-variables';
import type { Bundle, Policy, Step } from '../../bundle/model';
import { calledSharedFlow, scopeOf, showsAllSteps } from '../../bundle/policy-lookup';
import { memoizeByObject, memoizeByText } from '../../collections';
import { attributeOf } from '../../xml/tree';
import type { Changes } from '../flow/follow';
import { flowGraphOf } from '../flow/graph';
import type { FlowNode } from '../flow/node';
import { mayRunBefore } from '../flow/order';
import { variableKey } from '../logic/formula';
import { scriptsOf } from '../scripts/scripts';
import { accessesOf, type VariableWrite } from './accesses';
import { messageEditsOf } from './message-edits';
import { variableScopeOf } from './scope';

/** Whether the Step runs something that we cannot read: a Java callout, a computed name, a shared flow that is not in the run. */
export function isOpaque(bundle: Bundle, { reference: { policy } }: Step): boolean {
  return !policy || (policy.enabled !== false && opaquePoliciesOf(bundle).has(policy));
}

const opaquePoliciesOf = memoizeByObject(
  (bundle: Bundle) =>
    new Set(
      scopeOf(bundle).bundles.flatMap((member) => [
        ...accessesOf(member).opaquePolicies,
        ...member.policies.filter((policy) => policy.type === 'FlowCallout' && !calledSharedFlow(member, policy)),
      ]),
    ),
);

const natureOf = memoizeByText((name) => {
  const [, message, member] = /^(request|response)\.(.+)/.exec(name) ?? [];
  return {
    volatile: isVolatile(name),
    ofResponse: name.startsWith('response'),
    ofFault: describesFault(name),
    isGiven: isGivenByRequest(name),
    message,
    member,
  };
});

const infixOf = memoizeByObject(({ name }: Policy) => `.${name}.`);

export const changesIn = memoizeByObject((bundle: Bundle): Changes => {
  const scope = variableScopeOf(bundle);
  const writersOf = memoizeByText((name) => {
    const writes = [name, name.replace(/^re(?:quest|sponse)\./, 'message.')].flatMap((each) =>
      scope.explicitWritesOf(each),
    );
    const changing = writes.filter((write) => write.name === name || !onlyNamesMessage(write));
    return new Set([...changing.map(({ policy }) => policy), ...scope.implicitWritersOf(name)]);
  });
  const editingScripts = new Set(
    scopeOf(bundle)
      .bundles.flatMap(scriptsOf)
      .flatMap(({ policy, editsMessages }) => (editsMessages ? policy : [])),
  );
  return (node, name) => {
    const { kind, step, stage } = node;
    const { volatile, ofResponse, ofFault, isGiven, message, member } = natureOf(name);
    if (volatile || (ofResponse && stage.endsWith('request'))) return true;
    if (kind === 'backend') return /^request\.(?:uri|url|path)$/.test(name);
    if (kind === 'fault') return ofFault || ofResponse;
    if (!step) return (kind === 'include' || kind === 'flow-hook') && !isGiven;
    const { policy } = step.reference;
    if (policy?.enabled === false) return false;
    if (!policy || (!isGiven && isOpaque(bundle, step))) return !isGiven;
    if (writersOf(name).has(policy) || name.includes(infixOf(policy))) return true;
    if (ofFault) return policy.continueOnError !== false || name.startsWith('error');
    if (message === undefined || member === undefined) return false;
    return (
      (editingScripts.has(policy) && member !== 'verb') ||
      member.startsWith('content') ||
      edits(policy, node, message, member)
    );
  };
});

/** `<AssignTo>request</AssignTo>` says which message to edit, and the edits say what changes in it. */
function onlyNamesMessage({ name, policy }: VariableWrite): boolean {
  const { assignTo } = (policy && messageEditsOf(policy)) ?? {};
  return (
    /^(?:request|response|message)$/.test(name) &&
    assignTo !== undefined &&
    attributeOf(assignTo, 'createNew')?.value !== 'true'
  );
}

function edits(policy: Policy, { stage }: FlowNode, message: string, member: string): boolean {
  const found = messageEditsOf(policy);
  const current = stage.endsWith('request') ? 'request' : 'response';
  if (!found || (found.message === '' || found.message === 'message' ? current : found.message) !== message)
    return false;
  if (found.assignTo && attributeOf(found.assignTo, 'createNew')?.value === 'true') return true;
  const isDerived = (edited: string): boolean =>
    /^(?:uri|querystring)$/.test(member)
      ? /^(?:queryparam|path)/.test(edited)
      : edited === 'content' && /^(?:header\.content-|formparam)/.test(member);
  const name = `${message}.${member}`;
  return found.edits.some(
    (edit) => name.startsWith(variableKey(`${message}.${edit.member}`)) || isDerived(edit.member),
  );
}

const opaqueRunsOf = memoizeByObject((bundle: Bundle) =>
  flowGraphOf(bundle).runs.filter(({ step }) => isOpaque(bundle, step)),
);

/** Whether code that we cannot read may run before one of the nodes. */
export function mayFollowOpaqueStep(bundle: Bundle, nodes: readonly FlowNode[]): boolean {
  return !showsAllSteps(bundle) || mayRunBefore(opaqueRunsOf(bundle), nodes);
}

/** Whether a shared flow that is not in the run may run before one of the nodes. */
export function mayFollowAbsentSharedFlow(bundle: Bundle, nodes: readonly FlowNode[]): boolean {
  const callouts = opaqueRunsOf(bundle).filter(({ step }) => step.reference.policy?.type === 'FlowCallout');
  return mayRunBefore(callouts, nodes);
}

import { flowGraphOf } from '../../analysis/flow/graph';
import type { FlowNode, StepRun } from '../../analysis/flow/node';
import { mayRunBefore, runsOfPolicy } from '../../analysis/flow/order';
import { variableKey } from '../../analysis/logic/formula';
import { valueRangeOf } from '../../analysis/structure/nodes';
import { accessesOf, type VariableWrite } from '../../analysis/variables/accesses';
import { isOpaque } from '../../analysis/variables/effects';
import { messageEditsOf, statusSetBy, type MessageEdits } from '../../analysis/variables/message-edits';
import { writeReaches } from '../../analysis/variables/reaching';
import { variableScopeOf } from '../../analysis/variables/scope';
import { flowNodesOf } from '../../analysis/variables/timing';
import { variableFactsOf } from '../../apigee/policy-variables';
import type { Bundle, Policy } from '../../bundle/model';
import { quote } from '../../text/words';
import { attributeOf, nameRange } from '../../xml/tree';
import { element, policyWith, proxy, step } from '../examples';
import type { Example, Report, Rule } from '../rule';

const messages = {
  notYet: (what: string): string =>
    `${what} the response in a request flow, where there is none yet. Attach the policy to a response flow.`,
  status:
    'A status means nothing on the request, which is what this policy changes in a request flow, so the request goes on. Use a RaiseFault to end it with this status.',
  newRequest:
    'This makes a new request, since that is the default type, so the client never sees what the policy sets. Add type="response".',
  tooLate: (what: string, right: string): string =>
    `${what} the request in a response flow, so nobody sees the change. ${right}`,
};

const example = (side: string): Example => ({
  ...policyWith(
    'AssignMessage',
    'Add-Trace',
    '<AssignTo createNew="false">response</AssignTo>',
    '<Set><Headers><Header name="x-trace">{messageid}</Header></Headers></Set>',
  ),
  ...proxy(element('PreFlow', element(side, step('Add-Trace')))),
});

export const wrongMessage: Rule = {
  id: 'wrong-message',
  defaultLevel: 'warning',
  category: 'behaviour',
  needsSharedFlows: true,
  docs: {
    summary: 'A change made to a message that does not exist yet, or that nobody will see.',
    why: 'There is no response in a request flow, the request has gone once the backend has answered, and a status does nothing on a request. A policy that is also attached where it works is left alone.',
    wrong: example('Request'),
    right: example('Response'),
  },
  check({ bundle, report }) {
    if (bundle.endpoints.length === 0 || bundle.flowFiles.some(({ kind }) => kind === 'fragment')) return;
    for (const each of bundle.policies.filter(({ type }) => type !== 'RaiseFault')) {
      const edits = messageEditsOf(each);
      const problem = edits?.edits.length ? problemIn(bundle, edits) : undefined;
      if (problem) report({ file: each.file, ...problem });
    }
    for (const write of accessesOf(bundle).writes) {
      const problem =
        /^re(?:quest|sponse)\.(?:header\.|content$|status\.code$)/.test(write.name) && problemOfWrite(bundle, write);
      if (problem) report({ file: write.file, range: write.locate(), ...problem });
    }
  },
};

function allIn(nodes: readonly FlowNode[], side: 'request' | 'response'): boolean {
  return nodes.length > 0 && nodes.every(({ stage }) => stage.endsWith(`-${side}`));
}

function problemIn(
  bundle: Bundle,
  { policy, assignTo, message, edits }: MessageEdits,
): Omit<Report, 'file'> | undefined {
  const runs = runsOfPolicy(bundle, policy);
  const setting = (name: string): string | undefined => assignTo && attributeOf(assignTo, name)?.value.trim();
  const isNew = setting('createNew') === 'true';
  const range = assignTo ? valueRangeOf(policy.file.text, { element: assignTo }) : nameRange(policy.element);
  if (allIn(runs, 'request')) {
    if (message === 'response' && setting('createNew') === 'false' && !isMadeBefore(bundle, policy, runs))
      return { range, message: messages.notYet('This changes') };
    const set = statusSetBy(policy);
    if (set && message === '' && Number(set.status) >= 300 && !(isNew && setting('type') === 'response'))
      return { range: valueRangeOf(policy.file.text, set.node), message: messages.status };
  } else if (allIn(runs, 'response')) {
    if (message === '' && isNew && !setting('type') && statusSetBy(policy))
      return { range, message: messages.newRequest };
    const names = edits.map(({ member }) => `request.${member}`);
    if (message === 'request' && !isNew && !isRequestUsedAfter(bundle, runs, names))
      return {
        range,
        message: messages.tooLate('This changes', 'Name "response" here, or attach the policy to a request flow.'),
      };
  }
  return undefined;
}

function problemOfWrite(bundle: Bundle, write: VariableWrite): Pick<Report, 'message' | 'suggestion'> | undefined {
  const { name, policy } = write;
  const nodes = flowNodesOf(bundle, write);
  if (!policy || write.extent === 'prefix') return undefined;
  if (name.startsWith('response.')) {
    const backends = flowGraphOf(bundle).nodes.filter(({ kind }) => kind === 'backend');
    const isReplaced = allIn(nodes, 'request') && write.text !== undefined && mayRunBefore(nodes, backends);
    return isReplaced && !isMadeBefore(bundle, policy, nodes)
      ? { message: messages.notYet('This writes to') }
      : undefined;
  }
  if (!allIn(nodes, 'response') || isRequestUsedAfter(bundle, nodes, [name])) return undefined;
  const right = name.replace('request', 'response');
  // A script may be attached to both flows, and test which one it is in.
  const isSought = variableScopeOf(bundle)
    .readsOf(right)
    .some((read) => writeReaches(bundle, policy, read));
  if (!write.text && !isSought) return undefined;
  return { message: messages.tooLate('This writes to', `Did you mean ${quote(right)}?`), suggestion: right };
}

/** An AssignMessage or a callout may make a message of that name. */
function isMadeBefore(bundle: Bundle, policy: Policy, nodes: readonly FlowNode[]): boolean {
  const makers = variableScopeOf(bundle)
    .explicitWritesOf('response')
    .filter((write) => write.name === 'response' && write.policy !== policy);
  return makers.some((write) => mayRunBefore(flowNodesOf(bundle, write), nodes));
}

/** People keep a value in the request to read it later, or send the request again with a callout. */
function isRequestUsedAfter(bundle: Bundle, nodes: readonly FlowNode[], names: readonly string[]): boolean {
  const scope = variableScopeOf(bundle);
  const keys = names.map(variableKey);
  const uses = [
    ...scope.readsOf('request'),
    ...scope.explicitWritesOf('request').filter(({ policy }) => policy?.type === 'ServiceCallout'),
  ].filter(({ name }) => name === 'request' || keys.some((key) => variableKey(name).startsWith(key)));
  const mayRead = ({ step }: StepRun): boolean =>
    isOpaque(bundle, step) || variableFactsOf(step.reference.policy?.type ?? '').readsRequest === true;
  const unseenReaders = flowGraphOf(bundle).runs.filter((run) => run.stage !== 'post-client' && mayRead(run));
  if (mayRunBefore(nodes, unseenReaders)) return true;
  return uses.some(
    (use) =>
      flowNodesOf(bundle, use).some((node) => nodes.includes(node)) || mayRunBefore(nodes, flowNodesOf(bundle, use)),
  );
}

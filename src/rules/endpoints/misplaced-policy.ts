import { flowGraphOf } from '../../analysis/flow/graph';
import { policyTypes } from '../../apigee/faults';
import { BARRED_FROM_SHARED_FLOWS, MAX_EVENT_STEPS, RESTRICTED_FLOWS } from '../../apigee/flows';
import type { Policy, Step } from '../../bundle/model';
import { list, quote } from '../../text/words';
import { element, proxy, step, tagToken } from '../examples';
import type { Rule } from '../rule';

const messages = {
  notAllowed: (
    { type, name }: Policy,
    flow: { element: string; types: string[] },
    through: string | undefined,
  ): string =>
    `The ${type} policy ${quote(name)}${through === undefined ? '' : `, which ${quote(through)} calls,`} cannot run in ${flow.element}, which takes only ${list(flow.types)}. Move the Step to PostFlow.`,
  inSharedFlow: (type: string): string =>
    `Google says that a ${type} policy cannot be used in a shared flow. Attach it in the proxy.`,
  tooMany: `An EventFlow takes at most ${MAX_EVENT_STEPS} policies, and this is one more. Combine some, or remove one.`,
};

export const misplacedPolicy: Rule = {
  id: 'misplaced-policy',
  defaultLevel: 'error',
  category: 'behaviour',
  docs: {
    summary: 'A policy in a PostClientFlow, EventFlow or shared flow that does not take its type.',
    why: `PostClientFlow takes only ${list(RESTRICTED_FLOWS['post-client'].types)}, also inside a shared flow. EventFlow takes up to ${MAX_EVENT_STEPS} of ${list(RESTRICTED_FLOWS.event.types)}. Any other policy does not run there.`,
    wrong: { ...tagToken(), ...proxy(element('PostClientFlow', element('Response', step('Tag-Token')))) },
    right: { ...tagToken(), ...proxy(element('PostFlow', element('Response', step('Tag-Token')))) },
  },
  check({ bundle, report }) {
    for (const { owner, name, reference } of bundle.steps) {
      const type = reference.policy?.type ?? '';
      // Google does not say whether it is refused or passed over.
      if (name && owner.kind === 'shared-flow' && BARRED_FROM_SHARED_FLOWS.includes(type))
        report({ file: owner.file, range: name.sourceRange(), message: messages.inSharedFlow(type), isUnsure: true });
    }
    if (!bundle.endpoints.some(({ postClientFlow, eventFlow }) => postClientFlow || eventFlow)) return;
    const reported = new Set<Step>();
    for (const { stage, step: inner, callers } of flowGraphOf(bundle).runs) {
      const flow = stage === 'post-client' || stage === 'event' ? RESTRICTED_FLOWS[stage] : undefined;
      const { policy: attached } = inner.reference;
      const outer = callers[0] ?? inner;
      if (!flow || !attached || !outer.name || attached.enabled === false || reported.has(outer)) continue;
      if (!policyTypes.has(attached.type) || [...flow.types, ...flow.undocumented].includes(attached.type)) continue;
      reported.add(outer);
      const message = messages.notAllowed(attached, flow, outer === inner ? undefined : outer.name.value);
      // The shared flow that is deployed may be another revision than the one in this run.
      report({ file: outer.owner.file, range: outer.name.sourceRange(), message, isUnsure: outer !== inner });
    }
    for (const { file, eventFlow } of bundle.endpoints) {
      const extra = eventFlow?.response.filter(({ uncertain }) => !uncertain)[MAX_EVENT_STEPS];
      if (extra?.name) report({ file, range: extra.name.sourceRange(), message: messages.tooMany, isUnsure: true });
    }
  },
};

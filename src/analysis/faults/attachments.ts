import type { Fault } from '../../apigee/faults';
import type { Bundle, Endpoint, FlowFile, Policy, Step } from '../../bundle/model';
import { calledSharedFlow } from '../../bundle/policy-lookup';
import { getOrCreate, groupBy, memoizeByObject } from '../../collections';
import { continuesBySetting } from './policy-failure';

// Which policies an endpoint runs, directly or through shared flows, and what the failure of each one does.

/** A policy that a Step of the endpoint leads to, itself or through shared flows. */
export interface Attachment {
  policy: Policy;
  step: Step;
  /** Its failure may start the error flow. */
  raises: boolean;
  /** The flow may go on after its failure, with the fault variables set. */
  continues: boolean;
  /** The policy whose attributes keep it from raising: itself, or a FlowCallout on the way. */
  mutedBy: Policy | undefined;
  /** A FlowCallout whose shared flow is not in the run. */
  callsUnseenSharedFlow: boolean;
}

export interface AttachedPolicies {
  attachments: Attachment[];
  byType: ReadonlyMap<string, Attachment[]>;
  byName: ReadonlyMap<string, Attachment[]>;
  /** Some Step leads to a policy that we cannot see, other than through a FlowCallout that `callsUnseenSharedFlow`. */
  incomplete: boolean;
}

type FailureEffect = Pick<Attachment, 'raises' | 'continues' | 'mutedBy'>;

const attachedPoliciesIn = memoizeByObject<Bundle, Map<FlowFile, AttachedPolicies>>(() => new Map());

export function attachedPoliciesOf(bundle: Bundle, endpoint: FlowFile): AttachedPolicies {
  return getOrCreate(attachedPoliciesIn(bundle), endpoint, () => {
    const attachments: Attachment[] = [];
    const entered = new Set<string>();
    let incomplete = endpoint.templated;
    const direct: FailureEffect = { raises: true, continues: false, mutedBy: undefined };
    const pending = endpoint.steps.map((step) => ({ owner: bundle, inner: step, step, outer: direct }));

    for (const { owner, inner, step, outer } of pending) {
      const { policy } = inner.reference;
      if (!policy) {
        incomplete = true;
        continue;
      }
      const effect = failureEffectOf(outer, policy);
      const called = policy.type === 'FlowCallout' ? calledSharedFlow(owner, policy) : undefined;
      attachments.push({ policy, step, ...effect, callsUnseenSharedFlow: policy.type === 'FlowCallout' && !called });
      // Entering a shared flow again in the same state adds nothing, which also ends cycles.
      const state = [called?.root, step.phase, effect.raises, effect.continues].join();
      if (!called || entered.has(state)) continue;
      entered.add(state);
      for (const flow of called.flowFiles) {
        incomplete ||= flow.templated;
        for (const calledStep of flow.steps) pending.push({ owner: called, inner: calledStep, step, outer: effect });
      }
    }
    const byType = groupBy(attachments, ({ policy }) => policy.type);
    return { attachments, byType, byName: groupBy(attachments, ({ policy }) => policy.name), incomplete };
  });
}

function failureEffectOf(outer: FailureEffect, policy: Policy): FailureEffect {
  const runs = (outer.raises || outer.continues) && policy.enabled !== false;
  const raises = runs && outer.raises && policy.continueOnError !== true;
  const continues = runs && (outer.continues || policy.continueOnError !== false || continuesBySetting(policy));
  const firstToMute = policy.enabled === false ? policy : (outer.mutedBy ?? policy);
  return { raises, continues, mutedBy: raises ? undefined : firstToMute };
}

/** Whether a fault of the platform can arise in the endpoint. A proxy that routes to a URL is its own target. */
export function arisesIn({ kind, routeRules }: Endpoint, { endpoint = kind }: Fault): boolean {
  return endpoint === kind || (endpoint === 'target' && routeRules.some(({ url }) => url));
}

// Works out why a fault can never be seen by a condition that tests for it.
import { faultsOf, isOpenEnded, policyTypes, raisersOf, type Fault, type Raiser } from '../../apigee/faults';
import { isEndpoint } from '../../bundle/endpoint';
import type { Bundle, Condition, Endpoint, FlowFile, Policy } from '../../bundle/model';
import { lacksPolicies, policiesNamed } from '../../bundle/policy-lookup';
import { groupBy, memoizeByObject, unique } from '../../collections';
import { isInside } from '../../xml/tree';
import { arisesIn, attachedPoliciesOf, type AttachedPolicies, type Attachment } from './attachments';
import { usesFaultName } from './policy-failure';

/** Why a fault cannot be seen by a condition. */
export type Obstacle =
  | { kind: 'absent'; types: string[] }
  | { kind: 'no-error-flow' | 'deployment-error' }
  | { kind: 'other-endpoint'; arisesIn: string }
  | { kind: 'other-name'; policy: Policy; name: string; answers: boolean }
  | { kind: 'normal-flow'; policy?: Policy }
  | { kind: 'unattached' | 'other-policy'; policy: Policy }
  | { kind: 'disabled' | 'continues'; policy: Policy; mutedBy: Policy }
  | { kind: 'elsewhere'; policy: Policy; endpoint: FlowFile };

/** How a failure has to go for a condition to see it. */
type Outcome = 'raises' | 'continues';

const policiesByType = memoizeByObject(({ policies }: Bundle) => groupBy(policies, ({ type }) => type));

const summaryOf = memoizeByObject(({ attachments, incomplete }: AttachedPolicies) => {
  const summarise = (outcome: Outcome): { hidden: boolean; openEnded: boolean; types: Set<string> } => {
    const failing = attachments.filter((attachment) => attachment[outcome]);
    const types = new Set(failing.map(({ policy }) => policy.type));
    return {
      hidden: incomplete || failing.some(({ callsUnseenSharedFlow }) => callsUnseenSharedFlow),
      openEnded: [...types].some(isOpenEnded),
      types,
    };
  };
  return { raises: summarise('raises'), continues: summarise('continues') };
});

/** Decides what can be seen from one condition of an endpoint. Every doubt comes out as "no obstacle". */
export class FaultVisibility {
  private readonly everywhere: AttachedPolicies[];
  /** The endpoints whose faults may start the error flow that the condition is in. */
  private readonly upstreamEndpoints: Endpoint[];
  private readonly upstream: AttachedPolicies[];

  private constructor(
    private readonly bundle: Bundle,
    private readonly condition: Condition,
  ) {
    const { owner, phase } = condition;
    const endpoints = bundle.endpoints;
    this.everywhere = endpoints.map((endpoint) => attachedPoliciesOf(bundle, endpoint));
    // A target's fault reaches the proxy's DefaultFaultRule, but never its FaultRules.
    const seesTargets = owner.kind === 'proxy' && isInside(condition.element, 'DefaultFaultRule');
    const upstream = endpoints.filter((endpoint) => endpoint === owner || (seesTargets && endpoint.kind === 'target'));
    this.upstreamEndpoints = upstream;
    this.upstream = phase === 'fault' ? upstream.map((endpoint) => attachedPoliciesOf(bundle, endpoint)) : [];
  }

  /** Undefined for a loose file, a shared flow and PostClientFlow, where any fault may be in view. */
  static of(bundle: Bundle, condition: Condition): FaultVisibility | undefined {
    const { owner, phase } = condition;
    const inEndpoint = !lacksPolicies(bundle) && isEndpoint(owner);
    return inEndpoint && (phase === 'fault' || phase === 'flow') ? new FaultVisibility(bundle, condition) : undefined;
  }

  /** What keeps `fault.name` from being any of `names` here; with `names` undefined, from being set at all. */
  obstacleToNames(names: readonly string[] | undefined): Obstacle | undefined {
    const inErrorFlow = this.condition.phase === 'fault';
    const allRaisers = (names ?? []).flatMap(raisersOf);
    const raisers = allRaisers.filter(({ fault }) => !inErrorFlow || !fault.reachesNoRule);
    if (names && raisers.length === 0) return { kind: 'no-error-flow' };
    const ofPlatform = raisers.filter(({ type }) => type === undefined).map(({ fault }) => fault);
    const onPlatform = names === undefined || ofPlatform.some((fault) => !inErrorFlow || this.mayArise(fault));
    if (inErrorFlow && onPlatform) return undefined;
    const types = unique(raisers.flatMap(({ type }) => type ?? []));
    const summaries = inErrorFlow
      ? this.upstream.map((policies) => summaryOf(policies).raises)
      : this.everywhere.map((policies) => summaryOf(policies).continues);
    const possible = summaries.some(
      (summary) =>
        summary.hidden ||
        summary.openEnded ||
        (onPlatform && summary.types.size > 0) ||
        (!inErrorFlow && types.some((type) => summary.types.has(type))),
    );
    if (possible) return undefined;
    const attached = (policies: AttachedPolicies): Attachment[] =>
      types.flatMap((type) => policies.byType.get(type) ?? []);
    const raising = this.upstream.flatMap(attached).filter(({ raises }) => raises);
    if (raising.length > 0) return obstacleInSettings(raising, raisers);
    if (ofPlatform[0]?.endpoint !== undefined && inErrorFlow)
      return { kind: 'other-endpoint', arisesIn: ofPlatform[0].endpoint };
    if (!inErrorFlow)
      return { kind: 'normal-flow', policy: this.everywhere.flatMap(attached).find(({ raises }) => raises)?.policy };
    const unattached = types.flatMap((type) => policiesByType(this.bundle).get(type)?.[0] ?? [])[0];
    return this.explain(attached, unattached) ?? { kind: 'absent', types };
  }

  /** What keeps the named policy's `.failed` from being true here. */
  obstacleToFailure(policyName: string): Obstacle | undefined {
    const attached = (policies: AttachedPolicies): Attachment[] => policies.byName.get(policyName) ?? [];
    const possible = (endpoints: AttachedPolicies[], outcome: Outcome): boolean =>
      endpoints.some(
        (policies) =>
          summaryOf(policies)[outcome].hidden || attached(policies).some((attachment) => attachment[outcome]),
      );
    if (possible(this.upstream, 'raises') || possible(this.everywhere, 'continues')) return undefined;
    const stopping = this.everywhere.flatMap(attached).find(({ raises }) => raises);
    if (stopping && this.condition.phase === 'flow') return { kind: 'normal-flow', policy: stopping.policy };
    if (this.everywhere.some((policies) => policies.incomplete) && !stopping) return undefined;
    return this.explain(attached, policiesNamed(this.bundle, policyName)[0]);
  }

  private mayArise(fault: Fault): boolean {
    if (this.upstreamEndpoints.some((endpoint) => arisesIn(endpoint, fault))) return true;
    if (fault.endpoint !== 'target') return false;
    // Without a target there is nowhere to move the rule, and the build may add a route.
    if (this.bundle.targets.length === 0) return true;
    const callsBackend = ({ policy }: Attachment): boolean => policyTypes.get(policy.type)?.callsBackend === true;
    return !fault.passesReply && this.upstream.some(({ attachments }) => attachments.some(callsBackend));
  }

  private explain(
    attached: (policies: AttachedPolicies) => Attachment[],
    unattached: Policy | undefined,
  ): Obstacle | undefined {
    const muted = ({ policy, mutedBy = policy }: Attachment): Obstacle => ({
      kind: mutedBy.enabled === false ? 'disabled' : 'continues',
      policy,
      mutedBy,
    });
    const [here] = this.upstream.flatMap(attached);
    if (here) return muted(here);
    const others = this.everywhere.flatMap(attached);
    const raising = others.find(({ raises }) => raises);
    if (raising) return { kind: 'elsewhere', policy: raising.policy, endpoint: raising.step.owner };
    if (others[0]) return muted(others[0]);
    return unattached && { kind: 'unattached', policy: unattached };
  }
}

/** The policies are there, but each may be set up to raise its fault under another name. */
function obstacleInSettings(raising: readonly Attachment[], raisers: readonly Raiser[]): Obstacle | undefined {
  const usesName = ({ policy }: Attachment): boolean =>
    raisers.some(({ type, fault }) => type === policy.type && usesFaultName(policy, fault));
  const policy = raising[0]?.policy;
  if (!policy || raising.some(usesName)) return undefined;
  const instead = faultsOf(policy.type).find(
    (fault) => fault.whenAnswering !== undefined && usesFaultName(policy, fault),
  );
  return instead && { kind: 'other-name', policy, name: instead.name, answers: instead.whenAnswering === true };
}

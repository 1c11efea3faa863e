// Works out why a fault can never be seen by a condition that tests for it.
import { faultsOf, isOpenEnded, policyTypes, raisersOf, type Fault, type Raiser } from '../../apigee/faults';
import { isEndpoint } from '../../bundle/endpoint';
import type { Bundle, Condition, Endpoint, FlowFile, Policy } from '../../bundle/model';
import { calledSharedFlow, lacksPolicies, scopeOf } from '../../bundle/policy-lookup';
import { memoize, memoizeByObject, unique } from '../../collections';
import { mutedBy, mayGoOnAfterFailing, arisesIn, usesFaultName } from '../flow/failures';
import { flowGraphOf } from '../flow/graph';
import { hidesSteps, isStepRun, outerStepOf, policyOf, type StepRun } from '../flow/node';
import { nodesIn, testsOf, mayRunBefore } from '../flow/order';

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

/** The policies of an endpoint, by what their failure does. */
interface EndpointFailures {
  runs: StepRun[];
  raising: Policy[];
  continuing: Policy[];
  /** Whether something that we cannot see may raise a fault, or fail and let the flow go on. */
  hidesRaising: boolean;
  hidesContinuing: boolean;
}

const failuresIn = memoizeByObject((bundle: Bundle) =>
  memoize((endpoint: Endpoint): EndpointFailures => {
    const runs = nodesIn(bundle, endpoint).filter(isStepRun);
    const raising = runs.filter((run) => !mutedBy(run));
    const continuing = runs.filter(mayGoOnAfterFailing);
    // A misplaced Step is another rule's finding, and its policy counts as unseen here.
    const isIncomplete =
      endpoint.templated ||
      !flowGraphOf(bundle).complete ||
      new Set(runs.map(outerStepOf)).size < endpoint.steps.length ||
      nodesIn(bundle, endpoint).some((node) => hidesSteps(node) && !node.sharedFlow);
    return {
      runs,
      raising: raising.flatMap((run) => policyOf(run) ?? []),
      continuing: continuing.flatMap((run) => policyOf(run) ?? []),
      hidesRaising: isIncomplete || raising.some(hidesSteps),
      hidesContinuing: isIncomplete || continuing.some(hidesSteps),
    };
  }),
);

/** Decides what can be seen from one condition of an endpoint. Whatever is unknown comes out as "no obstacle". */
export class FaultVisibility {
  private readonly inErrorFlow: boolean;
  private readonly everywhere: EndpointFailures[];
  /** The endpoints whose faults may start the error flow that the condition is in. */
  private readonly upstreamEndpoints: Endpoint[];
  private readonly upstream: EndpointFailures[];

  private constructor(
    private readonly bundle: Bundle,
    condition: Condition,
  ) {
    const { endpoints } = bundle;
    const tests = testsOf(bundle, condition);
    const faultNodes = flowGraphOf(bundle).nodes.filter((node) => node.kind === 'fault' && mayRunBefore([node], tests));
    this.inErrorFlow = condition.phase === 'fault';
    this.everywhere = endpoints.map(failuresIn(bundle));
    this.upstreamEndpoints = unique(faultNodes.map(({ endpoint }) => endpoint));
    this.upstream = this.upstreamEndpoints.map(failuresIn(bundle));
  }

  /** Undefined for a loose file, a shared flow and PostClientFlow, where any fault may be in view. */
  static of(bundle: Bundle, condition: Condition): FaultVisibility | undefined {
    const { owner, phase } = condition;
    if (lacksPolicies(bundle) || !isEndpoint(owner) || phase === 'post-client') return undefined;
    return testsOf(bundle, condition).length > 0 ? new FaultVisibility(bundle, condition) : undefined;
  }

  /** What keeps `fault.name` from being any of `names` here; with `names` undefined, from being set at all. */
  obstacleToNames(names: readonly string[] | undefined): Obstacle | undefined {
    const raisers = (names ?? []).flatMap(raisersOf).filter(({ fault }) => !this.inErrorFlow || !fault.reachesNoRule);
    if (names && raisers.length === 0) return { kind: 'no-error-flow' };
    const platformFaults = raisers.filter(({ type }) => type === undefined).map(({ fault }) => fault);
    const types = unique(raisers.flatMap(({ type }) => type ?? []));
    const isRaiser = ({ type }: Policy): boolean => types.includes(type);

    if (!this.inErrorFlow) {
      const maySetIt = (policy: Policy): boolean =>
        !names || platformFaults.length > 0 || isRaiser(policy) || isOpenEnded(policy.type);
      if (this.everywhere.some(({ hidesContinuing, continuing }) => hidesContinuing || continuing.some(maySetIt)))
        return undefined;
      return { kind: 'normal-flow', policy: this.everywhere.flatMap(({ raising }) => raising).find(isRaiser) };
    }
    const raising = this.upstream.flatMap((each) => each.raising);
    if (!names || platformFaults.some((fault) => this.mayArise(fault, raising))) return undefined;
    if (this.upstream.some(({ hidesRaising }) => hidesRaising) || raising.some(({ type }) => isOpenEnded(type)))
      return undefined;
    if (raising.some(isRaiser)) return obstacleInSettings(raising.filter(isRaiser), raisers);
    if (platformFaults[0]?.endpoint !== undefined)
      return { kind: 'other-endpoint', arisesIn: platformFaults[0].endpoint };
    return this.obstacleToPolicy(isRaiser) ?? { kind: 'absent', types };
  }

  /** What keeps the named policy's `.failed` from being true here. */
  obstacleToFailure(policyName: string): Obstacle | undefined {
    const isNamed = ({ name }: Policy): boolean => name === policyName;
    if (this.upstream.some(({ hidesRaising, raising }) => hidesRaising || raising.some(isNamed))) return undefined;
    if (this.everywhere.some(({ hidesContinuing, continuing }) => hidesContinuing || continuing.some(isNamed)))
      return undefined;
    const stopping = this.everywhere.flatMap(({ raising }) => raising).find(isNamed);
    return stopping && !this.inErrorFlow ? { kind: 'normal-flow', policy: stopping } : this.obstacleToPolicy(isNamed);
  }

  private mayArise(fault: Fault, raising: readonly Policy[]): boolean {
    if (this.upstreamEndpoints.some((endpoint) => arisesIn(endpoint, fault))) return true;
    if (fault.endpoint !== 'target') return false;
    // Without a target there is nowhere to move the rule, and the build may add a route.
    if (this.bundle.targets.length === 0) return true;
    return !fault.passesReply && raising.some(({ type }) => policyTypes.get(type)?.callsBackend);
  }

  private obstacleToPolicy(isWanted: (policy: Policy) => boolean): Obstacle | undefined {
    const obstaclesIn = (endpoints: EndpointFailures[]): Obstacle[] =>
      endpoints
        .flatMap(({ runs }) => runs)
        .flatMap((run): Obstacle | [] => {
          const muting = mutedBy(run);
          // A disabled FlowCallout stands for the policies of its shared flow.
          const called = muting?.enabled === false ? calledSharedFlow(this.bundle, muting) : undefined;
          const policy = [policyOf(run) ?? [], called ? scopeOf(called).policies : []].flat().find(isWanted);
          if (!policy) return [];
          if (!muting) return { kind: 'elsewhere', policy, endpoint: run.endpoint };
          return { kind: muting.enabled === false ? 'disabled' : 'continues', policy, mutedBy: muting };
        });
    const anywhere = obstaclesIn(this.everywhere);
    const found = obstaclesIn(this.upstream)[0] ?? anywhere.find(({ kind }) => kind === 'elsewhere') ?? anywhere[0];
    const unattached = this.bundle.policies.find(isWanted);
    return found ?? (unattached && { kind: 'unattached', policy: unattached });
  }
}

/** The policies are there, but each may be set up to raise its fault under another name. */
function obstacleInSettings(raising: readonly Policy[], raisers: readonly Raiser[]): Obstacle | undefined {
  const usesName = (policy: Policy): boolean =>
    raisers.some(({ type, fault }) => type === policy.type && usesFaultName(policy, fault));
  const [policy] = raising;
  if (!policy || raising.some(usesName)) return undefined;
  const instead = faultsOf(policy.type).find(
    (fault) => fault.whenAnswering !== undefined && usesFaultName(policy, fault),
  );
  return instead && { kind: 'other-name', policy, name: instead.name, answers: instead.whenAnswering === true };
}

// Answers "may this run before that?" for a proxy's Steps and Conditions, through shared flows too.
import type { Bundle, Condition, Conditional, Endpoint, FaultRule, Flow, Policy, Step } from '../bundle/model';
import { calledSharedFlow } from '../bundle/policy-lookup';
import { getOrCreate, groupBy, perObject } from '../collections';

/** In the order of a call that meets no fault, then `error`, which may follow any of those. */
export const STAGES = [
  'proxy-request',
  'target-request',
  'target-response',
  'event',
  'proxy-response',
  'error',
  'post-client',
] as const;

export type Stage = (typeof STAGES)[number];

/** A point in the handling of a call. */
export interface Moment {
  stage: Stage;
  endpoint: Endpoint;
  /** The conditional Flow or fault rule that must be chosen for the moment to come. */
  choice: Flow | FaultRule | undefined;
  /** The part of the stage, the index of the Step in it, then its index in each shared flow on the way. */
  position: readonly number[];
}

/** One place where a Step runs. A Step of a shared flow has one for each call of that flow. */
export interface StepRun extends Moment {
  step: Step;
  /** The runs of the FlowCallouts that lead here, outermost first. */
  callers: readonly StepRun[];
}

export interface Timeline {
  runs: StepRun[];
  /** When each Condition is evaluated. One that stands where it takes no effect is absent. */
  conditionMoments: Map<Condition, Moment[]>;
  /** False when the shared flows lead to more runs than are followed. */
  complete: boolean;
}

const PART = { preFlow: 0, choosingFlow: 1, flow: 2, postFlow: 3, leaving: 4 } as const;

/** Nested FlowCallouts can multiply the runs without end. */
const MOST_SHARED_RUNS = 20_000;

export const timelineOf = perObject((bundle: Bundle): Timeline => {
  const builder = new TimelineBuilder(bundle);
  for (const endpoint of bundle.endpoints) builder.addEndpoint(endpoint);
  return builder;
});

const runsByPolicy = perObject((bundle: Bundle) =>
  groupBy(timelineOf(bundle).runs, ({ step }) => step.reference.policy),
);

/** Each place where the policy is attached, enabled or not. */
export function attachedRunsOf(bundle: Bundle, policy: Policy): StepRun[] {
  return runsByPolicy(bundle).get(policy) ?? [];
}

/** When a proxy picks its route, or a target opens its connection: after all the endpoint's request flows. */
export function endOfRequest(endpoint: Endpoint): Moment {
  return { stage: `${endpoint.kind}-request`, endpoint, choice: undefined, position: [PART.leaving] };
}

/** False only when no call can pass `earlier` and then `later`. */
export function mayRunBefore(earlier: Moment, later: Moment): boolean {
  if (earlier.endpoint !== later.endpoint && earlier.endpoint.kind === later.endpoint.kind) return false;
  // An EventFlow runs once for each event, and its place among the response flows is undocumented.
  const stages = [earlier.stage, later.stage];
  if (stages.includes('event') && stages.every((stage) => stage === 'event' || stage.endsWith('-response')))
    return true;
  if (earlier.stage !== later.stage) return STAGES.indexOf(earlier.stage) < STAGES.indexOf(later.stage);
  if (earlier.stage === 'error' && earlier.endpoint !== later.endpoint) return earlier.endpoint.kind === 'target';
  const areAlternatives = earlier.choice !== later.choice && earlier.position[0] === later.position[0];
  return !areAlternatives && comparePositions(earlier.position, later.position) < 0;
}

function comparePositions(a: readonly number[], b: readonly number[]): number {
  const differing = a.findIndex((index, depth) => index !== b[depth]);
  return differing === -1 ? a.length - b.length : (a[differing] ?? -1) - (b[differing] ?? -1);
}

class TimelineBuilder implements Timeline {
  readonly runs: StepRun[] = [];
  readonly conditionMoments = new Map<Condition, Moment[]>();
  complete = true;
  private sharedRuns = 0;

  constructor(private readonly bundle: Bundle) {}

  addEndpoint(endpoint: Endpoint): void {
    const at = (stage: Stage, part: number, choice?: Moment['choice']): Moment => ({
      stage,
      endpoint,
      choice,
      position: [part],
    });
    const { preFlow, flows, postFlow, eventFlow, postClientFlow, routeRules, faultRules, defaultRule } = endpoint;
    for (const side of ['request', 'response'] as const) {
      const stage = `${endpoint.kind}-${side}` as const;
      this.addSteps(preFlow?.[side], at(stage, PART.preFlow));
      for (const flow of flows) {
        // Google says that a Flow's Condition is evaluated for the request and again for the response.
        this.addCondition(flow, at(stage, PART.choosingFlow));
        this.addSteps(flow[side], at(stage, PART.flow, flow));
      }
      this.addSteps(postFlow?.[side], at(stage, PART.postFlow));
    }
    for (const rule of routeRules) this.addCondition(rule, endOfRequest(endpoint));
    this.addSteps(eventFlow?.response, at('event', PART.flow));
    for (const rule of [...faultRules, ...(defaultRule ? [defaultRule] : [])]) {
      const part = rule === defaultRule ? PART.postFlow : PART.flow;
      this.addCondition(rule, at('error', rule === defaultRule ? part : PART.choosingFlow));
      this.addSteps(rule.steps, at('error', part, rule));
    }
    this.addSteps(postClientFlow?.response, at('post-client', PART.flow));
  }

  private addCondition({ condition }: Conditional, moment: Moment): void {
    if (condition) getOrCreate(this.conditionMoments, condition, (): Moment[] => []).push(moment);
  }

  /** `calling` holds the bundle that the Steps belong to, after those that call it. */
  private addSteps(
    steps: readonly Step[] | undefined,
    start: Moment,
    callers: readonly StepRun[] = [],
    calling = [this.bundle],
  ): void {
    const { stage, endpoint, choice } = start;
    steps?.forEach((step, index) => {
      const run = { stage, endpoint, choice, position: [...start.position, index], step, callers };
      this.runs.push(run);
      this.addCondition(step, run);
      const { policy } = step.reference;
      const called = policy?.type === 'FlowCallout' && calledSharedFlow(calling.at(-1) ?? this.bundle, policy);
      if (!called || policy.enabled === false || calling.includes(called)) return;
      this.sharedRuns += called.steps.length;
      if (this.sharedRuns > MOST_SHARED_RUNS) this.complete = false;
      else this.addSteps(called.steps, run, [...callers, run], [...calling, called]);
    });
  }
}

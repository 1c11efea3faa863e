// Which faults arise in an endpoint, and which rules run for each, as the graph has it.
import { platformFaults, type Fault } from '../../apigee/faults';
import { inEvaluationOrder } from '../../bundle/endpoint';
import type { Bundle, Endpoint, FaultRule, Policy } from '../../bundle/model';
import { firstOfEach, memoizeByObject, groupBy } from '../../collections';
import { confirmedFaultsOf, arisesIn } from '../flow/failures';
import { follow, type RequestFacts, type Visit } from '../flow/follow';
import { flowGraphOf } from '../flow/graph';
import { type StepRun, isStepRun, type FlowNode } from '../flow/node';
import { nodesIn } from '../flow/order';
import { valueAfterFailure, valueWithoutFailure } from '../variables/fault-values';
import { factsOfRequest } from '../variables/known-values';

export type Outcome = 'handled' | 'conditional' | 'default' | 'unhandled';

/** A fault that can arise in an endpoint. The platform's have no `policy` or `run`. */
export interface Occurrence {
  fault: Fault;
  policy?: Policy;
  run?: StepRun;
}

export interface Handling extends Occurrence {
  outcome: Outcome;
  /** The FaultRules that may be chosen, in evaluation order. */
  rules: FaultRule[];
  /** Whether one of them is sure to be chosen. */
  alwaysMatched: boolean;
  /** Whether it may be that no rule we can see runs, default or other. */
  mayFallThrough: boolean;
  /** The DefaultFaultRule that may run when no rule is chosen. */
  fallback: FaultRule | undefined;
  /** The DefaultFaultRule that AlwaysEnforce may run after the chosen rule. */
  enforced: FaultRule | undefined;
  /** The one rule that is chosen has no Step for this fault, so the client gets the stock error. */
  runsNoStep: boolean;
}

/** The Steps whose failure starts the endpoint's error flow. */
export function raisingRunsIn(bundle: Bundle, endpoint: Endpoint): StepRun[] {
  return nodesIn(bundle, endpoint)
    .filter(isStepRun)
    .filter(({ onFault }) => onFault?.kind === 'fault');
}

export function occurrencesIn(bundle: Bundle, endpoint: Endpoint): Occurrence[] {
  // Two shared flows may each have a policy of the same name, and nothing tells their faults apart.
  const runs = firstOfEach(
    raisingRunsIn(bundle, endpoint),
    ({
      step: {
        reference: { policy },
      },
    }) => `${policy?.type} ${policy?.name}`,
  );
  const ofPolicies = runs.flatMap((run) => {
    const { policy } = run.step.reference;
    return policy ? confirmedFaultsOf(policy).map((fault) => ({ fault, policy, run })) : [];
  });
  const ofPlatform = platformFaults.filter((fault) => !fault.unconfirmed && arisesIn(endpoint, fault));
  return [...ofPolicies, ...ofPlatform.map((fault) => ({ fault }))];
}

/** The faults for which Apigee tries the endpoint's FaultRules. */
export function faultsReaching(bundle: Bundle, endpoint: Endpoint): Occurrence[] {
  return occurrencesIn(bundle, endpoint).filter(({ fault }) => !fault.reachesNoRule);
}

/** Where the endpoint's error flow starts. A target has one start for each proxy that routes to it. */
const errorFlowsOf = memoizeByObject((bundle: Bundle) =>
  groupBy(
    flowGraphOf(bundle).entryPoints.flatMap((entryPoint) =>
      entryPoint.nodes.filter(({ kind }) => kind === 'fault').map((start) => ({ entryPoint, start })),
    ),
    ({ start }) => start.endpoint,
  ),
);

export function handle(bundle: Bundle, endpoint: Endpoint, occurrence: Occurrence): Handling {
  const { fault, run } = occurrence;
  const base = factsOfRequest(bundle, {});
  const facts: RequestFacts = {
    ...base,
    lookUp: (name) => valueAfterFailure({ node: run, faults: [fault] }, name, valueWithoutFailure(bundle, name)),
    stopsAt: ({ node }) => node.stage !== 'error',
  };
  const errorFlows = fault.reachesNoRule ? [] : (errorFlowsOf(bundle).get(endpoint) ?? []);
  const walks = errorFlows.map(({ entryPoint, start }) => {
    const { visits } = follow(entryPoint, facts, start);
    const tried = visits.filter(({ node }) => node.tested?.element.name === 'FaultRule');
    const chosen = tried.filter(({ outcome }) => outcome !== false);
    const defaultsAfter = (from: FlowNode | undefined): Visit[] =>
      (from ? follow(entryPoint, facts, from).visits : []).filter(
        ({ node, outcome }) => node.tested && node.tested === node.endpoint.defaultRule && outcome !== false,
      );
    const last = tried.at(-1);
    const alwaysMatched = last?.outcome === true;
    return {
      visits,
      chosen,
      alwaysMatched,
      fallbacks: alwaysMatched ? [] : defaultsAfter(last?.node.otherwise ?? start),
      enforced: chosen
        .flatMap(({ node }) => defaultsAfter(node.next))
        .find(({ node }) => node.endpoint.defaultRule?.alwaysEnforce),
    };
  });

  const { visits = [], chosen = [], alwaysMatched = false } = walks[0] ?? {};
  const rules = inEvaluationOrder(endpoint).filter((rule) => chosen.some(({ node }) => node.tested === rule));
  const [only] = alwaysMatched && rules.length === 1 ? rules : [];
  const [fallback] = walks.flatMap(({ fallbacks }) => fallbacks);
  const isSure = ({ isCertain, outcome }: Visit): boolean => isCertain && outcome === true;
  const hasSureDefault = walks.length > 0 && walks.every(({ fallbacks }) => fallbacks.some(isSure));
  const mayGainRules = errorFlows.some(({ entryPoint }) => endpoint.templated || entryPoint.endpoint.templated);
  let outcome: Outcome = only ? 'handled' : 'conditional';
  if (rules.length === 0 && hasSureDefault) outcome = 'default';
  if (rules.length === 0 && !fallback && !mayGainRules) outcome = 'unhandled';
  return {
    ...occurrence,
    outcome,
    rules,
    alwaysMatched,
    mayFallThrough: !alwaysMatched && !hasSureDefault,
    fallback: fallback?.node.endpoint.defaultRule,
    enforced: walks.find(({ enforced }) => enforced)?.enforced?.node.endpoint.defaultRule,
    runsNoStep: only !== undefined && !visits.some(({ node }) => node.step && node.choice === only),
  };
}

// Builds the graph of where a bundle's Steps run: through its routes, shared flows and fault rules.
import { variableFactsOf } from '../../apigee/policy-variables';
import { arrangeEndpoint, inEvaluationOrder, raisesWhenRun, routesTo } from '../../bundle/endpoint';
import type { Bundle, Conditional, Endpoint, FlowFile, Policy, Step } from '../../bundle/model';
import { calledSharedFlow } from '../../bundle/policy-lookup';
import { memoizeByObject } from '../../collections';
import { parseCondition } from '../../languages/condition/parse';
import { hasPlaceholder } from '../../text/placeholders';
import { FALSE, formulaOf, guardOf, TRUE, unrelatedUnknown, type Formula } from '../logic/formula';
import { platformOf } from '../platform';
import { applies } from '../structure/nodes';
import { includesOf } from './includes';
import {
  isRequestStage,
  isStepRun,
  type EntryPoint,
  type FlowNode,
  type FlowPosition,
  type Stage,
  type StepRun,
} from './node';

export interface FlowGraph {
  entryPoints: EntryPoint[];
  /** Every node, entry point by entry point and in running order. */
  nodes: FlowNode[];
  runs: StepRun[];
  /** False when the shared flows and targets lead to more nodes than are followed. */
  complete: boolean;
}

/** Nested FlowCallouts, and many proxies with many targets, can multiply the nodes without end. */
const MAX_REPEATED_STEPS = 20_000;

export const flowGraphOf = memoizeByObject((bundle: Bundle): FlowGraph => {
  const builder = new GraphBuilder(bundle);
  const proxies = bundle.endpoints.filter(({ kind }) => kind === 'proxy');
  const entryPoints = (proxies.length > 0 ? proxies : bundle.targets).map((endpoint) =>
    builder.addEntryPoint(endpoint, bundle.project?.flowHooks),
  );
  const nodes = entryPoints.flatMap((entryPoint) => entryPoint.nodes);
  return { entryPoints, nodes, runs: nodes.filter(isStepRun), complete: builder.complete };
});

/** The graph of some Steps alone, such as those of a shared flow, as if they were all that a proxy ran. */
export function entryPointOfSteps(bundle: Bundle, owner: FlowFile, steps: Step[]): EntryPoint {
  const [first] = steps;
  const endpoint = arrangeEndpoint({ ...owner, allRules: [], templated: false }, 'proxy', {
    flows: [],
    routeRules: [],
  });
  endpoint.preFlow = first && { ...first, name: '', request: steps, response: [] };
  return new GraphBuilder(bundle).addEntryPoint(endpoint);
}

/** Where a request goes on after a part, and where it goes if a Step of the part fails. */
interface Exits {
  next: FlowNode;
  onFault: FlowNode;
}

/** Works backwards from the end of a call, so that each node is made after those that follow it. */
class GraphBuilder {
  complete = true;
  private made: FlowNode[] = [];
  private rank = 0;
  private repeatedSteps = 0;
  /** Where the entry point's response flows start, and where they go on after each policy. */
  private response: FlowNode | undefined;
  private readonly afterResponseStep = new Map<Policy, FlowNode>();
  private readonly entered = new Set<Endpoint>();

  constructor(private readonly bundle: Bundle) {}

  addEntryPoint(endpoint: Endpoint, hooks: readonly string[] = []): EntryPoint {
    this.made = [];
    this.afterResponseStep.clear();
    const end = this.add('end', at('post-client', endpoint), {});
    const { postClientFlow: last } = endpoint;
    const answered = this.addSteps(last?.response, at('post-client', endpoint, last), { next: end, onFault: end });
    const fallback = this.addDefaultRule(endpoint, answered);
    const onFault = this.addFaultRules(endpoint, fallback, answered);
    const response = this.addFlows(endpoint, 'response', { next: answered, onFault });
    this.response = response;
    const exits = { next: this.addEvents(endpoint, { next: response, onFault }), onFault };
    const leaving =
      endpoint.kind === 'proxy'
        ? this.addRoutes(endpoint, exits, { next: answered, onFault: fallback })
        : this.add('backend', at('target-request', endpoint), exits);
    const position = at(`${endpoint.kind}-request`, endpoint);
    // Each environment has hooks of its own, so their Steps are not followed.
    const next = hooks.reduceRight(
      (after, label) => this.add('flow-hook', position, { label, next: after, onFault }),
      this.addFlows(endpoint, 'request', { next: leaving, onFault }),
    );
    const start = this.add('start', position, { next, onFault });
    return { endpoint, start, nodes: this.made.reverse() };
  }

  private add(kind: FlowNode['kind'], position: FlowPosition, links: Partial<FlowNode>): FlowNode {
    const { stage, endpoint, part, choice, callers } = position;
    const { step, sharedFlow, tested, guard = TRUE, expression, label, next, otherwise, onFault } = links;
    // Every node gets every field, since objects of one layout are quicker to read.
    const node = {
      kind,
      rank: this.rank++,
      stage,
      endpoint,
      part,
      choice,
      callers,
      step,
      sharedFlow,
      tested,
      guard,
      expression,
      label,
      next,
      otherwise,
      onFault,
    };
    this.made.push(node);
    return node;
  }

  private addTest(position: FlowPosition, tested: Conditional, next: FlowNode, otherwise: FlowNode): FlowNode {
    // An empty Condition most likely counts as none.
    const guard = tested.condition?.text.value === '' && !tested.uncertain ? TRUE : guardOf(tested);
    return this.add('test', position, {
      tested,
      guard,
      expression: tested.condition?.parsed.expression,
      next,
      otherwise,
    });
  }

  /** For a way that Apigee or the build may or may not take. */
  private addUnknownBranch(
    position: FlowPosition,
    label: string,
    next: FlowNode,
    otherwise: FlowNode,
    guard: Formula = unrelatedUnknown(),
  ): FlowNode {
    return next === otherwise ? next : this.add('test', position, { guard, label, next, otherwise });
  }

  private addIncludes(position: FlowPosition, owners: readonly FlowFile[], { next, onFault }: Exits): FlowNode {
    return owners
      .flatMap(includesOf)
      .reduceRight((after, label) => this.add('include', position, { label, next: after, onFault }), next);
  }

  private addFlows(endpoint: Endpoint, side: 'request' | 'response', { next, onFault }: Exits): FlowNode {
    const stage = `${endpoint.kind}-${side}` as const;
    const { preFlow, flows, postFlow } = endpoint;
    const joined = this.addSteps(postFlow?.[side], at(stage, endpoint, postFlow), { next, onFault });
    // Google says that a Flow's Condition is evaluated for the request and again for the response.
    const choosing = flows.reduceRight((otherwise, flow) => {
      const first = this.addSteps(flow[side], at(stage, endpoint, flow, flow), { next: joined, onFault });
      return this.addTest(at(stage, endpoint), flow, first, otherwise);
    }, joined);
    const first = this.addSteps(preFlow?.[side], at(stage, endpoint, preFlow), { next: choosing, onFault });
    // An include may hold any part of the endpoint, so it counts from the start.
    return this.addIncludes(at(stage, endpoint), side === 'request' ? [endpoint] : [], { next: first, onFault });
  }

  private addEvents(endpoint: Endpoint, exits: Exits): FlowNode {
    return this.addSteps(endpoint.eventFlow?.response, at('event', endpoint, endpoint.eventFlow), exits);
  }

  /** `afterTargetFault` holds the end of the error flow, and the proxy's default rule before it. */
  private addRoutes(proxy: Endpoint, exits: Exits, afterTargetFault: Exits): FlowNode {
    const position = at('proxy-request', proxy);
    const { targets, endpoints } = this.bundle;
    const named = new Set(proxy.routeRules.map(({ target }) => target?.value));
    // A route that the build writes may lead to any target. One that no route names still has an order, so it gets an edge that is never taken.
    const isBuilt = proxy.templated || [...named].some((name) => name && hasPlaceholder(name));
    const mayBeCalled = (target: Endpoint): boolean =>
      isBuilt || !endpoints.some((each) => each.kind === 'proxy' && routesTo(each, target));
    const starts = new Map(
      targets
        .filter((target) => (named.has(target.name) || mayBeCalled(target)) && this.mayEnter(target))
        .toReversed()
        .map((target) => [target, this.addTarget(target, proxy, exits.next, afterTargetFault)]),
    );
    const startsByName = new Map(Array.from(starts, ([{ name }, start]) => [name, start]));
    const destinations = proxy.routeRules.map(({ target, url, integration }) => {
      const start = startsByName.get(target?.value ?? '');
      const label = [target, url, integration].find((text) => text?.value)?.value;
      return start ?? (label === undefined ? exits.next : this.add('backend', position, { ...exits, label }));
    });
    const routed = proxy.routeRules.reduceRight(
      (otherwise, rule, index) => this.addTest(position, rule, destinations[index] ?? exits.next, otherwise),
      proxy.routeRules.length > 0 ? this.add('no-route', position, { onFault: exits.onFault }) : exits.next,
    );
    return [...starts].reduce(
      (otherwise, [{ name }, start]) =>
        named.has(name)
          ? otherwise
          : this.addUnknownBranch(
              position,
              'the build routes there',
              start,
              otherwise,
              isBuilt ? unrelatedUnknown() : FALSE,
            ),
      routed,
    );
  }

  private mayEnter(target: Endpoint): boolean {
    const isRepeat = this.entered.has(target);
    this.entered.add(target);
    return !isRepeat || this.mayRepeat(target.steps.length + target.flows.length + 1);
  }

  private mayRepeat(steps: number): boolean {
    this.repeatedSteps += steps;
    this.complete &&= this.repeatedSteps <= MAX_REPEATED_STEPS;
    return this.complete;
  }

  /** After a target's fault the proxy's FaultRules do not run. Its default rule does, perhaps even after a rule of the target. */
  private addTarget(
    target: Endpoint,
    proxy: Endpoint,
    next: FlowNode,
    { next: answered, onFault: proxyDefault }: Exits,
  ): FlowNode {
    const handled = proxy.defaultRule?.alwaysEnforce
      ? proxyDefault
      : this.addUnknownBranch(at('error', target), "Apigee runs it after a target's rule", proxyDefault, answered);
    const fallback = target.defaultRule ? this.addDefaultRule(target, handled) : proxyDefault;
    const onFault = this.addFaultRules(target, fallback, handled);
    const response = this.addFlows(target, 'response', { next: this.addEvents(target, { next, onFault }), onFault });
    const backend = this.add('backend', at('target-request', target), { next: response, onFault });
    return this.addFlows(target, 'request', { next: backend, onFault });
  }

  private addDefaultRule(endpoint: Endpoint, next: FlowNode): FlowNode {
    const { defaultRule: rule } = endpoint;
    if (!rule) return next;
    const first = this.addSteps(rule.steps, at('error', endpoint, rule, rule), { next, onFault: next });
    const test = this.addTest(at('error', endpoint), rule, first, next);
    if (!rule.condition || rule.uncertain || test.guard === TRUE) return test;
    // Only Edge evaluates the rule's own Condition.
    const platform = platformOf(this.bundle);
    if (platform === 'x') test.guard = TRUE;
    if (!platform) test.guard = { kind: 'or', operands: [test.guard, unrelatedUnknown()] };
    if (!platform) test.label = 'the platform is Apigee X';
    return test;
  }

  /** A Step that fails or raises ends its rule, and skips even an enforced default rule. */
  private addFaultRules(endpoint: Endpoint, fallback: FlowNode, handled: FlowNode): FlowNode {
    const exits = { next: endpoint.defaultRule?.alwaysEnforce ? fallback : handled, onFault: handled };
    const next = inEvaluationOrder(endpoint).reduceRight((otherwise, rule) => {
      const first = this.addSteps(rule.steps, at('error', endpoint, rule, rule), exits);
      return this.addTest(at('error', endpoint), rule, first, otherwise);
    }, fallback);
    return this.add('fault', at('error', endpoint), { next });
  }

  /** `calling` holds the bundle that the Steps belong to, after those that call it. */
  private addSteps(
    steps: readonly Step[] = [],
    position: FlowPosition,
    exits: Exits,
    calling = [this.bundle],
  ): FlowNode {
    return steps.reduceRight((after, step) => {
      const { policy } = step.reference;
      const onFault = policy?.continueOnError === true ? after : exits.onFault;
      const sharedFlow = sharedFlowOf(calling.at(-1) ?? this.bundle, step);
      const next = raisesWhenRun(step)
        ? undefined
        : this.addSharedFlow(
            step,
            sharedFlow,
            position,
            { next: this.addAnswer(policy, position, after), onFault },
            calling,
          );
      const run = this.add('step', position, {
        step,
        sharedFlow,
        next,
        onFault: policy?.enabled === false ? undefined : onFault,
      });
      return step.condition || step.uncertain ? this.addTest(position, step, run, after) : run;
    }, exits.next);
  }

  /** A CORS policy answers a preflight, and a ResponseCache a hit. The response goes on after the policy's other Step. */
  private addAnswer(policy: Policy | undefined, position: FlowPosition, after: FlowNode): FlowNode {
    const answers = policy && policy.enabled !== false && variableFactsOf(policy.type).answers;
    if (!answers || !applies(policy.file.text, policy, answers)) return after;
    if (position.stage.endsWith('-response') && answers.resumes) this.afterResponseStep.set(policy, after);
    const condition = answers.condition.replace('<policy>', () => policy.name);
    const { expression } = parseCondition(condition);
    if (!expression || !isRequestStage(position)) return after;
    const next = this.afterResponseStep.get(policy) ?? this.response;
    return this.add('test', position, {
      guard: formulaOf(expression),
      expression,
      label: condition.replaceAll("'", ''),
      next,
      otherwise: after,
    });
  }

  private addSharedFlow(
    step: Step,
    called: FlowNode['sharedFlow'],
    position: FlowPosition,
    exits: Exits,
    calling: Bundle[],
  ): FlowNode {
    if (typeof called !== 'object' || calling.includes(called)) return exits.next;
    if (calling.length > MAX_CALLOUT_DEPTH) this.complete = false;
    if (!this.mayRepeat(called.steps.length)) return exits.next;
    const inside = { ...position, callers: [...position.callers, step] };
    const next = this.addSteps(called.steps, inside, exits, [...calling, called]);
    return this.addIncludes(inside, called.flowFiles, { ...exits, next });
  }
}

function sharedFlowOf(bundle: Bundle, { reference: { policy } }: Step): FlowNode['sharedFlow'] {
  if (policy?.type !== 'FlowCallout' || policy.enabled === false) return undefined;
  return calledSharedFlow(bundle, policy) ?? 'absent';
}

const MAX_CALLOUT_DEPTH = 100;
const NO_CALLERS: readonly Step[] = [];

function at(
  stage: Stage,
  endpoint: Endpoint,
  part?: FlowPosition['part'],
  choice?: FlowPosition['choice'],
): FlowPosition {
  return { stage, endpoint, part, choice, callers: NO_CALLERS };
}

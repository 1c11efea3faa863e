// One call's way through a proxy, as plain data that outlives its trees.
import { followRequest, type Values, type Visit } from '../analysis/flow/follow';
import { isStepRun, type EntryPoint, type FlowNode, type Stage, type StepRun } from '../analysis/flow/node';
import type { HttpRequest } from '../analysis/flow/requests';
import { certainFaultOf, faultNamed, variablesOfFault, type TracedFault } from '../analysis/faults/traced-fault';
import { isFilled, select, valueAt } from '../analysis/structure/nodes';
import { factsOfCall, isOpaque } from '../analysis/variables/effects';
import { endpointLabel, raisesWhenRun } from '../bundle/endpoint';
import { linesOf } from '../bundle/files';
import type { Bundle, Conditional, Endpoint, FlowFile, Step } from '../bundle/model';
import { childText } from '../bundle/policy-lookup';
import { withoutSecrets } from '../findings/diagnostic';
import type { Expression } from '../languages/condition/ast';
import type { Lookup } from '../languages/condition/evaluate';
import { relativePath } from '../sources/paths';
import { list } from '../text/words';
import type { XmlElement } from '../xml/tree';

export interface TraceEvent {
  kind: 'flow' | 'step' | 'route' | 'backend' | 'fault';
  stage: Stage;
  endpoint: string;
  /** Of a Step's policy, a Flow, a rule, a route or a fault. For a backend, its address. */
  name: string;
  /** Of the policy, or the element of the Flow or rule. */
  type?: string;
  file: string;
  line: number;
  /** How many shared flows deep a Step stands. */
  depth: number;
  /** What must hold for it to happen, and is not known. The Conditions around it come first. */
  if: string[];
  /** Whether the last of those is its own. */
  hasOwnCondition: boolean;
  note?: string;
}

export interface TraceOptions {
  pinned: Values;
  fault?: string;
}

export function traceRequest(
  cwd: string,
  bundle: Bundle,
  entryPoint: EntryPoint,
  request: HttpRequest,
  options: TraceOptions,
): TraceEvent[] {
  const pinned: Lookup = (name) => options.pinned.get(name);
  const visits = followRequest(entryPoint, factsOfCall(bundle, request, pinned));
  const fault = options.fault === undefined ? certainFaultOf(visits) : faultNamed(options.fault, visits);
  const writer = new TraceWriter(cwd, bundle);
  if (options.fault === undefined) writer.addAll(visits);
  if (!fault) return writer.events;
  const ofFault = variablesOfFault(bundle, fault);
  const facts = factsOfCall(bundle, request, (name) => (options.pinned.has(name) ? pinned(name) : ofFault(name)));
  writer.addFault(fault);
  writer.addAll(followRequest(entryPoint, facts, fault.raisers));
  return writer.events;
}

class TraceWriter {
  readonly events: TraceEvent[] = [];
  /** What is open about each Flow, rule and Step that was passed last, and about reaching each target. */
  private readonly open = new Map<Conditional | Endpoint, string>();
  private readonly hasOpenRival = new Set<XmlElement | undefined>();
  private readonly routes = new Map<FlowNode, Conditional>();
  private heading: { part: FlowNode['part']; stage: Stage } | undefined;

  constructor(
    private readonly cwd: string,
    private readonly bundle: Bundle,
  ) {}

  addAll(visits: readonly Visit[]): void {
    let stage: Stage | undefined;
    for (const visit of visits) {
      const { node } = visit;
      if (node.stage !== stage) this.hasOpenRival.clear();
      stage = node.stage;
      if (node.kind === 'test') this.addTest(visit);
      else if (node.kind === 'backend') this.addBackend(node);
      else if (isStepRun(node)) this.addStep(node);
    }
  }

  addFault({ name, raisers }: TracedFault): void {
    this.open.clear();
    const node = raisers[0]?.node;
    if (!node) return;
    const culprits = raisers.flatMap((each) => each.node.step?.name?.value ?? []);
    const note =
      culprits.length > 0
        ? `raised by ${list(culprits, 'or')}`
        : node.kind === 'backend'
          ? 'from the backend'
          : undefined;
    const { step, endpoint } = node;
    this.add({ ...node, stage: 'error', choice: undefined, callers: [] }, step ?? { owner: endpoint }, {
      kind: 'fault',
      name: name ?? 'A fault',
      note,
    });
  }

  private addTest({ node, outcome }: Visit): void {
    const { tested, next } = node;
    if (outcome === false) return;
    if (!tested) {
      const place = next?.stage === 'error' ? next.endpoint.defaultRule : next?.endpoint;
      if (place && next)
        this.open.set(
          place,
          next.stage === 'error' ? "Apigee runs it after a target's rule" : 'the build routes there',
        );
      return;
    }
    const { element, owner } = tested;
    const isChoice = element.name !== 'Step' && element.name !== 'DefaultFaultRule';
    const own =
      outcome === true
        ? undefined
        : outcome
          ? withoutSecrets(owner.file, describe(outcome, tested))
          : 'its Condition, which cannot be read, holds';
    const afterRival =
      isChoice && this.hasOpenRival.has(element.parent) ? `no ${element.name} above is chosen` : undefined;
    const conditions = [afterRival, own].filter((each) => each !== undefined).join(', and ');
    const ofDefault = element.name === 'DefaultFaultRule' ? this.doubtAboutDefault(node, tested) : undefined;
    if (conditions || ofDefault) this.open.set(tested, ofDefault ?? conditions);
    else this.open.delete(tested);
    if (isChoice && own !== undefined) this.hasOpenRival.add(element.parent);
    if (element.name === 'RouteRule') this.addRoute(node, tested);
    else if (
      element.name !== 'Step' &&
      (node.stage.endsWith('request') || next?.choice === tested || node.stage === 'error')
    )
      this.addHeading(
        node,
        [...node.endpoint.flows, ...node.endpoint.allRules].find((each) => each === tested),
      );
  }

  private doubtAboutDefault({ endpoint }: FlowNode, rule: Conditional): string | undefined {
    const isContested = !endpoint.defaultRule?.alwaysEnforce && endpoint.faultRules.some((each) => this.open.has(each));
    return isContested ? 'no FaultRule is chosen' : this.open.get(rule);
  }

  private addRoute(node: FlowNode, route: Conditional): void {
    const { name = '' } = node.endpoint.routeRules.find((each) => each === route) ?? {};
    const { next } = node;
    const target = next?.stage === 'target-request' ? next.endpoint : undefined;
    if (target && this.open.has(route)) this.open.set(target, `a route to ${endpointLabel(target)} is taken`);
    if (next?.kind === 'backend') this.routes.set(next, route);
    const note = target ? `to ${endpointLabel(target)}` : next?.kind === 'backend' ? undefined : 'to no backend';
    this.add(node, route, { kind: 'route', name, note });
  }

  private addBackend(node: FlowNode): void {
    const { endpoint } = node;
    const { text, roots } = endpoint.file;
    const route = endpoint.kind === 'proxy' ? this.routes.get(node) : undefined;
    const [address] = (route ? [route.element] : roots)
      .flatMap((element) => ADDRESSES.flatMap((path) => select({ element }, path)))
      .filter((node) => isFilled(text, node));
    const name = address ? withoutSecrets(endpoint.file, valueAt(text, address)) : '(no address in the bundle)';
    this.add(node, route ?? { owner: endpoint, element: address?.element }, { kind: 'backend', name });
  }

  private addHeading(node: FlowNode, part: FlowNode['part']): void {
    this.heading = { part, stage: node.stage };
    if (part)
      this.add({ ...node, choice: undefined, callers: [] }, part, {
        kind: 'flow',
        name: part.name,
        type: part.element.name,
      });
  }

  private addStep(run: StepRun): void {
    const { step, part, stage } = run;
    if (this.heading?.part !== part || this.heading?.stage !== stage) this.addHeading(run, part);
    const { policy } = step.reference;
    this.add(run, step, {
      kind: 'step',
      name: step.name?.value ?? '(no name)',
      type: policy?.type,
      note: this.noteOn(step),
    });
  }

  private noteOn(step: Step): string | undefined {
    const { policy } = step.reference;
    if (!policy) return 'the policy is not in the bundle';
    if (policy.enabled === false) return 'disabled';
    if (raisesWhenRun(step)) return 'raises a fault';
    if (policy.type !== 'FlowCallout') return undefined;
    const name = childText(policy, 'SharedFlowBundle') ?? '';
    return isOpaque(this.bundle, step) ? `the shared flow ${name} is not in this run` : `calls ${name}`;
  }

  private add(
    { stage, endpoint, choice, callers }: FlowNode,
    subject: Conditional | { owner: FlowFile; element?: XmlElement },
    what: Pick<TraceEvent, 'kind' | 'name' | 'type' | 'note'>,
  ): void {
    const { file } = subject.owner;
    const own = 'condition' in subject && what.kind !== 'fault' ? this.open.get(subject) : undefined;
    const around = [endpoint, choice, ...callers].flatMap((each) => (each && this.open.get(each)) ?? []);
    this.events.push({
      ...what,
      stage,
      endpoint: endpointLabel(endpoint),
      file: relativePath(this.cwd, file.path),
      line: linesOf(file).positionOf((subject.element ?? file.roots[0])?.start ?? 0).line,
      depth: callers.length,
      if: own === undefined ? around : [...around, own],
      hasOwnCondition: own !== undefined,
    });
  }
}

const ADDRESSES = [
  'URL|IntegrationEndpoint',
  'HTTPTargetConnection/URL',
  'HTTPTargetConnection/LoadBalancer/Server/@name',
  'LocalTargetConnection/APIProxy|Path',
];

/** The open part of a Condition, with each test in its author's words. */
function describe(open: Expression, owner: Conditional, isNested = false): string {
  if (open.kind === 'not') return `not (${describe(open.operand, owner)})`;
  if (open.kind !== 'and' && open.kind !== 'or') return owner.condition?.text.value.slice(open.start, open.end) ?? '';
  const joined = open.operands.map((operand) => describe(operand, owner, true)).join(` ${open.kind} `);
  return isNested ? `(${joined})` : joined;
}

// One request's way through a proxy, as plain data that outlives its trees.
import type { Visit } from '../analysis/flow/follow';
import { isStepRun, type FlowNode, type Stage, type StepRun } from '../analysis/flow/node';
import { isOpen, describeOpenTest, openVariablesOf } from '../analysis/flow/open-tests';
import { isFilled, select, valueAt } from '../analysis/structure/nodes';
import { endpointLabel } from '../bundle/endpoint';
import { lineOfElement } from '../bundle/files';
import type { Conditional, Endpoint, FlowFile } from '../bundle/model';
import { childText } from '../bundle/policy-lookup';
import { unique } from '../collections';
import { withoutSecrets } from '../findings/diagnostic';
import { relativePath } from '../sources/paths';
import { list } from '../text/words';
import { attributeOf, type XmlElement } from '../xml/tree';

/** A branch whose test is open. */
export interface Branch {
  condition: string;
  /** An earlier Flow, route or rule may be chosen instead. With no `condition`, that is all that is open. */
  rival?: string;
  variables: string[];
}

export interface TraceEvent {
  kind: 'flow' | 'step' | 'route' | 'backend' | 'fault' | 'answer' | 'unread';
  stage: Stage;
  /** Only in a chained proxy. */
  bundle?: string;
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
  note?: string;
  /** For the text form: the open branch that leads to its endpoint, those around it there, and its own. */
  layout: { section?: Branch; around: Branch[]; own?: Branch };
}

type Place = Pick<Conditional, 'owner'> & { element?: XmlElement };
type What = Pick<TraceEvent, 'kind' | 'name' | 'type' | 'note'>;

/** With `startsAtFault`, the first visit only says where the fault arose. */
export function traceEventsOf(cwd: string, visits: readonly Visit[], startsAtFault: boolean): TraceEvent[] {
  const writer = new TraceWriter(cwd, visits);
  for (const visit of visits.slice(startsAtFault ? 1 : 0)) writer.add(visit);
  return writer.events;
}

class TraceWriter {
  readonly events: TraceEvent[] = [];
  /** What is open about each Flow, rule and Step that was passed last, and about reaching each target. */
  private readonly open = new Map<Conditional | FlowFile, Branch | undefined>();
  /** The lists of Flows, routes or rules in which an open one was passed. */
  private readonly contested = new Set<XmlElement | undefined>();
  private stage: Stage | undefined;
  private heading: FlowNode['part'];

  constructor(
    private readonly cwd: string,
    private readonly visits: readonly Visit[],
  ) {}

  add(visit: Visit): void {
    const { node } = visit;
    if (node.stage !== this.stage) {
      this.contested.clear();
      [this.stage, this.heading] = [node.stage, undefined];
    }
    if (isStepRun(node)) this.addStep(visit, node);
    else if (node.kind === 'test' && visit.outcome !== false) this.addTest(visit);
    else if (node.kind === 'backend') this.addBackend(visit);
    else if (node.kind === 'fault') this.addFault(visit);
    else if (node.kind === 'include' || node.kind === 'flow-hook') {
      const note = node.kind === 'include' ? 'which may add Steps' : 'a flow hook';
      this.push(
        visit,
        { owner: node.endpoint },
        { kind: 'unread', name: withoutSecrets(node.endpoint.file, node.label ?? ''), note },
      );
    }
  }

  private addTest(visit: Visit): void {
    const { node } = visit;
    const { tested, next, endpoint } = node;
    const { file } = tested?.owner ?? endpoint;
    const condition = isOpen(visit) ? withoutSecrets(file, describeOpenTest(visit)) : '';
    const variables = openVariablesOf(visit).filter((name) => visit.unknowns?.includes(name));
    const branch = condition === '' ? undefined : { condition, variables };
    if (!tested) {
      this.addOwnBranch(visit, branch);
      return;
    }
    const { name: element, parent } = tested.element;
    const isChoice = element === 'Flow' || element === 'RouteRule' || element === 'FaultRule';
    if (isChoice && this.contested.has(parent))
      this.open.set(tested, { condition, variables: [], ...branch, rival: element });
    else if (element === 'DefaultFaultRule') this.open.set(tested, branch ?? this.branchToDefault(endpoint));
    else this.open.set(tested, branch);
    if (isChoice && branch) this.contested.add(parent);

    if (element === 'RouteRule') this.addRoute(visit, tested);
    // On the way back, a Flow with no Steps is not worth a line.
    else if (element !== 'Step' && (!node.stage.endsWith('response') || next?.choice === tested))
      this.addHeading(visit, tested);
  }

  private branchToDefault({ defaultRule, faultRules }: Endpoint): Branch | undefined {
    const isContested = !defaultRule?.alwaysEnforce && faultRules.some((each) => this.open.get(each));
    return isContested
      ? { condition: 'no FaultRule is chosen', variables: [] }
      : defaultRule && this.open.get(defaultRule);
  }

  /** A branch that Apigee or the build takes, and that no Condition of the bundle guards. */
  private addOwnBranch(visit: Visit, branch: Branch | undefined): void {
    const { next, expression, endpoint } = visit.node;
    const [reached] = next?.stage === 'error' ? [next.endpoint.defaultRule] : [next?.endpoint];
    const last = this.events.at(-1);
    if (expression && last) {
      const { file, line } = last;
      this.push(visit, { owner: endpoint }, { kind: 'answer', name: last.name, note: 'answers the request' }, branch);
      Object.assign(this.events.at(-1) ?? {}, { file, line, if: [...last.if, ...conditionsOf([branch])] });
      if (last.layout.own) this.events.at(-1)?.layout.around.push(last.layout.own);
    } else if (reached) this.open.set(reached, branch);
  }

  private addRoute(visit: Visit, route: Conditional): void {
    const { next } = visit.node;
    const target = next?.stage === 'target-request' ? next.endpoint : undefined;
    const branch = this.open.get(route);
    if (target)
      this.open.set(
        target,
        branch && { ...branch, rival: undefined, condition: `a route to ${endpointLabel(target)} is taken` },
      );
    let note = next?.kind === 'backend' ? undefined : 'to no backend';
    if (target) note = `to ${endpointLabel(target)}`;
    this.push(visit, route, { kind: 'route', name: nameOfPart(route), note }, branch);
  }

  private addBackend(visit: Visit): void {
    const { endpoint, label } = visit.node;
    const { file } = endpoint;
    const route =
      label === undefined ? undefined : this.visits.find(({ node }) => node.next === visit.node)?.node.tested;
    const address = file.roots
      .flatMap((element) => ADDRESSES.flatMap((path) => select({ element }, path)))
      .find((node) => isFilled(file.text, node));
    const name = withoutSecrets(file, label ?? (address ? valueAt(file.text, address) : '(no address in the bundle)'));
    this.push(
      visit,
      route ?? { owner: endpoint, element: address?.element },
      { kind: 'backend', name },
      route && this.open.get(route),
    );
  }

  private addFault(visit: Visit): void {
    const failures = this.visits.flatMap(({ node, failure }) => (node.onFault === visit.node ? (failure ?? []) : []));
    const [name = 'A fault', other] = unique(failures.flatMap(({ faults }) => faults.map((fault) => fault.name)));
    const steps = failures.flatMap(({ node }) => node?.step ?? []);
    let note = failures[0]?.node?.kind === 'backend' ? 'from the backend' : undefined;
    if (steps.length > 0) note = `raised by ${list(unique(steps.map((step) => step.name?.value ?? '')), 'or')}`;
    this.open.clear();
    this.push(visit, steps[0] ?? { owner: visit.node.endpoint }, {
      kind: 'fault',
      name: other ? 'A fault' : name,
      note,
    });
  }

  private addHeading(visit: Visit, part: Conditional): void {
    this.heading = visit.node.part ?? visit.node.next?.part;
    const node = { ...visit.node, choice: undefined, callers: [] };
    this.push(
      { ...visit, node },
      part,
      { kind: 'flow', name: nameOfPart(part), type: part.element.name },
      this.open.get(part),
    );
  }

  private addStep(visit: Visit, run: StepRun): void {
    const { step, part } = run;
    // The heading is as certain as its first test, though its first Step to run may not be.
    if (part && part !== this.heading)
      this.addHeading(this.visits.find(({ node }) => node.part === part && node.stage === run.stage) ?? visit, part);
    const what = {
      kind: 'step',
      name: step.name?.value ?? '(no name)',
      type: step.reference.policy?.type,
      note: noteOn(run),
    } as const;
    this.push(visit, step, what, this.open.get(step));
  }

  private push({ node, isCertain }: Visit, { owner: { file }, element }: Place, what: What, own?: Branch): void {
    const { stage, endpoint, choice, callers } = node;
    const section = this.open.get(endpoint);
    const around = [choice, ...callers].flatMap((each) => (each && this.open.get(each)) ?? []);
    const conditions = conditionsOf([section, ...around, own]);
    if (!isCertain && conditions.length === 0)
      conditions.push(stage === 'error' ? 'that fault is raised' : 'nothing above ends the request');
    this.events.push({
      ...what,
      stage,
      endpoint: endpointLabel(endpoint),
      file: relativePath(this.cwd, file.path),
      line: lineOfElement(file, element),
      depth: callers.length,
      if: conditions,
      layout: { section, around, own },
    });
  }
}

const ADDRESSES = [
  'HTTPTargetConnection/URL',
  'HTTPTargetConnection/LoadBalancer/Server/@name',
  'LocalTargetConnection/APIProxy|Path',
];

function conditionsOf(branches: readonly (Branch | undefined)[]): string[] {
  return branches.flatMap((branch) =>
    branch
      ? [branch.rival && `no ${branch.rival} above is chosen`, branch.condition].filter(Boolean).join(', and ')
      : [],
  );
}

function nameOfPart({ element }: Conditional): string {
  return attributeOf(element, 'name')?.value ?? '';
}

function noteOn(run: StepRun): string | undefined {
  const { policy } = run.step.reference;
  if (!policy) return 'the policy is not in the bundle';
  if (policy.enabled === false) return 'disabled';
  if (!run.next) return 'raises a fault';
  if (!run.sharedFlow) return undefined;
  const name = childText(policy, 'SharedFlowBundle') ?? '';
  return run.sharedFlow === 'absent' ? `the shared flow ${name} is not in this run` : `calls ${name}`;
}

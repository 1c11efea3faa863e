// The nodes of the graph of a request.
import type { Bundle, Conditional, Endpoint, FaultRule, Flow, Policy, Step } from '../../bundle/model';
import type { Expression } from '../../languages/condition/ast';
import type { Formula } from '../logic/formula';

/** In the order of a request that meets no fault, then `error`, which may follow any of those. */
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

/** Where in a bundle a request is. */
export interface FlowPosition {
  stage: Stage;
  endpoint: Endpoint;
  /** The Flow or fault rule whose Steps are running. */
  part: Flow | FaultRule | undefined;
  /** The same, if it had to be chosen. */
  choice: Flow | FaultRule | undefined;
  /** The Steps of the FlowCallouts that lead here, outermost first. */
  callers: readonly Step[];
}

/** A point in the handling of a request. The Steps of a target or shared flow have one for each way in. */
export interface FlowNode extends FlowPosition {
  /** A test goes on to `next` where its guard holds, and else to `otherwise`. A fault starts the error flow. */
  kind: 'start' | 'test' | 'step' | 'backend' | 'no-route' | 'fault' | 'end' | 'include' | 'flow-hook';
  /** Every edge leads to a lower rank. */
  rank: number;
  step: Step | undefined;
  /** The shared flow that a FlowCallout calls. */
  sharedFlow: Bundle | 'absent' | undefined;
  /** The Step, Flow, route or rule that a test decides on. Apigee's own branches have none. */
  tested: Conditional | undefined;
  guard: Formula;
  /** The condition that the guard stands for, where that can be read. */
  expression: Expression | undefined;
  /** For people: what one of Apigee's own branches rests on, what an include or flow hook is, or where a route leads. */
  label: string | undefined;
  /** Undefined after a node that is sure to fail, such as a RaiseFault. */
  next: FlowNode | undefined;
  otherwise: FlowNode | undefined;
  onFault: FlowNode | undefined;
}

export interface StepRun extends FlowNode {
  step: Step;
}

export function isStepRun(node: FlowNode): node is StepRun {
  return node.step !== undefined;
}

export function successorsOf({ next, otherwise, onFault }: FlowNode): FlowNode[] {
  return [next, otherwise, onFault].filter((each) => each !== undefined);
}

/** The requests that enter by one ProxyEndpoint. A target that stands alone is an entry point too. */
export interface EntryPoint {
  endpoint: Endpoint;
  /** In running order, from the start to the end. */
  nodes: FlowNode[];
  start: FlowNode;
}

export function isRequestStage({ stage }: FlowPosition): boolean {
  return stage.endsWith('-request');
}

/** The Step of the endpoint that leads here, itself or through FlowCallouts. */
export function outerStepOf({ callers, step }: StepRun): Step {
  return callers[0] ?? step;
}

/** A RaiseFault that ends the flow it stands in. */
export function isRaise(node: FlowNode): node is StepRun {
  return isStepRun(node) && !node.next;
}

/** Whether Steps that we cannot see may run here. */
export function hidesSteps({ kind, step, sharedFlow }: FlowNode): boolean {
  return kind === 'include' || sharedFlow === 'absent' || (step !== undefined && !step.reference.policy);
}

/** The FlowCallouts on the way and the Step itself, where a Condition or the build may keep them from running. */
export function conditionsAround({ callers, step }: StepRun): Step[] {
  return [...callers, step].filter(({ condition, uncertain }) => condition !== undefined || uncertain);
}

export function policyOf({ step }: FlowNode): Policy | undefined {
  return step?.reference.policy;
}

/** The rank of the node that runs last. */
export function lowestRank(nodes: readonly FlowNode[]): number {
  return nodes.reduce((lowest, { rank }) => Math.min(lowest, rank), Infinity);
}

// The nodes of the graph of a call.
import type { Conditional, Endpoint, FaultRule, Flow, Step } from '../../bundle/model';
import type { Formula } from '../logic/formula';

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

/** Where in a bundle a call is. */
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

/** A point in the handling of a call. The Steps of a target or shared flow have one for each way in. */
export interface FlowNode extends FlowPosition {
  /** A test goes on to `next` where its guard holds, and else to `otherwise`. A fault starts the error flow. */
  kind: 'start' | 'test' | 'step' | 'backend' | 'no-route' | 'fault' | 'end';
  /** Every edge leads to a lower rank. */
  rank: number;
  step: Step | undefined;
  /** The Step, Flow, route or rule that a test decides on. */
  tested: Conditional | undefined;
  guard: Formula;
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

/** The calls that enter by one ProxyEndpoint. A target that stands alone is an entry point too. */
export interface EntryPoint {
  endpoint: Endpoint;
  /** In running order, from the start to the end. */
  nodes: FlowNode[];
  start: FlowNode;
}

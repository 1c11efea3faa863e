// Arranges what was read from an endpoint's file into the parts that Apigee runs.
import { MappedText, textOf } from '../xml/text';
import { childOf } from '../xml/tree';
import type { Conditional, Endpoint, FaultRule, Flow, FlowFile, RouteRule, Step } from './model';

export interface EndpointParts {
  flows: Flow[];
  routeRules: RouteRule[];
}

export function arrangeEndpoint(
  flowFile: FlowFile,
  kind: Endpoint['kind'],
  { flows, routeRules }: EndpointParts,
): Endpoint {
  const [root] = flowFile.file.roots;
  const isInRoot = ({ element }: Conditional): boolean => element.parent === root;
  const isInList = (listName: string, { element: { parent } }: Conditional): boolean =>
    parent?.name === listName && parent.parent === root && !parent.isOverridden;
  const named = <T extends Conditional>(parts: T[], name: string): T[] =>
    parts.filter(({ element }) => element.name === name);
  // Of a repeated flow Apigee keeps the last.
  const single = (name: string): Flow | undefined => named(flows, name).findLast(isInRoot);

  return Object.assign(flowFile, {
    kind,
    preFlow: single('PreFlow'),
    flows: named(flows, 'Flow').filter((flow) => isInList('Flows', flow)),
    postFlow: single('PostFlow'),
    routeRules: routeRules.filter(isInRoot),
    faultRules: named(flowFile.allRules, 'FaultRule').filter((rule) => isInList('FaultRules', rule)),
    defaultRule: named(flowFile.allRules, 'DefaultFaultRule').findLast(isInRoot),
    eventFlow: single('EventFlow'),
    postClientFlow: single('PostClientFlow'),
  });
}

export function isEndpoint(flowFile: FlowFile): flowFile is Endpoint {
  return flowFile.kind === 'proxy' || flowFile.kind === 'target';
}

export function endpointLabel({ kind, name }: FlowFile): string {
  return `${kind === 'proxy' ? 'proxies' : 'targets'}/${name}`;
}

export function routesTo({ routeRules }: Endpoint, { name }: Endpoint): boolean {
  return routeRules.some(({ target }) => target?.value === name);
}

/** Apigee tries a ProxyEndpoint's rules from last to first, and a TargetEndpoint's from first to last. */
export function inEvaluationOrder({ kind, faultRules }: Endpoint): FaultRule[] {
  return kind === 'proxy' ? faultRules.toReversed() : faultRules;
}

/** Whether the Step's policy is a RaiseFault that is sure to leave the flow. */
export function raisesWhenRun({ reference: { policy } }: Step): boolean {
  return policy?.type === 'RaiseFault' && policy.enabled === true && policy.continueOnError === false;
}

export function basePathOf({ file }: Endpoint): MappedText | undefined {
  const [root] = file.roots;
  const connection = root && childOf(root, 'HTTPProxyConnection');
  const element = connection && childOf(connection, 'BasePath');
  return element && textOf(file.text, element);
}

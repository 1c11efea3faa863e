// A bundle's Steps in running order, as plain data that outlives its trees.
import { proxyEntryPointsOf } from '../analysis/access/cells';
import { mapFaults, type EndpointMap } from '../analysis/faults/fault-map';
import { endpointLabel, inEvaluationOrder } from '../bundle/endpoint';
import { linesOf } from '../bundle/files';
import type { Bundle, Conditional, Endpoint, Flow, Step } from '../bundle/model';
import { conditionWithoutSecrets } from '../findings/diagnostic';
import { routeTablesOf, type RouteTable } from './routes';

/** Lines of a file; a finding that starts in them belongs to the part. */
export interface LineSpan {
  first: number;
  last: number;
}

export interface StepOutline extends LineSpan {
  name: string;
  type: string | undefined;
  condition: string | undefined;
  /** The absolute path of its policy's file. */
  policyPath: string | undefined;
}

export interface PartOutline extends LineSpan {
  title: string;
  condition: string | undefined;
  steps: StepOutline[];
}

export interface FlowFileOutline {
  label: string;
  path: string;
  lanes: { title: string; parts: PartOutline[] }[];
  faults: EndpointMap | undefined;
  routes?: RouteTable;
}

export interface BundleOutline {
  root: string;
  flowFiles: FlowFileOutline[];
}

export function outlineBundle(bundle: Bundle): BundleOutline {
  const maps = mapFaults(bundle);
  const tables = routeTablesOf(bundle.root ?? '', bundle);
  const proxies = proxyEntryPointsOf(bundle).map(({ endpoint }) => endpoint);
  const endpoints = bundle.endpoints.map((endpoint, index) => ({
    label: endpointLabel(endpoint),
    path: endpoint.file.path,
    lanes: lanesOf(endpoint),
    faults: maps[index],
    routes: tables[proxies.indexOf(endpoint)],
  }));
  const sharedFlows = bundle.flowFiles
    .filter(({ kind }) => kind === 'shared-flow')
    .map(({ name, file, steps }) => ({
      label: `sharedflows/${name}`,
      path: file.path,
      lanes: [
        {
          title: 'Steps',
          parts: [{ title: name, condition: undefined, first: 0, last: 0, steps: steps.map(outlineStep) }],
        },
      ],
      faults: undefined,
    }));
  return { root: bundle.root ?? '', flowFiles: [...endpoints, ...sharedFlows] };
}

function lanesOf(endpoint: Endpoint): FlowFileOutline['lanes'] {
  const { preFlow, flows, postFlow, routeRules, eventFlow, postClientFlow, defaultRule } = endpoint;
  const side = (which: 'request' | 'response', parts: (Flow | undefined)[]): PartOutline[] =>
    parts.flatMap((flow) =>
      flow && (flow[which].length > 0 || (which === 'request' && flows.includes(flow)))
        ? outlinePart(flow, flow[which])
        : [],
    );
  const routes = routeRules.map((rule) => {
    const part = outlinePart(rule, []);
    return {
      ...part,
      title: `${part.title} → ${(rule.target ?? rule.integration)?.value ?? (rule.url ? 'a URL' : 'no backend')}`,
    };
  });
  const tried = [...inEvaluationOrder(endpoint), ...(defaultRule ? [defaultRule] : [])];
  return [
    { title: 'Request', parts: [...side('request', [preFlow, ...flows, postFlow]), ...routes] },
    { title: 'Response', parts: side('response', [preFlow, ...flows, postFlow, eventFlow, postClientFlow]) },
    { title: 'On a fault, in the order tried', parts: tried.map((rule) => outlinePart(rule, rule.steps)) },
  ].filter(({ parts }) => parts.length > 0);
}

function outlinePart(part: Conditional & { name: string }, steps: readonly Step[]): PartOutline {
  const kind = part.element.name;
  const isChoice = kind === 'Flow' || kind === 'RouteRule' || kind === 'FaultRule';
  return { ...placeOf(part), title: isChoice ? `${kind} ${part.name}` : kind, steps: steps.map(outlineStep) };
}

function outlineStep(step: Step): StepOutline {
  const { policy } = step.reference;
  return { ...placeOf(step), name: step.name?.value ?? '(no name)', type: policy?.type, policyPath: policy?.file.path };
}

function placeOf({ owner: { file }, element, condition }: Conditional): LineSpan & { condition: string | undefined } {
  const lines = linesOf(file);
  const written = condition && conditionWithoutSecrets(condition);
  return {
    first: lines.positionOf(element.start).line,
    last: lines.positionOf(element.end).line,
    condition: written || undefined,
  };
}

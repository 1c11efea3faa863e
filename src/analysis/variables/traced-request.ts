// The visits that `trace` shows for one request.
import { platformFaults, raisersOf } from '../../apigee/faults';
import type { Bundle } from '../../bundle/model';
import type { Value } from '../../languages/condition/evaluate';
import { type Failure, successCodesOf } from '../flow/failures';
import { follow, type RequestFacts, type Values, type Walk } from '../flow/follow';
import type { EntryPoint, FlowNode } from '../flow/node';
import type { HttpRequest } from '../flow/requests';
import { factsOfRequest } from './known-values';

export interface TraceOptions {
  /** What the user says that variables hold throughout. */
  pinned: Values;
  /** The name of a fault to start from. */
  fault?: string;
}

export function walkOfRequest(
  bundle: Bundle,
  entryPoint: EntryPoint,
  request: HttpRequest,
  { pinned, fault }: TraceOptions,
): Walk {
  const known = factsOfRequest(bundle, request);
  const facts: RequestFacts = {
    ...known,
    pinned: (name, node) => pinned.get(name) ?? known.pinned?.(name, node),
    fails: (node) => failureByStatus(node, pinned.get('response.status.code')?.[0]),
  };
  const walk = follow(entryPoint, facts);
  if (fault !== undefined) return walkOfFault(entryPoint, facts, walk, fault);
  // Fault handling is shown only when every way leads to it.
  const isAnswered = walk.visits.some(
    ({ node, exits }) =>
      node.stage !== 'error' && node.stage !== 'post-client' && exits.some(({ to }) => to.stage === 'post-client'),
  );
  return isAnswered ? { ...walk, visits: walk.visits.filter(({ node }) => node.stage !== 'error') } : walk;
}

function failureByStatus(node: FlowNode, status: Value | undefined): Failure | undefined {
  if (
    node.kind !== 'backend' ||
    typeof status !== 'string' ||
    successCodesOf(node.endpoint)?.includes(status) !== false
  )
    return undefined;
  return { node, faults: platformFaults.filter(({ passesReply }) => passesReply) };
}

/** The fault comes from the backend if it is a target's; else from the first Step that can raise it; else from the start. */
function walkOfFault(entryPoint: EntryPoint, facts: RequestFacts, { visits }: Walk, name: string): Walk {
  const sources = raisersOf(name);
  const nodes = visits.map(({ node }) => node).filter(({ onFault }) => onFault?.kind === 'fault');
  const isOfTarget = sources.some(({ type, fault }) => type === undefined && fault.endpoint === 'target');
  const raiser =
    nodes.find(({ kind }) => isOfTarget && kind === 'backend') ??
    nodes.find(({ step }) => sources.some(({ type }) => type !== undefined && type === step?.reference.policy?.type)) ??
    entryPoint.start;
  const source = sources.find(({ type }) => type === raiser.step?.reference.policy?.type);
  const failure = { node: raiser, faults: [source?.fault ?? { name }] };
  const failing = follow(entryPoint, { ...facts, fails: (node) => (node === raiser ? failure : undefined) })
    .visits.filter(({ node }) => node === raiser)
    .map((visit) => ({ ...visit, isCertain: true, exits: visit.exits.filter(({ to }) => to.kind === 'fault') }));
  const handling = follow(entryPoint, facts, failing);
  return { ...handling, visits: [...failing, ...handling.visits] };
}

// The values that are known as one request passes through a bundle.
import { builtInNamed } from '../../apigee/built-in-variables';
import { FAULT_NAME } from '../../apigee/failure-variables';
import type { Bundle, Policy } from '../../bundle/model';
import { memoizeByObject, memoizeByText } from '../../collections';
import type { Lookup } from '../../languages/condition/evaluate';
import { hasPlaceholder } from '../../text/placeholders';
import { attributeOf } from '../../xml/tree';
import { successCodesOf } from '../flow/failures';
import type { RequestFacts, Changes, Values } from '../flow/follow';
import type { FlowNode } from '../flow/node';
import { type HttpRequest, variablesOfRequest } from '../flow/requests';
import { variableKey } from '../logic/formula';
import { select, valueAt, isFilled } from '../structure/nodes';
import { changesIn } from './effects';
import { valueAfterFailure, valueWithoutFailure, isFaultVariable } from './fault-values';
import { allWritersOf } from './reaching';
import { isUsedOutside } from './scope';

/** All that can be told of such requests, if no policy fails. */
export function factsOfRequest(bundle: Bundle, request: HttpRequest): RequestFacts {
  const ofRequest = variablesOfRequest(request);
  const ofBundle = initialValuesIn(bundle);
  return {
    lookUp: (name) => ofRequest(name) ?? ofBundle(name),
    changes: changesWithoutFailures(bundle),
    pinned: (name, node) => parameterAt(bundle, node, name),
    assigns: assignedBy,
    afterFailure: valueAfterFailure,
  };
}

/** A variable that the bundle sets is unset until then. One that nothing here sets may come from a flow hook. */
const initialValuesIn = memoizeByObject((bundle: Bundle): Lookup =>
  memoizeByText((name) => {
    if (name === FAULT_NAME) return [null];
    const isOwn = !builtInNamed(name) && !isUsedOutside(bundle, name) && allWritersOf(bundle, name).length > 0;
    return valueWithoutFailure(bundle, name) ?? (isOwn ? [null] : undefined);
  }),
);

/** A FlowCallout's literal Parameter holds within its shared flow, unless another kind of policy sets that name. */
function parameterAt(bundle: Bundle, { callers }: FlowNode, name: string): ReturnType<Lookup> {
  const value = callers
    .map(({ reference: { policy } }) => policy && parametersOf(policy))
    .findLast((each) => each?.has(name))
    ?.get(name);
  return value !== undefined && allWritersOf(bundle, name).every(({ type }) => type === 'FlowCallout')
    ? [value]
    : undefined;
}

const parametersOf = memoizeByObject(
  (callout: Policy) =>
    new Map(
      select(callout, 'Parameters/Parameter').map((node) => {
        const [name = '', value, ref] = ['name', 'value', 'ref'].map((each) => attributeOf(node.element, each)?.value);
        const text = value ?? valueAt(callout.file.text, node);
        return [name, ref || text === '' || text.includes('{') || hasPlaceholder(text) ? undefined : text];
      }),
    ),
);

/** A walk says which nodes fail, so the fault variables change only with those. */
const changesWithoutFailures = memoizeByObject((bundle: Bundle): Changes => {
  const changes = changesIn(bundle);
  const isSettled = memoizeByText((name) => valueWithoutFailure(bundle, name) !== undefined);
  return (node, name) => {
    if (node.kind === 'fault') return !isFaultVariable(name) && changes(node, name);
    return !isSettled(name) && changes(node, name);
  };
});

function assignedBy({ kind, step, endpoint }: FlowNode): Values | undefined {
  const statuses = kind === 'backend' ? successCodesOf(endpoint) : undefined;
  if (statuses) return new Map([['response.status.code', statuses]]);
  const policy = step?.reference.policy;
  return policy?.enabled ? literalsOf(policy) : undefined;
}

/** What each AssignVariable with a Value alone sets. */
const literalsOf = memoizeByObject(({ file, element }: Policy): Values => {
  const literals = new Map<string, string[]>();
  for (const node of ['AssignVariable', 'FaultResponse/AssignVariable'].flatMap((path) => select({ element }, path))) {
    const [name = '', value] = ['Name', 'Value'].map(
      (part) => select(node, part).map((each) => valueAt(file.text, each))[0],
    );
    const isComputed = select(node, 'Ref|Template|PropertySetRef|ResourceURL').some((each) =>
      isFilled(file.text, each),
    );
    if (!value || isComputed || hasPlaceholder(value)) literals.delete(variableKey(name));
    else literals.set(variableKey(name), [value]);
  }
  return literals;
});

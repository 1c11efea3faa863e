// The values that are known as one request passes through a bundle.
import type { Bundle, Policy } from '../../bundle/model';
import { memoizeByObject, memoizeByText } from '../../collections';
import type { Lookup } from '../../languages/condition/evaluate';
import { hasPlaceholder } from '../../text/placeholders';
import type { RequestFacts, Changes, Values } from '../flow/follow';
import type { FlowNode } from '../flow/node';
import { type HttpRequest, variablesOfRequest } from '../flow/requests';
import { variableKey } from '../logic/formula';
import { select, valueAt, isFilled } from '../structure/nodes';
import { changesIn } from './effects';
import { valueAfterFailure, valueWithoutFailure, isFaultVariable } from './fault-values';

/** All that can be told of such requests, if no policy fails. */
export function factsOfRequest(bundle: Bundle, request: HttpRequest): RequestFacts {
  const ofRequest = variablesOfRequest(request);
  const ofBundle = initialValuesIn(bundle);
  return {
    lookUp: (name) => ofRequest(name) ?? ofBundle(name),
    changes: changesWithoutFailures(bundle),
    assigns: assignedBy,
    afterFailure: valueAfterFailure,
  };
}

const initialValuesIn = memoizeByObject((bundle: Bundle): Lookup =>
  memoizeByText((name) => valueWithoutFailure(bundle, name)),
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

function assignedBy({ step }: FlowNode): Values | undefined {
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

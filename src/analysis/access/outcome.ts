// Whether something looks at how a check went.
import type { Bundle, Policy } from '../../bundle/model';
import { groupBy, memoize, memoizeByObject } from '../../collections';
import { variablesIn } from '../../languages/condition/ast';
import { isInside } from '../../xml/tree';
import { policiesAround } from '../flow/failures';
import type { FlowNode } from '../flow/node';
import { select, valueAt } from '../structure/nodes';
import type { VariableRead } from '../variables/accesses';
import { variableScopeOf } from '../variables/scope';
import { failsWhenUnset } from '../variables/timing';

/** Whether the node is a test of the check's outcome, or a Step that may end the request by it. */
export function looksAtOutcome(bundle: Bundle, { expression, step }: FlowNode, check: FlowNode): boolean {
  const showsOutcome = (name: string): boolean =>
    policiesAround(check).some((policy) => outcomeVariablesOf(bundle)(policy)(name));
  if (expression) return variablesIn(expression).some(({ name }) => showsOutcome(name));
  // To read an output, as a Quota or a header does, is not to test it.
  const reads = (step && readsByPolicy(bundle).get(step.reference.policy)) ?? [];
  return reads.some(
    (read) => showsOutcome(read.name) && (read.via === 'script' || read.via === 'condition' || failsWhenUnset(read)),
  );
}

const readsByPolicy = memoizeByObject((bundle: Bundle) =>
  groupBy(
    variableScopeOf(bundle).reads.filter(({ policy }) => policy),
    ({ policy }) => policy,
  ),
);

/** The policy's own variables, those of any fault, and copies of either. */
const outcomeVariablesOf = memoizeByObject((bundle: Bundle) =>
  memoize((policy: Policy) => {
    const scope = variableScopeOf(bundle);
    const isOwn = (name: string): boolean =>
      name.includes(`.${policy.name}.`) ||
      /^(?:fault\.|error\.|is\.error$|\w+\.failed$)/.test(name) ||
      scope.implicitWritersOf(name).includes(policy);
    const copies = new Set(scope.reads.filter(({ name }) => isOwn(name)).flatMap(copiesOf));
    return (name: string): boolean => copies.has(name) || isOwn(name);
  }),
);

function copiesOf({ text }: VariableRead): string[] {
  return text && isInside(text.element, 'AssignVariable')
    ? select(text, '../Name').map((node) => valueAt(text.file.text, node))
    : [];
}

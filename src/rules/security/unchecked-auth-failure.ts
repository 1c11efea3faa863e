import { flowGraphOf } from '../../analysis/flow/graph';
import type { StepRun } from '../../analysis/flow/node';
import { mayRunBefore, runsOfPolicy } from '../../analysis/flow/order';
import { checksCredentials } from '../../analysis/credentials';
import { continuesBySetting } from '../../analysis/faults/policy-failure';
import { select, valueAt } from '../../analysis/structure/nodes';
import type { VariableRead } from '../../analysis/variables/accesses';
import { failsWhenUnset, flowNodesOf } from '../../analysis/variables/timing';
import { seesWholeProxy, variableScopeOf } from '../../analysis/variables/scope';
import { failedVariablesOf } from '../../apigee/faults';
import type { Bundle, Policy } from '../../bundle/model';
import { calledSharedFlow, childText } from '../../bundle/policy-lookup';
import { quote } from '../../text/words';
import { attributeOf, isInside, nameRange } from '../../xml/tree';
import { policy, preFlow, proxy, step } from '../examples';
import type { Example, Rule } from '../rule';

const example = (...more: string[]): Example => ({
  ...policy('VerifyAPIKey', 'Verify-Key', ' continueOnError="true"'),
  ...(more.length > 0 ? policy('RaiseFault', 'Deny') : {}),
  ...proxy(preFlow(step('Verify-Key'), ...more)),
});

export const uncheckedAuthFailure: Rule = {
  id: 'unchecked-auth-failure',
  defaultLevel: 'warning',
  needsSharedFlows: true,
  docs: {
    summary: 'A key, token or JWT check whose failure nobody looks at.',
    why: 'With continueOnError, or an OAuthV2 policy that has GenerateErrorResponse without GenerateResponse, a failed check does not stop the call. Unless a later Condition or script tests the outcome, the call goes on unauthenticated.',
    wrong: example(),
    right: example(step('Deny', 'oauthV2.Verify-Key.failed = true')),
  },
  check({ bundle, report }) {
    for (const check of bundle.policies.filter(goesOnAfterFailing)) {
      const runs = runsOfPolicy(bundle, check).filter(({ stage }) => stage.endsWith('-request'));
      if (runs.length === 0 || !seesWholeProxy(bundle) || isOutcomeTested(bundle, check, runs)) continue;
      const { file, element: root, name, type } = check;
      const setting = check.continueOnError ? attributeOf(root, 'continueOnError') : undefined;
      const [flag = 'its .failed variable'] = failedVariablesOf(type, name).toSorted((a, b) => b.length - a.length);
      report({
        file,
        range: setting ?? nameRange(root),
        message: `When ${quote(name)} fails the call goes on, and no later Condition or script tests for that, so it goes on unauthenticated. ${setting ? 'Remove continueOnError, or follow' : 'Follow'} it with a RaiseFault on ${flag} = true.`,
      });
    }
  },
};

function goesOnAfterFailing(check: Policy): boolean {
  if (!checksCredentials(check)) return false;
  return (
    check.continueOnError === true ||
    (check.continueOnError === false &&
      continuesBySetting(check) &&
      /^(?:Generate|Refresh)/.test(childText(check, 'Operation') ?? ''))
  );
}

function isOutcomeTested(bundle: Bundle, check: Policy, runs: readonly StepRun[]): boolean {
  const scope = variableScopeOf(bundle);
  const callsUnseen = ({ step: { reference } }: StepRun): boolean =>
    reference.policy?.type === 'FlowCallout' && !calledSharedFlow(bundle, reference.policy);
  if (mayRunBefore(runs, flowGraphOf(bundle).runs.filter(callsUnseen))) return true;
  const showsOutcome = (name: string): boolean =>
    name.includes(`.${check.name}.`) ||
    /^(?:fault\.|error\.|is\.error$|\w+\.failed$)/.test(name) ||
    scope.implicitWritersOf(name).includes(check);
  const isLater = (read: VariableRead): boolean =>
    mayRunBefore(
      runs,
      flowNodesOf(bundle, read).filter(({ stage }) => stage !== 'error' && stage !== 'post-client'),
    );
  const decides = (read: VariableRead): boolean =>
    read.via === 'condition' || read.via === 'script' || failsWhenUnset(read);
  const copiesOf = ({ text }: VariableRead): string[] =>
    text && isInside(text.element, 'AssignVariable')
      ? select(text, '../Name').map((node) => valueAt(text.file.text, node))
      : [];
  // To read an output, as a Quota or a header does, is not to test it. A copy counts once it is tested.
  const outcomes = scope.reads.filter((read) => showsOutcome(read.name) && isLater(read));
  const copies = new Set(outcomes.flatMap(copiesOf));
  return outcomes.some(decides) || scope.reads.some((read) => copies.has(read.name) && decides(read) && isLater(read));
}

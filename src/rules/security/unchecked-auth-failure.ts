import { proxyEntryPointsOf, judgeCells, TOO_COMPLEX } from '../../analysis/access/cells';
import { looksAtOutcome } from '../../analysis/access/outcome';
import { checksCredentials } from '../../analysis/credentials';
import { mutedBy, continuesBySetting } from '../../analysis/flow/failures';
import {
  hidesSteps,
  isStepRun,
  outerStepOf,
  type EntryPoint,
  type FlowNode,
  type StepRun,
} from '../../analysis/flow/node';
import { mayRunBefore } from '../../analysis/flow/order';
import { failedVariablesOf } from '../../apigee/faults';
import type { Bundle } from '../../bundle/model';
import { scopeOf } from '../../bundle/policy-lookup';
import { unique } from '../../collections';
import { quote } from '../../text/words';
import { attributeOf, nameRange } from '../../xml/tree';
import { policy, preFlow, proxy, routeTo, step, target } from '../examples';
import { seePolicy, type Example, type Report, type Rule } from '../rule';

const example = (...more: string[]): Example => ({
  ...policy('VerifyAPIKey', 'Verify-Key', ' continueOnError="true"'),
  ...(more.length > 0 ? policy('RaiseFault', 'Deny') : {}),
  ...target('orders'),
  ...proxy(preFlow(step('Verify-Key'), ...more), routeTo('orders')),
});

export const uncheckedAuthFailure: Rule = {
  id: 'unchecked-auth-failure',
  defaultLevel: 'warning',
  category: 'security',
  needsSharedFlows: true,
  docs: {
    summary: 'A key, token or JWT check whose failure nobody looks at.',
    why: 'With continueOnError, on the check or on a FlowCallout round it, or an OAuthV2 policy that has GenerateErrorResponse without GenerateResponse, a failed check does not stop the request. Unless a later Condition or script on its way tests the outcome, the request goes on unauthenticated.',
    wrong: example(),
    right: example(step('Deny', 'oauthV2.Verify-Key.failed = true')),
  },
  check({ bundle, report, skip }) {
    if (!scopeOf(bundle).policies.some(checksCredentials)) return;
    for (const entryPoint of proxyEntryPointsOf(bundle)) {
      const lenient = entryPoint.nodes.filter(isStepRun).filter(goesOnAfterFailing);
      if (!lenient.some((run) => mayGoUntested(bundle, entryPoint, run))) continue;
      const cells = judgeCells({ bundle, entryPoint, isCheck: checksCredentials });
      if (!cells) skip(entryPoint.endpoint.file, TOO_COMPLEX);
      const found = (cells ?? []).flatMap(({ access }) =>
        access.ends[0]?.kind === 'backend' || access.ends[0]?.kind === 'end' ? access.untested : [],
      );
      for (const run of unique(found).filter(goesOnAfterFailing)) describe(bundle, run).forEach(report);
    }
  },
};

function goesOnAfterFailing(run: StepRun): boolean {
  const { policy: check } = run.step.reference;
  if (!check || check.enabled === false || !checksCredentials(check)) return false;
  return mutedBy(run) !== undefined || continuesBySetting(check);
}

/** Most such checks are followed by a test on every way, which the edges alone show. */
function mayGoUntested(bundle: Bundle, { nodes }: EntryPoint, check: StepRun): boolean {
  const ends = nodes.filter(({ kind }) => kind === 'backend' || kind === 'end');
  const isInTheWay = (node: FlowNode): boolean =>
    node.stage === 'error' || hidesSteps(node) || looksAtOutcome(bundle, node, check);
  return mayRunBefore([check], ends, { has: isInTheWay });
}

function describe(bundle: Bundle, run: StepRun): Report[] {
  const { policy: check } = run.step.reference;
  if (!check) return [];
  const cause = mutedBy(run) ?? check;
  const setting = cause.continueOnError ? attributeOf(cause.element, 'continueOnError') : undefined;
  const [flag = 'its .failed variable'] = failedVariablesOf(check.type, check.name).toSorted(
    (a, b) => b.length - a.length,
  );
  const advice = `${setting ? 'Remove continueOnError, or follow' : 'Follow'} it with a RaiseFault on ${flag} = true.`;
  const message = `When ${quote(check.name)} fails the request goes on, and no later Condition or script on its way tests for that, so it goes on unauthenticated. ${advice}`;
  if (bundle.policies.includes(cause))
    return [{ file: cause.file, range: setting ?? nameRange(cause.element), message }];
  const { owner, name, element } = outerStepOf(run);
  return [{ file: owner.file, range: name?.sourceRange() ?? element, message, related: seePolicy(cause) }];
}

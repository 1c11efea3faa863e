import { ruleLabel } from '../../analysis/faults/rule-label';
import { flowGraphOf } from '../../analysis/flow/graph';
import { outerStepOf, isRaise, conditionsAround, type StepRun } from '../../analysis/flow/node';
import { mayRunBefore, nodesIn } from '../../analysis/flow/order';
import { valueRangeOf } from '../../analysis/structure/nodes';
import { statusSetBy } from '../../analysis/variables/message-edits';
import type { Bundle, FaultRule, Step } from '../../bundle/model';
import { quote } from '../../text/words';
import { element, faultRules, policyWith, proxyWithRules, step } from '../examples';
import type { Example, Rule } from '../rule';

const messages = {
  overwritten: (name: string, status: string, rule: FaultRule, earlier: string): string =>
    `With AlwaysEnforce this Step also runs after FaultRule ${ruleLabel(rule)}, so ${quote(name)} replaces that rule's status ${earlier} with ${status}. Remove AlwaysEnforce, or give this Step a Condition that leaves handled faults out.`,
  earlier: 'The status that is lost.',
};

const reply = (name: string, status: number): Example =>
  policyWith('AssignMessage', name, `<Set><StatusCode>${status}</StatusCode></Set>`);
const example = (...more: string[]): Example => ({
  ...proxyWithRules(
    `${faultRules({ key: 'fault.name = "InvalidApiKey"' })}\n${element('DefaultFaultRule', ...more, step('Send-500'))}`,
  ),
  ...reply('Send-Error', 401),
  ...reply('Send-500', 500),
});

export const overwrittenFaultReply: Rule = {
  id: 'overwritten-fault-reply',
  defaultLevel: 'warning',
  category: 'behaviour',
  needsSharedFlows: true,
  docs: {
    summary: 'An always-enforced default rule that replaces the status which a FaultRule set.',
    why: 'With AlwaysEnforce the DefaultFaultRule runs after the FaultRule, and the last status wins. A default rule that takes its status from a variable is left alone.',
    wrong: example('<AlwaysEnforce>true</AlwaysEnforce>'),
    right: example(),
  },
  check({ bundle, report }) {
    if (!bundle.endpoints.some(({ defaultRule }) => defaultRule?.alwaysEnforce)) return;
    const setters = flowGraphOf(bundle).runs.flatMap((run) => {
      const { policy } = run.step.reference;
      const set = run.stage === 'error' && policy?.enabled ? statusSetBy(policy) : undefined;
      return policy && set ? { run, policy, ...set } : [];
    });
    const reported = new Set<Step>();
    for (const last of setters) {
      const { endpoint, choice } = last.run;
      const outer = outerStepOf(last.run);
      const isSure = conditionsAround(last.run).length === 0;
      if (choice !== endpoint.defaultRule || !endpoint.defaultRule?.alwaysEnforce || !isSure || reported.has(outer))
        continue;
      // Steps after it may put the status right again.
      if (setters.some(({ run }) => run.choice === choice && mayRunBefore([last.run], [run]))) continue;
      const lost = setters.find(
        ({ run, status }) =>
          run.choice?.element.name === 'FaultRule' &&
          status !== last.status &&
          endsPlainly(bundle, run) &&
          mayRunBefore([run], [last.run]),
      );
      const rule = lost?.run.endpoint.faultRules.find((each) => each === lost.run.choice);
      if (!lost || !rule || !outer.name) continue;
      reported.add(outer);
      report({
        file: outer.owner.file,
        range: outer.name.sourceRange(),
        message: messages.overwritten(last.policy.name, last.status, rule, lost.status),
        related: [
          { file: lost.policy.file, range: valueRangeOf(lost.policy.file.text, lost.node), message: messages.earlier },
        ],
      });
    }
  },
};

/** A RaiseFault in the rule skips the default rule. */
function endsPlainly(bundle: Bundle, { choice, endpoint }: StepRun): boolean {
  return !nodesIn(bundle, endpoint).some((node) => node.choice === choice && isRaise(node));
}

import { ruleLabel } from '../../analysis/faults/rule-label';
import { shadowedRules } from '../../analysis/faults/shadowing';
import type { Endpoint, FaultRule } from '../../bundle/model';
import { list, quote } from '../../text/words';
import { startTagRange } from '../../xml/tree';
import { faultRules, proxyWithRules } from '../examples';
import type { Example, Rule } from '../rule';
import { effectOf, adviceOnWinner } from '../shadowing';

const messages = {
  shadowed: (endpoint: Endpoint, rule: FaultRule, winners: FaultRule[]): string => {
    const order =
      endpoint.kind === 'proxy'
        ? 'a ProxyEndpoint tries its rules from last to first (bottom-up)'
        : 'a TargetEndpoint tries its rules from first to last (top-down)';
    const move = `Move this rule ${endpoint.kind === 'proxy' ? 'below' : 'above'}`;
    const names = `${winners.length > 1 ? 'FaultRules' : 'FaultRule'} ${list(winners.map(ruleLabel))}`;
    const [winner] = winners;
    let cause = `${names} together match every fault that it does. ${move} them, or delete it.`;
    if (winners.length === 1)
      cause = `${names} matches every fault that it does. ${move} that one, or narrow that one's Condition.`;
    if (winner && !winner.condition) {
      const onSteps = winner.steps.some((step) => step.condition);
      cause = `${names} has no Condition, so it always matches. ${onSteps ? 'A Condition inside a Step does not count; move it up into that FaultRule.' : `${move} it, or make it the DefaultFaultRule.`}`;
    }
    const typo = winners.length === 1 && winner ? adviceOnWinner(winner) : undefined;
    if (typo !== undefined) cause = `${names} matches every fault. ${typo}`;
    return `${rule.name ? `FaultRule ${quote(rule.name)}` : 'This FaultRule'} never runs: ${order} and stops at the first match. ${cause}`;
  },
  winner: (rule: FaultRule): string => `FaultRule ${ruleLabel(rule)} is tried first.`,
};

const BAD_KEY = { 'bad-key': 'fault.name = "InvalidApiKey"' };
const ANY_INVALID = { 'any-invalid': 'fault.name Matches "Invalid*"' };

const example = (rules: Record<string, string>): Example => proxyWithRules(faultRules(rules));

export const shadowedFaultRule: Rule = {
  id: 'shadowed-fault-rule',
  defaultLevel: 'error',
  category: 'behaviour',
  otherCategories: ['tidy-up'],
  docs: {
    summary: 'A FaultRule that is never chosen, because the rules tried before it cover it.',
    why: 'Apigee runs only the first FaultRule whose own Condition holds. It tries them from last to first in a ProxyEndpoint, and from first to last in a TargetEndpoint. A rule is reported only if no fault name, known or not, can reach it.',
    wrong: example({ ...BAD_KEY, ...ANY_INVALID }),
    right: example({ ...ANY_INVALID, ...BAD_KEY }),
  },
  check({ bundle, report }) {
    for (const endpoint of bundle.endpoints) {
      const { file } = endpoint;
      for (const { shadowed: rule, winners } of file.selected ? shadowedRules(endpoint) : []) {
        const related = winners.map((winner) => ({
          file,
          range: startTagRange(winner.element),
          message: messages.winner(winner),
        }));
        report({
          file,
          range: startTagRange(rule.element),
          message: messages.shadowed(endpoint, rule, winners),
          related,
          category: winners.every((winner) => isCopyOf(winner, rule)) ? 'tidy-up' : undefined,
          isUnsure: winners.every((winner) => isCopyOf(winner, rule) || areCatchAlls(winner, rule)),
        });
      }
    }
  },
};

function isCopyOf(winner: FaultRule, rule: FaultRule): boolean {
  return winner.condition?.text.value === rule.condition?.text.value && effectOf(winner) === effectOf(rule);
}

/** A Condition on a Step shows that the rule was meant for some faults only. */
function areCatchAlls(...rules: FaultRule[]): boolean {
  return rules.every(({ condition, steps }) => !condition && steps.every((step) => !step.condition));
}

import { ruleLabel } from '../../analysis/faults/rule-label';
import { faultLogicOf, shadowedRules } from '../../analysis/faults/shadowing';
import { mutedBy } from '../../analysis/flow/failures';
import { isRaise, outerStepOf } from '../../analysis/flow/node';
import { nodesIn } from '../../analysis/flow/order';
import { conditionFormula, guardOf, TRUE } from '../../analysis/logic/formula';
import { platformOf } from '../../analysis/platform';
import { inEvaluationOrder } from '../../bundle/endpoint';
import type { Bundle, Endpoint, FaultRule } from '../../bundle/model';
import { firstOfEach } from '../../collections';
import { hasPlaceholder } from '../../text/placeholders';
import { quote } from '../../text/words';
import { textOf } from '../../xml/text';
import { childOf, startTagRange } from '../../xml/tree';
import { element, proxyWithRules, step } from '../examples';
import { inCondition, type Example, type Report, type Rule } from '../rule';

const messages = {
  condition:
    'Apigee X and hybrid do not evaluate the Condition of a DefaultFaultRule, so its Steps run whatever this says. Move the Condition into each Step.',
  starved: (endpoint: Endpoint, catchAll: FaultRule): string =>
    `This DefaultFaultRule never runs for a fault of this ${endpoint.kind}: FaultRule ${ruleLabel(catchAll)} matches every fault first. Give that rule a narrower Condition, or add <AlwaysEnforce>true</AlwaysEnforce> here.`,
  catchAll: 'The rule that matches every fault.',
  raises: (name: string): string =>
    `The RaiseFault ${quote(name)} ends fault handling, so the DefaultFaultRule is skipped in spite of AlwaysEnforce. Build the reply with AssignMessage instead.`,
  defaultRule: 'The rule that is skipped.',
};

const withDefaultRule = (...children: string[]): Example => proxyWithRules(element('DefaultFaultRule', ...children));
const NOT_RAISED = 'fault.name != "RaiseFault"';

export const ineffectiveDefaultRule: Rule = {
  id: 'ineffective-default-rule',
  defaultLevel: 'warning',
  category: 'behaviour',
  docs: {
    summary: 'A DefaultFaultRule that does not run when it seems to.',
    why: 'Apigee X and hybrid do not evaluate its own Condition. Without AlwaysEnforce, a FaultRule that matches every fault keeps it from ever running. With AlwaysEnforce, a RaiseFault in a FaultRule still skips it.',
    wrong: withDefaultRule(step('Send-Error'), `<Condition>${NOT_RAISED}</Condition>`),
    right: withDefaultRule(step('Send-Error', NOT_RAISED)),
  },
  check({ bundle, report }) {
    for (const endpoint of bundle.endpoints) {
      const { file, defaultRule } = endpoint;
      if (!defaultRule || !file.selected) continue;
      const { condition, alwaysEnforce, steps, uncertain } = defaultRule;
      if (platformOf(bundle) !== 'edge' && condition?.parsed.expression && conditionFormula(condition) !== TRUE)
        report({ ...inCondition(condition), message: messages.condition });
      if (steps.length > 0 && !uncertain)
        (alwaysEnforce ? skippingSteps(bundle, endpoint, defaultRule) : starvation(endpoint, defaultRule)).forEach(
          report,
        );
    }
  },
};

function starvation(endpoint: Endpoint, { element: defaultElement }: FaultRule): Report[] {
  const { logic, anyFault } = faultLogicOf(endpoint);
  const catchAll = inEvaluationOrder(endpoint).find((rule) => logic.covers(logic.where(guardOf(rule)), anyFault));
  const enforcing = childOf(defaultElement, 'AlwaysEnforce');
  const { file } = endpoint;
  // A catch-all that shadows other rules is reported for that.
  const isBlamed = shadowedRules(endpoint).some(({ winners }) => winners.some((winner) => winner === catchAll));
  if (!catchAll || isBlamed || (enforcing && hasPlaceholder(textOf(file.text, enforcing).value))) return [];
  const related = [{ file, range: startTagRange(catchAll.element), message: messages.catchAll }];
  return [{ file, range: startTagRange(defaultElement), message: messages.starved(endpoint, catchAll), related }];
}

function skippingSteps(bundle: Bundle, endpoint: Endpoint, defaultRule: FaultRule): Report[] {
  const { file } = endpoint;
  const related = [{ file, range: startTagRange(defaultRule.element), message: messages.defaultRule }];
  const raises = nodesIn(bundle, endpoint)
    .filter(isRaise)
    .filter((run) => run.choice?.element.name === 'FaultRule' && !mutedBy(run));
  return firstOfEach(raises, ({ choice }) => choice).flatMap((run) => {
    const range = outerStepOf(run).name?.sourceRange();
    return range ? { file, range, message: messages.raises(run.step.name?.value ?? ''), related } : [];
  });
}

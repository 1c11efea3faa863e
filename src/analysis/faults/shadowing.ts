// Applies the reasoning about conditions to an endpoint's FaultRules.
import { FAULT_NAME } from '../../apigee/failure-variables';
import { inEvaluationOrder } from '../../bundle/endpoint';
import type { Condition, Endpoint, FaultRule, FlowFile } from '../../bundle/model';
import { perObject } from '../../collections';
import type { Situations } from '../logic/decision-diagram';
import { findShadowed, MOST_CHOICES, type Shadowing } from '../logic/first-match';
import { conditionFormula, guardOf } from '../logic/formula';
import { Logic } from '../logic/logic';
import { isMatched, likelyCallFor } from '../logic/sample-calls';

/** Conditions in the error flow, and those elsewhere that ask about a fault. */
export function faultConditionsOf({ conditions }: FlowFile): Condition[] {
  return conditions.filter(
    ({ phase, text }) => phase === 'fault' || text.value.includes(FAULT_NAME) || text.value.includes('.failed'),
  );
}

/** The logic of a file's fault conditions, and the situations in which there is a fault. */
export const faultLogicOf = perObject((flowFile: FlowFile): { logic: Logic; anyFault: Situations } => {
  const logic = new Logic(faultConditionsOf(flowFile).map(conditionFormula));
  return { logic, anyFault: logic.whereSet(FAULT_NAME) };
});

/** The endpoint's rules that provably never get their turn. */
export const shadowedRules = perObject((endpoint: Endpoint): Shadowing<FaultRule>[] => {
  const lists = new Set(endpoint.faultRules.map(({ element }) => element.parent));
  // With two FaultRules elements, which of them Apigee reads is unknown.
  if (endpoint.faultRules.length < 2 || lists.size > 1) return [];
  const tried = inEvaluationOrder(endpoint);
  if (tried.length <= MOST_CHOICES && tried.every((_, index) => isSeenChosen(tried, index))) return [];
  const { logic, anyFault } = faultLogicOf(endpoint);
  return findShadowed(logic, tried, (rule) => {
    const guard = logic.where(guardOf(rule));
    return logic.combine('and', guard, anyFault) ?? guard;
  });
});

/** Whether one likely fault reaches the rule, which spares the proof. */
function isSeenChosen(tried: readonly FaultRule[], index: number): boolean {
  const rule = tried[index];
  if (!rule || index === 0) return true;
  const { values, truths } = likelyCallFor(rule.condition?.parsed.expression, guardOf(rule));
  const call = {
    truths,
    values: new Map([...values, [FAULT_NAME, values.get(FAULT_NAME)?.replace(/\s/g, '') || '\x01']]),
  };
  return tried.findIndex((each) => isMatched(guardOf(each), call)) === index;
}

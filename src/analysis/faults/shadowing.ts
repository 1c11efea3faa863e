// Applies the reasoning about conditions to an endpoint's FaultRules.
import { FAULT_NAME } from '../../apigee/failure-variables';
import { inEvaluationOrder } from '../../bundle/endpoint';
import type { Condition, Endpoint, FaultRule, FlowFile } from '../../bundle/model';
import { memoizeByObject } from '../../collections';
import type { DiagramNode } from '../logic/decision-diagram';
import { findShadowed, MAX_CHOICES, type Shadowing } from '../logic/first-match';
import { conditionFormula, guardOf } from '../logic/formula';
import { Logic } from '../logic/logic';
import { FILLER, likelySampleFor, matchesSample } from '../logic/samples';

/** Conditions in the error flow, and those elsewhere that ask about a fault. */
export function faultConditionsOf({ conditions }: FlowFile): Condition[] {
  return conditions.filter(
    ({ phase, text }) => phase === 'fault' || text.value.includes(FAULT_NAME) || text.value.includes('.failed'),
  );
}

/** The logic of a file's fault conditions, and the cases in which there is a fault. */
export const faultLogicOf = memoizeByObject((flowFile: FlowFile): { logic: Logic; anyFault: DiagramNode } => {
  const logic = new Logic(faultConditionsOf(flowFile).map(conditionFormula));
  return { logic, anyFault: logic.whereSet(FAULT_NAME) };
});

/** The endpoint's rules that provably never get their turn. */
export const shadowedRules = memoizeByObject((endpoint: Endpoint): Shadowing<FaultRule>[] => {
  if (endpoint.faultRules.length < 2) return [];
  const tried = inEvaluationOrder(endpoint);
  if (tried.length <= MAX_CHOICES && tried.every((_, index) => isSeenChosen(tried, index))) return [];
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
  const sample = new Map(likelySampleFor(rule.condition?.parsed.expression));
  sample.set(FAULT_NAME, sample.get(FAULT_NAME)?.replace(/\s/g, '') || FILLER);
  return tried.findIndex((each) => matchesSample(each, sample) !== false) === index;
}

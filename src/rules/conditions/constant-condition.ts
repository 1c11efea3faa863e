import { ruleLabel } from '../../analysis/faults/rule-label';
import { faultConditionsOf, faultLogicOf } from '../../analysis/faults/shadowing';
import { unknownNamesIn } from '../../analysis/faults/unknown-names';
import {
  atomsOf,
  conditionFormula,
  formulaOf,
  negate,
  variableKey,
  type ValueTest,
} from '../../analysis/logic/formula';
import { Logic } from '../../analysis/logic/logic';
import { holdsFor, likelySampleFor } from '../../analysis/logic/samples';
import { writesVariable } from '../../analysis/variables/scope';
import { FAULT_NAME } from '../../apigee/failure-variables';
import type { Bundle, Condition, FaultRule, Step } from '../../bundle/model';
import { groupBy, memoizeByObject, unique } from '../../collections';
import { nodesOf, operandsOf, variablesOf, type Expression, type Logical } from '../../languages/condition/ast';
import { quote } from '../../text/words';
import { proxyHandling } from '../examples';
import { inCondition, type Report, type Rule } from '../rule';

const messages = {
  alwaysFalse:
    'These tests can never hold together, so this is always false. A fault has one name at a time; did you mean "or"?',
  contradiction: 'These tests contradict each other, so this is always false. Remove or correct one of them.',
  alwaysTrue:
    'Every fault passes at least one of these tests, so this is always true. To rule out several names, join them with "and".',
  twoValues: (name: string): string =>
    `${quote(name)} has one value at a time, so this is always false. Did you mean "or"?`,
  anyValue:
    'Every value passes at least one of these tests, so this is always true. To rule out several values, join them with "and".',
  eitherValue: (name: string): string =>
    `Every value of ${quote(name)} passes at least one of these tests, so they rule nothing out. To rule out several values, join them with "and".`,
  noFault: 'fault.name is always set while a fault is being handled, so this is always false. Test for a name.',
  excluded: (rule: FaultRule): string =>
    `This Step never runs: its Condition is false whenever ${rule.element.name} ${ruleLabel(rule)} is chosen. Widen the rule's Condition, or move the Step.`,
  ruleCondition: "The rule's Condition.",
};

export const constantCondition: Rule = {
  id: 'constant-condition',
  defaultLevel: 'warning',
  category: 'behaviour',
  docs: {
    summary: 'A condition that is always false, or always true, by mistake.',
    why: 'Mixing up "and" and "or" gives a Step, Flow or rule that never runs, or one that always does. For example, verb != "GET" or verb != "PUT" is true for every verb. The rule also reports a Step that tests for one fault inside a FaultRule that is chosen only for another. A plain true or false, and fault.name != null, count as deliberate.',
    wrong: proxyHandling('fault.name = "InvalidApiKey" and fault.name = "FailedToResolveAPIKey"'),
    right: proxyHandling('fault.name = "InvalidApiKey" or fault.name = "FailedToResolveAPIKey"'),
  },
  check({ bundle, settings, report }) {
    const misspelt = new Set(unknownNamesIn(bundle, settings.knownNames).map(({ condition }) => condition));
    for (const flow of bundle.flowFiles.filter(({ file }) => file.selected)) {
      const aboutFaults = new Set(faultConditionsOf(flow));
      const sound = flow.conditions.filter((each) => !misspelt.has(each));
      for (const condition of sound.filter((each) => aboutFaults.has(each)))
        constantParts(condition, () => faultLogicOf(flow).logic).forEach(report);
      // One Logic for the file, so that its bound on work holds for the file.
      const others = sound.filter((each) => !aboutFaults.has(each) && mayBeConstant(each));
      const logic = new Logic(others.map(conditionFormula));
      for (const condition of others) constantParts(condition, () => logic).forEach(report);
      // X does not evaluate the Condition of a DefaultFaultRule, so that excludes no Step.
      for (const rule of flow.allRules.filter(({ element }) => element.name === 'FaultRule')) {
        if (!rule.condition || rule.uncertain || misspelt.has(rule.condition)) continue;
        const related = [{ ...inCondition(rule.condition), message: messages.ruleCondition }];
        for (const condition of excludedStepConditions(bundle, rule, rule.condition)) {
          const harmless = isIdleOnPurpose(rule, rule.condition, condition)
            ? 'such a rule keeps the default rule off'
            : undefined;
          if (!misspelt.has(condition))
            report({ ...inCondition(condition), message: messages.excluded(rule), related, harmless });
        }
      }
    }
  },
};

/** Some "and" holds for none of the calls tried, or some "or" for all of them. Only a variable that is tested twice can cause that. */
const mayBeConstant = memoizeByObject(({ parsed }: Condition): boolean => {
  const names = variablesOf(parsed).map(({ name }) => variableKey(name));
  if (new Set(names).size === names.length) return false;
  return nodesOf(parsed).some(({ node }) => {
    if (node.kind !== 'and' && node.kind !== 'or') return false;
    if (excludedTwice(node) !== undefined) return true;
    const wanted = node.kind === 'and';
    return holdsFor(node, new Map()) !== wanted && holdsFor(node, likelySampleFor(node, wanted)) !== wanted;
  });
});

/** The innermost parts of the condition whose value never varies. */
function constantParts(condition: Condition, logicOf: () => Logic): Report[] {
  const isSuspect = mayBeConstant(condition);
  const { expression, guessed } = condition.parsed;
  if (!expression || guessed) return [];
  const search = (node: Expression): Report[] => {
    if (node.kind === 'comparison') return [];
    const inner = operandsOf(node).flatMap(search);
    if (inner.length > 0 || (node.kind !== 'and' && node.kind !== 'or') || hasConstant(node)) return inner;
    const logic = logicOf();
    const holds = logic.where(formulaOf(node));
    if (holds !== logic.all && holds !== logic.none) {
      const name = excludedTwice(node);
      const isIdle = name !== undefined && logic.forget((variable) => variable === name, holds) === holds;
      return isIdle ? [{ ...inCondition(condition, node), message: messages.eitherValue(name) }] : [];
    }
    const isAboutFault = atomsOf(formulaOf(node)).some((atom) => atom.kind === 'value' && atom.variable === FAULT_NAME);
    if (holds === logic.all)
      return [{ ...inCondition(condition, node), message: isAboutFault ? messages.alwaysTrue : messages.anyValue }];
    const tested = node.operands
      .map(formulaOf)
      .flatMap((test) => (test.kind === 'value' && test.matcher !== null ? test.variable : []));
    const twice = [...groupBy(tested, (name) => name)].find(([, same]) => same.length > 1)?.[0];
    return [{ ...inCondition(condition, node), message: describeContradiction(twice) }];
  };
  const wantsNoFault = condition.phase === 'fault' && faultNameTest(expression)?.matcher === null;
  if (wantsNoFault) return [{ ...inCondition(condition), message: messages.noFault }];
  return isSuspect ? search(expression) : [];
}

function describeContradiction(testedTwice: string | undefined): string {
  if (testedTwice === undefined) return messages.contradiction;
  return testedTwice === FAULT_NAME ? messages.alwaysFalse : messages.twoValues(testedTwice);
}

/** The variable that two alternatives each hold to be unlike some value. */
function excludedTwice(node: Logical): string | undefined {
  const excludedBy = (operand: Expression): string[] =>
    unique(
      (operand.kind === 'and' ? operand.operands : [operand])
        .map(formulaOf)
        .flatMap((test) =>
          test.kind === 'not' && test.operand.kind === 'value' && test.operand.matcher !== null
            ? test.operand.variable
            : [],
        ),
    );
  const names = node.kind === 'or' ? node.operands.flatMap(excludedBy) : [];
  return [...groupBy(names, (name) => name)].find(([, same]) => same.length > 1)?.[0];
}

function faultNameTest(node: Expression): ValueTest | undefined {
  const formula = formulaOf(node);
  return formula.kind === 'value' && formula.variable === FAULT_NAME ? formula : undefined;
}

/** `false and ...` is how people switch a rule off. */
function hasConstant(node: Expression): boolean {
  return node.kind === 'literal' || (node.kind !== 'comparison' && operandsOf(node).some(hasConstant));
}

function excludedStepConditions(bundle: Bundle, rule: FaultRule, ruleCondition: Condition): Condition[] {
  const lastSafe = rule.steps.findIndex(mayReplaceFault);
  const steps = lastSafe === -1 ? rule.steps : rule.steps.slice(0, lastSafe + 1);
  return steps.flatMap(({ condition }, index) => {
    if (!condition) return [];
    const { logic, anyFault } = faultLogicOf(rule.owner);
    const [chosen, runs] = [logic.where(conditionFormula(ruleCondition)), logic.where(conditionFormula(condition))];
    if (logic.excludes(chosen, anyFault) || logic.excludes(runs, anyFault)) return [];
    // Earlier Steps may change any other variable, so after the first only the fault's name counts.
    const known = index === 0 ? chosen : logic.onlyAbout(FAULT_NAME, chosen);
    const isExcluded = logic.excludes(logic.combine('and', known, anyFault) ?? known, runs);
    return isExcluded && (index === 0 || !writesVariable(bundle, FAULT_NAME)) ? [condition] : [];
  });
}

/** A rule needs a Step, so one that should do nothing gets a single Step under the opposite Condition. */
function isIdleOnPurpose({ owner, steps }: FaultRule, ruleCondition: Condition, stepCondition: Condition): boolean {
  const { logic } = faultLogicOf(owner);
  const opposite = logic.where(negate(conditionFormula(ruleCondition)));
  return steps.length === 1 && logic.where(conditionFormula(stepCondition)) === opposite;
}

function mayReplaceFault(step: Step): boolean {
  const { policy } = step.reference;
  return policy !== undefined && policy.continueOnError !== false;
}

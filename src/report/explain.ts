import { suggestBuiltIn } from '../apigee/built-in-variables';
import { faultNames, lastPart, policyTypes, raisersOf, typesWithDeploymentError } from '../apigee/faults';
import { rootDeclarations, shapeOf, type Shape } from '../apigee/vocabulary';
import { unique } from '../collections';
import { APIGEELINT_RULES, type ApigeelintRule } from '../config/apigeelint';
import { UsageError } from '../errors';
import { CATEGORIES, categoriesOf, isCategory } from '../rules/categories';
import { rules } from '../rules/index';
import { closest } from '../text/similar';
import { didYouMean, list, quote } from '../text/words';
import type { Category } from '../types';
import { explainPolicyType, faultCells } from './explain-policy';
import { explainBuiltIn } from './explain-variable';
import { toJson } from './json';
import { ruleAsText } from './rule-help';
import { table } from './table';

export function rulesAsJson(): string {
  return toJson({
    version: 1,
    rules: rules.map(({ id, defaultLevel, category, otherCategories = [], fixes, docs }) => ({
      id,
      defaultLevel,
      category,
      otherCategories,
      fixable: fixes !== undefined,
      summary: docs.summary,
    })),
  });
}

export function listRules(): string {
  const rows = rules.map(({ id, defaultLevel, category, fixes, docs }) => [
    id,
    defaultLevel,
    category,
    fixes === undefined ? '' : 'yes',
    docs.summary,
  ]);
  return `${table([['RULE', 'DEFAULT', 'CATEGORY', 'FIX', 'REPORTS'], ...rows]).join('\n')}\n`;
}

/** Explains a rule id, a category, a policy type or a fault name; RaiseFault is both of the last two. */
export function explain(topic: string): string {
  const rule = rules.find(({ id }) => id === topic);
  if (rule) return ruleAsText(rule);
  if (isCategory(topic)) return explainCategory(topic);
  const theirs = APIGEELINT_RULES.get(topic.toUpperCase());
  if (theirs) return explainApigeelintRule(topic.toUpperCase(), theirs);
  const type = policyTypes.get(topic);
  const name = lastPart(topic);
  const deployed = typesWithDeploymentError(name);
  const sections = [
    ...(type ? explainPolicyType(topic, type) : []),
    ...(raisersOf(name).length > 0 ? explainFault(name) : []),
    ...(deployed.length > 0
      ? [
          `${name} is a deployment error of ${list(deployed)}. As such it arises before any request, and no FaultRule sees it.${triggersOf(name, deployed)}`,
        ]
      : []),
  ];
  if (sections.length > 0) return `${sections.join('\n\n')}\n`;
  const variable = explainBuiltIn(topic);
  if (variable !== undefined) return `${variable}\n`;
  const guess =
    suggestBuiltIn(topic) ??
    closest(name, [
      ...rules.map(({ id }) => id),
      ...Object.keys(CATEGORIES),
      ...policyTypes.keys(),
      ...faultNames,
      ...[...policyTypes.values()].flatMap((each) => each.deploymentErrors),
    ]);
  throw new UsageError(
    `${quote(topic)} is no rule id, fault name, policy type or built-in variable.${didYouMean(guess, 'Run "policy-lint rules" for the rule ids, or add a path to look for a variable of your own.')}`,
  );
}

function explainCategory(category: Category): string {
  const ids = rules
    .filter((rule) => categoriesOf(rule).includes(category))
    .map(({ id, otherCategories }) => (otherCategories ? `${id} (in part)` : id));
  return `${category} is a category of findings. ${CATEGORIES[category]}\n\nRules: ${list(ids, 'and', Infinity)}.\n\nSwitch it off with: --rule ${category}=off\n`;
}

function explainApigeelintRule(id: string, { subject, rules: ours, note }: ApigeelintRule): string {
  const answer = ours.length > 0 ? `It is covered by ${list(ours)}.` : 'There is no rule for it here.';
  return `${id} is a rule of apigeelint. ${subject}.\n${answer}${note === undefined ? '' : ` ${note}`}\n`;
}

function explainFault(name: string): string[] {
  const rows = raisersOf(name).map(({ type, fault }) => [type ?? '(platform)', ...faultCells(fault)]);
  return [
    `${name} is a fault. Test for it with: fault.name = "${name}"`,
    table([['RAISED BY', 'STATUS', 'ERROR CODE'], ...rows], '  ').join('\n'),
  ];
}

/** Where the constraints that report the error look. */
function triggersOf(error: string, types: readonly string[]): string {
  const places = types.flatMap((type) => {
    const root = rootDeclarations.get(type);
    return root ? placesOf(error, shapeOf(root), []) : [];
  });
  if (places.length === 0)
    return '\npolicy-lint does not check for it: it depends on the environment, or its trigger is not documented.';
  return `\nThe rules deployment-error and wrong-platform check for it at ${list(unique(places))}.`;
}

function placesOf(error: string, { constraints = [], children, oncePerPath }: Shape, path: string[]): string[] {
  const own = constraints
    .filter((constraint) => constraint.error === error)
    .map(({ at, needs, needsValue, exclusive }) => {
      const steps = [...path, at, [needs ?? needsValue ?? exclusive ?? []].flat().join('|')];
      return steps.filter((step) => step && step !== '.').join('/');
    });
  const steps = oncePerPath && Object.values(oncePerPath).includes(error) ? ["the policy's Steps"] : [];
  return [
    ...own,
    ...steps,
    ...[...children].flatMap(([name, child]) => placesOf(error, shapeOf(child), [...path, name])),
  ];
}

// Decides the level of a rule's findings from the entries for rules and for categories.
import { unique } from '../collections';
import { categoriesOf, isCategory } from '../rules/categories';
import type { Rule } from '../rules/rule';
import type { Category, Config, RuleLevel } from '../types';

/** The levels that the user chose, by rule id or category. */
export type ChosenLevels = ReadonlyMap<string, RuleLevel>;

export function readLevels(entries: NonNullable<Config['rules']>): ChosenLevels {
  return new Map(
    Object.entries(entries).map(([key, entry]) => {
      const level = typeof entry === 'string' ? entry : entry[0];
      return [key, level === 'warn' ? 'warning' : level];
    }),
  );
}

/** A category switches no rule on, since those that are off are noisy or need options. */
export function chosenLevelOf(chosen: ChosenLevels, rule: Rule, category: Category): RuleLevel | undefined {
  return chosen.get(rule.id) ?? (rule.defaultLevel === 'off' ? undefined : chosen.get(category));
}

/** The levels that the rule's findings can have: several only where its categories are set apart. */
export function levelsOf(chosen: ChosenLevels, rule: Rule): RuleLevel[] {
  return unique(categoriesOf(rule).map((category) => chosenLevelOf(chosen, rule, category) ?? rule.defaultLevel));
}

export function categoryEntries(chosen: ChosenLevels): [string, RuleLevel][] {
  return [...chosen].filter(([key]) => isCategory(key));
}

import type { Category } from '../types';
import type { Rule } from './rule';

/** What a finding of each category means. */
export const CATEGORIES: Record<Category, string> = {
  deployment: 'The bundle does not build or deploy, or may not.',
  behaviour: 'The bundle deploys, and a caller gets something that was not meant.',
  security: 'A secret lies open, or a check or a limit does not protect what it should.',
  'tidy-up': 'Nothing goes wrong for a caller if it stays.',
};

export function categoriesOf({ category, otherCategories = [] }: Rule): Category[] {
  return [category, ...otherCategories];
}

export function isCategory(name: string): name is Category {
  return Object.hasOwn(CATEGORIES, name);
}

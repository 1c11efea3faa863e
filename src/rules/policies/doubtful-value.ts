import { element, policyWith } from '../examples';
import { reportDefects, type Example, type Rule } from '../rule';

const calling = (url: string): Example =>
  policyWith('ServiceCallout', 'Look-Up', element('HTTPTargetConnection', `<URL>${url}</URL>`));

export const doubtfulValue: Rule = {
  id: 'doubtful-value',
  defaultLevel: 'warning',
  category: 'deployment',
  otherCategories: ['behaviour'],
  fixes: 'the letter case of a value that is the default anyway',
  docs: {
    summary: 'A wrong value, a missing part or two settings in conflict, which Apigee may still deploy.',
    why: 'Edge lets many of these deploy and falls back on a default, and Apigee X refuses more of them. Either way the file does not do what it says.',
    wrong: calling('stock.example.com/items'),
    right: calling('https://stock.example.com/items'),
  },
  check(context) {
    reportDefects(this.id, context);
  },
};

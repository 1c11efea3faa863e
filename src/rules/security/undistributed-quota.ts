import { policyWith } from '../examples';
import { reportDefects, type Example, type Rule } from '../rule';

const example = (...more: string[]): Example =>
  policyWith(
    'Quota',
    'Limit-Calls',
    '<Allow count="100"/>',
    '<Interval>1</Interval>',
    '<TimeUnit>hour</TimeUnit>',
    ...more,
  );

export const undistributedQuota: Rule = {
  id: 'undistributed-quota',
  defaultLevel: 'warning',
  category: 'behaviour',
  docs: {
    summary: 'A Quota that each message processor counts for itself.',
    why: 'Distributed is false by default, and the real limit is then the quota times the number of processors. Google lists this as an antipattern.',
    wrong: example(),
    right: example('<Distributed>true</Distributed>'),
  },
  check(context) {
    reportDefects(this.id, context);
  },
};

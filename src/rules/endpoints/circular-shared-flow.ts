import type { Bundle, Step } from '../../bundle/model';
import { calledSharedFlow } from '../../bundle/policy-lookup';
import { memoizeByObject } from '../../collections';
import { quote } from '../../text/words';
import { element, step } from '../examples';
import type { Example, Rule } from '../rule';

const example = (called: string): Example => ({
  'audit.xml': '<SharedFlowBundle name="audit"/>',
  'policies/Call.xml': element('FlowCallout name="Call"', `<SharedFlowBundle>${called}</SharedFlowBundle>`),
  'sharedflows/default.xml': element('SharedFlow name="default"', step('Call')),
});

export const circularSharedFlow: Rule = {
  id: 'circular-shared-flow',
  defaultLevel: 'warning',
  needsSharedFlows: true,
  docs: {
    summary: 'Shared flows that are sure to call each other without end.',
    why: 'No call that enters such a circle gets an answer. A circle with a Condition or a RaiseFault on the way may end, and is left alone.',
    wrong: example('audit'),
    right: example('write-log'),
  },
  check({ bundle, report }) {
    for (const { step: first, called } of bundle.sharedFlowNames.length > 0 ? sureCallsOf(bundle) : []) {
      const circle = wayBetween(called, bundle)?.map(({ sharedFlowNames: [name = ''] }) => quote(name));
      if (!circle || !first.name) continue;
      const way = circle.length === 1 ? 'calls its own shared flow' : `calls ${circle.join(', which calls ')}`;
      report({
        file: first.owner.file,
        range: first.name.sourceRange(),
        message: `This Step ${way}, and no Condition on the way ends the circle. Remove a Step of it, or give one a Condition.`,
      });
    }
  },
};

const sureCallsOf = memoizeByObject((bundle: Bundle): { step: Step; called: Bundle }[] => {
  const end = bundle.steps.findIndex(({ reference }) => reference.policy?.type === 'RaiseFault');
  return (end === -1 ? bundle.steps : bundle.steps.slice(0, end)).flatMap((each) => {
    const { policy } = each.reference;
    const called =
      policy?.type === 'FlowCallout' &&
      policy.enabled &&
      !each.condition &&
      !each.uncertain &&
      calledSharedFlow(bundle, policy);
    return called ? { step: each, called } : [];
  });
});

function wayBetween(start: Bundle, goal: Bundle): Bundle[] | undefined {
  const cameFrom = new Map<Bundle, Bundle | undefined>([[start, undefined]]);
  for (const from of cameFrom.keys())
    for (const { called } of sureCallsOf(from)) if (!cameFrom.has(called)) cameFrom.set(called, from);
  const way: Bundle[] = [];
  for (let at = cameFrom.has(goal) ? goal : undefined; at; at = cameFrom.get(at)) way.unshift(at);
  return way.length > 0 ? way : undefined;
}

import type {} from '../../analysis/faults/policy-failure';
import { raisesWhenRun } from '../../bundle/endpoint';
import { groupBy } from '../../collections';
import { quote } from '../../text/words';
import { policy, preFlow, proxy, step } from '../examples';
import type { Rule } from '../rule';

const messages = {
  unreachable: (name: string, followers: number, raiser: string): string =>
    `The Step ${quote(name)} never runs${followers > 0 ? `, nor ${followers > 1 ? `do the ${followers}` : 'does the one'} after it` : ''}: ` +
    `the RaiseFault ${quote(raiser)} before it has no Condition and always ends the flow. Give it the Condition under which it should refuse the call. If it should refuse every call, delete what follows it.`,
  raiser: 'The flow ends here.',
};

const POLICIES = { ...policy('RaiseFault', 'Reject'), ...policy('MessageLogging', 'Log') };

export const unreachableStep: Rule = {
  id: 'unreachable-step',
  defaultLevel: 'warning',
  docs: {
    summary: 'A Step after an unconditional, enabled RaiseFault.',
    why: 'RaiseFault leaves the flow at once, also inside a FaultRule, so later Steps of the same list never run.',
    wrong: { ...POLICIES, ...proxy(preFlow(step('Reject'), step('Log'))) },
    right: { ...POLICIES, ...proxy(preFlow(step('Log'), step('Reject'))) },
  },
  check({ bundle, report }) {
    for (const { file, steps } of bundle.flowFiles) {
      for (const siblings of groupBy(steps, ({ element }) => element.parent).values()) {
        const index = siblings.findIndex((each) => !each.condition && !each.uncertain && raisesWhenRun(each));
        const raiser = siblings[index]?.name;
        const [first, ...followers] = siblings.slice(index + 1).filter(({ name }) => name);
        if (!raiser || !first?.name) continue;
        report({
          file,
          range: first.name.value ? first.name.sourceRange() : first.element,
          message: messages.unreachable(first.name.value, followers.length, raiser.value),
          related: [{ file, range: raiser.sourceRange(), message: messages.raiser }],
        });
      }
    }
  },
};

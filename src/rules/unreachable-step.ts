import type { Step } from '../bundle/model';
import { quote } from '../text/words';
import type { MappedText } from '../xml/text';
import type { XmlElement } from '../xml/tree';
import { policy, preFlow, proxy, step } from './examples';
import type { Rule } from './rule';

const messages = {
  unreachable: (name: string, raiser: string): string =>
    `The Step ${quote(name)} never runs: the RaiseFault ${quote(raiser)} before it has no Condition and always ends the flow. Move the Step up, or give the RaiseFault a Condition.`,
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
    for (const { file, steps } of bundle.flows) {
      const raiserIn = new Map<XmlElement | undefined, MappedText>();
      for (const each of steps) {
        const { name, element } = each;
        const raiser = raiserIn.get(element.parent);
        if (name && raiser) {
          const related = [{ file, range: raiser.sourceRange(), message: messages.raiser }];
          report({
            file,
            range: name.value ? name.sourceRange() : element,
            message: messages.unreachable(name.value, raiser.value),
            related,
          });
        } else if (name && alwaysRaises(each)) raiserIn.set(element.parent, name);
      }
    }
  },
};

function alwaysRaises(each: Step): boolean {
  if (each.condition || each.uncertain) return false;
  const { policy: attached } = each.reference;
  return attached?.type === 'RaiseFault' && attached.enabled === true && attached.continueOnError === false;
}

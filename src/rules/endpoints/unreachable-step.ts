import { entryPointOfSteps } from '../../analysis/flow/graph';
import { outerStepOf, type EntryPoint, type StepRun, isRaise, conditionsAround } from '../../analysis/flow/node';
import { scopeOf } from '../../bundle/policy-lookup';
import { groupBy } from '../../collections';
import { quote } from '../../text/words';
import { policy, preFlow, proxy, step } from '../examples';
import type { Rule } from '../rule';

const messages = {
  unreachable: (name: string, followers: number, raiser: string): string =>
    `The Step ${quote(name)} never runs${norThese(followers)}: ` +
    `the RaiseFault ${quote(raiser)} before it has no Condition and always ends the flow. Give it the Condition under which it should refuse the request. If it should refuse every request, delete what follows it.`,
  raiser: 'The flow ends here.',
};

function norThese(followers: number): string {
  if (followers === 0) return '';
  return followers === 1 ? ', nor does the one after it' : `, nor do the ${followers} after it`;
}

const POLICIES = { ...policy('RaiseFault', 'Reject'), ...policy('MessageLogging', 'Log') };

export const unreachableStep: Rule = {
  id: 'unreachable-step',
  defaultLevel: 'warning',
  category: 'behaviour',
  docs: {
    summary: 'A Step after an unconditional, enabled RaiseFault.',
    why: 'RaiseFault leaves the flow at once, also inside a FaultRule, so later Steps of the same list never run.',
    wrong: { ...POLICIES, ...proxy(preFlow(step('Reject'), step('Log'))) },
    right: { ...POLICIES, ...proxy(preFlow(step('Log'), step('Reject'))) },
  },
  check({ bundle, report }) {
    if (!scopeOf(bundle).policies.some(({ type }) => type === 'RaiseFault')) return;
    for (const owner of bundle.flowFiles) {
      const { file } = owner;
      for (const siblings of groupBy(owner.steps, ({ element }) => element.parent).values()) {
        if (siblings.length < 2) continue;
        const raise = certainRaiseIn(entryPointOfSteps(bundle, owner, siblings));
        const raiser = raise && outerStepOf(raise);
        const [first, ...followers] = raiser
          ? siblings.slice(siblings.indexOf(raiser) + 1).filter(({ name }) => name)
          : [];
        if (!raiser?.name || !first?.name) continue;
        report({
          file,
          range: first.name.value ? first.name.sourceRange() : first.element,
          message: messages.unreachable(first.name.value, followers.length, raise?.step.name?.value ?? ''),
          related: [{ file, range: raiser.name.sourceRange(), message: messages.raiser }],
        });
      }
    }
  },
};

/** The first RaiseFault that ends the flow, and that no Condition guards. */
function certainRaiseIn({ nodes }: EntryPoint): StepRun | undefined {
  return nodes.filter(isRaise).find((run) => run.onFault?.kind === 'fault' && conditionsAround(run).length === 0);
}

import { unknownNamesIn } from '../../analysis/faults/unknown-names';
import { innerRange } from '../../languages/condition/ast';
import { didYouMean, quote } from '../../text/words';
import { faultRules, policy, preFlow, proxy, SEND_ERROR, step } from '../examples';
import { inCondition, type Example, type Rule } from '../rule';

const messages = {
  unverified: (name: string, source: string, guess: string | undefined): string =>
    `No known fault satisfies ${quote(name)}, though ${source} may raise names of its own. If it raises this one, add it to "knownFaults".${didYouMean(guess)}`,
};

const example = (name: string): Example => ({
  ...policy('JavaCallout', 'Check-Otp'),
  'resources/java/otp.jar': 'com/example/Otp.class',
  ...SEND_ERROR,
  ...proxy(preFlow(step('Check-Otp')), faultRules({ otp: `fault.name = "${name}"` })),
});

export const unverifiedFaultName: Rule = {
  id: 'unverified-fault-name',
  defaultLevel: 'warning',
  category: 'behaviour',
  needsSharedFlows: true,
  docs: {
    summary: 'An unknown fault name that a callout, or something outside the bundle, might raise.',
    why: 'ExternalCallout, JavaCallout, a policy type without a published fault table, a shared flow that is not in the run, and the callers of a shared flow can raise names that no catalogue holds. Confirm the name in the Debug tool of Apigee, then add it to knownFaults.',
    wrong: example('otp_rejected'),
    right: example('ExecutionError'),
  },
  check({ bundle, settings, report }) {
    for (const { condition, literal, openEndedSource, suggestion } of unknownNamesIn(bundle, settings.knownNames)) {
      if (openEndedSource === undefined) continue;
      report({
        ...inCondition(condition, innerRange(literal)),
        message: messages.unverified(literal.value, openEndedSource, suggestion),
        suggestion,
        formerly: [{ rule: 'unknown-fault-name' }],
      });
    }
  },
};

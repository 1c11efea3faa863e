import { scopeOf } from '../../bundle/policy-lookup';
import { closest } from '../../text/similar';
import { didYouMean, quote } from '../../text/words';
import { tagTokenWith, TIER } from '../examples';
import type { Rule } from '../rule';

const messages = {
  unused: (id: string): string =>
    `This comment silences no ${id} finding. Remove it, so that it cannot hide a later one.`,
  unknownRule: (id: string, guess: string | undefined): string =>
    `There is no rule ${quote(id)}, so this silences nothing.${didYouMean(guess, 'Run "policy-lint rules" for the list.')}`,
  noRule: 'This comment names no rule, so it silences nothing. Add the ids of the rules to disable.',
  unknownDirective:
    'This is not a comment that policy-lint knows, so it silences nothing. Write policy-lint-disable-next-line or policy-lint-disable-file.',
};

const COMMENT = '<!-- policy-lint-disable-next-line reserved-attribute -->';

export const unusedSuppression: Rule = {
  id: 'unused-suppression',
  defaultLevel: 'warning',
  category: 'tidy-up',
  coversIdlePolicies: true,
  docs: {
    summary: 'A disabling comment that silences nothing or names no rule.',
    why: 'A stale comment hides the next real finding, and a misspelt one hides nothing. A comment for a rule that is off is left alone.',
    wrong: tagTokenWith(COMMENT, TIER),
    right: tagTokenWith(COMMENT, '<Attribute name="status">vip</Attribute>'),
  },
  check({ bundle, settings, suppressions, report }) {
    for (const { file, range, ruleId, used, covers } of suppressions()) {
      if (used) continue;
      if (!covers) report({ file, range, message: messages.unknownDirective });
      else if (ruleId === undefined) report({ file, range, message: messages.noRule });
      else if (!settings.ruleIds.includes(ruleId)) {
        const suggestion = closest(ruleId, settings.ruleIds);
        report({ file, range, message: messages.unknownRule(ruleId, suggestion), suggestion });
      } else {
        const rule = settings.activeRules.find(({ id }) => id === ruleId);
        // The finding may come back in a run that holds the shared flow.
        const mayBeNeeded =
          !rule ||
          rule.id === this.id ||
          (rule.needsSharedFlows === true && scopeOf(bundle).unresolvedCallout !== undefined);
        if (!mayBeNeeded) report({ file, range, message: messages.unused(ruleId) });
      }
    }
  },
};

import { unknownNamesIn, type Cause, type UnknownName } from '../../analysis/faults/unknown-names';
import { FAULT_NAME } from '../../apigee/failure-variables';
import { failedVariablesOf, faultsOf } from '../../apigee/faults';
import { innerRange } from '../../languages/condition/ast';
import { nearestFirst } from '../../text/similar';
import { didYouMean, list, quote, shorten } from '../../text/words';
import { proxyHandling } from '../examples';
import { inCondition, withFix, type Rule } from '../rule';

function effect({ test }: UnknownName): string {
  return test.comparison.negated ? 'so this test is always true' : 'so this test is never true';
}

function namesOf({ subject: type = '', literal }: UnknownName): string {
  const confirmed = faultsOf(type).flatMap(({ name, unconfirmed }) => (unconfirmed ? [] : name));
  const names = nearestFirst(literal.value, confirmed).map(quote);
  return names.length === 0
    ? `${type} raises no listed fault at run time.`
    : `${type} raises ${list(names, 'and', 5)}.`;
}

function unlisted(found: UnknownName): string {
  const { likely, test } = found;
  const raiser = test.variable === FAULT_NAME ? "This bundle's policies raise" : 'The policy raises';
  const raised = likely.length > 0 && likely.length <= 8 ? `${raiser} ${list(likely.map(quote))}. ` : '';
  const otherwise = `${raised}Correct it, or add it to "knownFaults" if Apigee does raise it.`;
  return `No known fault ${found.isPattern ? 'matches' : 'is named'} ${quote(found.literal.value)}, ${effect(found)}.${didYouMean(found.suggestion, otherwise)}`;
}

const messages: Record<Cause, (found: UnknownName) => string> = {
  code: (found) =>
    `${quote(found.literal.value)} is a full error code, but ${shorten(found.test.variable)} holds only its last part, ${effect(found)}.${didYouMean(found.suggestion, 'Drop the prefix.')}`,
  case: (found) =>
    `${quote(found.literal.value)} has the wrong letter case, ${effect(found)}.${didYouMean(found.suggestion)}`,
  'deployment-error': (found) =>
    `${quote(found.literal.value)} is a deployment error, which no request raises, ${effect(found)}. ${namesOf(found)}`,
  'policy-name': (found) => {
    const [variable] = failedVariablesOf(
      found.subject ?? '',
      found.literal.value === found.subject ? '<policy>' : found.literal.value,
    );
    const isFlagSure = !faultsOf(found.subject ?? '').some(({ flagUnsure }) => flagUnsure);
    const flag = variable === undefined || !isFlagSure ? '' : ` To single out the policy, test ${variable}.`;
    return `${quote(found.literal.value)} names a policy, not a fault, ${effect(found)}. ${namesOf(found)}${flag}`;
  },
  'wrong-operator': (found) =>
    `No fault satisfies ${quote(found.literal.value)} under ${found.test.comparison.operator}, ${effect(found)}. It is written for ${found.subject ?? ''}; use that operator.`,
  typo: unlisted,
  unlisted,
};

export const unknownFaultName: Rule = {
  id: 'unknown-fault-name',
  defaultLevel: 'error',
  category: 'behaviour',
  needsSharedFlows: true,
  fixes: 'a full error code, and letter case',
  docs: {
    summary:
      'fault.name, or oauthV2.<policy>.fault.name, tested against a value or pattern that no known fault satisfies.',
    why: "The bundle deploys, and the handler never runs. The usual causes are a typo, the wrong case, a full dotted code, a deployment error's name or a policy's name. The rule is silent in a bundle that assigns fault.name itself. Add a name that the catalogue lacks with knownFaults in the configuration.",
    wrong: proxyHandling('fault.name = "oauth.v2.InvalidApiKey"'),
    right: proxyHandling('fault.name = "InvalidApiKey"'),
  },
  check({ bundle, settings, report }) {
    for (const found of unknownNamesIn(bundle, settings.knownNames)) {
      if (found.openEndedSource !== undefined || found.isHarmless) continue;
      const message = messages[found.cause](found);
      report(
        withFix(
          { ...inCondition(found.condition, innerRange(found.literal)), message, suggestion: found.suggestion },
          found.sure === true,
        ),
      );
    }
  },
};

import { KnownNames } from '../../analysis/faults/known-names';
import { nameTestsOf } from '../../analysis/faults/name-tests';
import { writesVariable } from '../../analysis/variables/scope';
import { isFaultCode, lastPart } from '../../apigee/faults';
import { quote, shorten } from '../../text/words';
import { proxyHandling } from '../examples';
import { inCondition, withFix, type Rule } from '../rule';

const messages = {
  unquoted: (written: string, name: string): string =>
    `Without quotes, ${shorten(written)} is read as a variable, which is unset, so it equals no fault's name. Write ${quote(name)}.`,
};

export const unquotedFaultName: Rule = {
  id: 'unquoted-fault-name',
  defaultLevel: 'warning',
  category: 'behaviour',
  fixes: 'missing quotes around a known fault name',
  docs: {
    summary: 'A fault name without quotes.',
    why: "A bare word in a condition is a variable. Google's fault tables show names without quotes, which invites the mistake.",
    wrong: proxyHandling('fault.name = InvalidApiKey'),
    right: proxyHandling('fault.name = "InvalidApiKey"'),
  },
  check({ bundle, settings: { knownNames }, report }) {
    for (const condition of bundle.conditions) {
      for (const { other } of nameTestsOf(condition)) {
        if (other.kind !== 'variable' || other.quoted || writesVariable(bundle, other.name)) continue;
        const bare = isFaultCode(other.name) ? lastPart(other.name) : other.name;
        const isKnown = knownNames.has(bare);
        const name = isKnown ? bare : likelyFaultName(bare, knownNames);
        if (name === undefined) continue;
        report(
          withFix(
            { ...inCondition(condition, other), message: messages.unquoted(other.name, name), suggestion: `"${name}"` },
            isKnown,
          ),
        );
      }
    }
  },
};

/** Variables of one's own tend to be dotted or to start in lower case. */
function likelyFaultName(word: string, knownNames: KnownNames): string | undefined {
  if (word.includes('.')) return undefined;
  return knownNames.typoOf(word) ?? (/^[A-Z*]/.test(word) ? word : undefined);
}

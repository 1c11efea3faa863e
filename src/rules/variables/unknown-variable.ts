import { accessesOf, type VariableRead, type VariableWrite } from '../../analysis/variables/accesses';
import { builtInMeantBy } from '../../analysis/variables/built-in-slips';
import { likenessOf, LIKENESS } from '../../analysis/variables/likeness';
import { readMeantBy } from '../../analysis/variables/pairs';
import { propertyMisspeltAs } from '../../analysis/variables/property-sets';
import { isProxy, writesVariable } from '../../analysis/variables/scope';
import { slipIn, type VariableSlip } from '../../analysis/variables/slips';
import { MESSAGE_MEMBER, namespaceOf } from '../../apigee/built-in-variables';
import type { Bundle } from '../../bundle/model';
import { describeScope } from '../../bundle/policy-lookup';
import { didYouMean, list, quote, shorten } from '../../text/words';
import { isBareWord } from '../conditions/doubtful-operands';
import { policyWith } from '../examples';
import type { Example, Report, Rule } from '../rule';
import { faultSlipIn, isComparedWithFaultName } from './fault-variable';
import { tokenSlipIn } from './token-variable';

const DECLARE = 'If it is set elsewhere, list it under external.variables.';

function guess(rights: readonly string[]): string {
  return rights.length === 0 || rights.length > MOST_GUESSES ? '' : ` Did you mean ${list(rights.map(quote), 'or')}?`;
}

const MOST_GUESSES = 3;

/** Dropping `private.` would show the value in the Debug tool, and a key's element refuses any other name. */
function keepsPrivate(name: string, slip: VariableSlip): boolean {
  return (
    slip.kind === 'own' &&
    slip.rights.length > 0 &&
    name.startsWith('private.') &&
    !slip.write.name.startsWith('private.')
  );
}

function describe(name: string, slip: VariableSlip, scope: string): string {
  switch (slip.kind) {
    case 'built-in':
      return `Apigee sets no variable ${quote(name)}, so it has no value here.${guess(slip.rights)}`;
    case 'absent-policy':
      return `No policy of ${scope} is named ${quote(slip.policy)}, so nothing there sets ${quote(name)}.${guess(slip.rights)} If a flow hook or another shared flow runs that policy, list it under external.policies.`;
    case 'other-family':
      return `The policy ${quote(slip.policy)} does not set ${quote(name)}, so it has no value here.${guess(slip.rights)}`;
    case 'lacks-policy':
      return `Apigee puts the name of the policy after ${quote(`${namespaceOf(name)}.`)}, so ${quote(name)} is never set.${guess(slip.rights)}`;
    case 'own': {
      const sign = slip.isUnread
        ? `and nothing reads ${quote(slip.write.name)}, which is set before it`
        : `though ${quote(slip.write.name)} is set`;
      const mend = keepsPrivate(name, slip) ? ' Rename that to match, since this one is private.' : guess(slip.rights);
      return `Nothing in ${scope} sets ${quote(name)}, ${sign}.${mend} ${DECLARE}`;
    }
    case 'stray':
      return `Nothing in ${scope} sets ${quote(name)}. The bundle sets ${quote(slip.write.name)}, but never on the way here, and nothing reads it. ${DECLARE}`;
    case 'no-reply':
      return `Nothing sets ${quote(name)}: the callout ${quote(slip.callout)} has no <Response>, so it keeps no reply. Add <Response>${shorten(name.replace(MESSAGE_MEMBER, ''))}</Response> to it.`;
    case 'literal-key':
      return `ref names a variable, and nothing sets ${quote(name)}, so this part of the key is empty. If the word itself is the key, write it as the element's text. ${DECLARE}`;
    case 'needed':
      return `This element names a variable, and nothing in ${scope} sets ${quote(name)}, ${slip.effect}. ${DECLARE}`;
    case 'disabled':
      return `The policy ${quote(slip.policy)} is disabled, so ${quote(name)} is never set. Enable it, or remove this read.`;
    case 'faults':
      return `Nothing sets ${quote(name)}, and this policy does not ignore unresolved variables, so it fails. Set the variable first, or give it a default as in {name:default}. ${DECLARE}`;
  }
}

const example = (name: string): Example =>
  policyWith('AssignMessage', 'Note-Verb', `<Set><Headers><Header name="x-verb">{${name}}</Header></Headers></Set>`);

export const unknownVariable: Rule = {
  id: 'unknown-variable',
  defaultLevel: 'warning',
  needsSharedFlows: true,
  docs: {
    summary: 'A read of a misspelt or wrongly guessed variable, or one that is sure to fail its policy.',
    why: 'Apigee deploys any name. An unset variable is then null, empty text or a fault. The rule reports a misspelt built-in name, policy output or property key. It reports a pair such as a read of private.key, which nothing sets, after a write of key, which nothing reads. It also reports a template that must fail because nothing sets its variable. If a flow hook sets a variable, list it under external.variables.',
    wrong: example('request.method'),
    right: example('request.verb'),
  },
  check({ bundle, report }) {
    const { reads, writes } = accessesOf(bundle);
    const paired = new Set(
      reads.flatMap((read) => {
        const slip = slipIn(bundle, read);
        return slip && 'write' in slip ? slip.write.name : [];
      }),
    );
    for (const write of writes) {
      const problem = paired.has(write.name) ? undefined : unreadWrite(bundle, write);
      if (problem) report(problem);
    }
    for (const read of reads) {
      const { file, name, locate } = read;
      const key = propertyMisspeltAs(bundle, name);
      if (key !== undefined && !writesVariable(bundle, name))
        report({
          file,
          range: locate(),
          message: `The bundle's property set has no key for ${quote(name)}.${didYouMean(key)}`,
          suggestion: key,
        });
      const slip = slipIn(bundle, read);
      if (!slip || belongsToNarrowerRule(bundle, read)) continue;
      const rights = 'rights' in slip && !keepsPrivate(name, slip) ? slip.rights : [];
      const related =
        'write' in slip ? [{ file: slip.write.file, range: slip.write.locate(), message: 'Set here.' }] : undefined;
      report({
        file,
        range: locate(),
        message: describe(name, slip, describeScope(bundle)),
        value: slip.kind === 'faults' ? name : undefined,
        suggestion: rights.length === 1 ? rights[0] : undefined,
        harmless:
          slip.kind === 'absent-policy' && rights.length === 0 && isExpectedUnset(bundle, read)
            ? 'the Condition expects it to be unset'
            : undefined,
        related,
      });
    }
  },
};

function unreadWrite(bundle: Bundle, write: VariableWrite): Report | undefined {
  const { file, name, text, locate } = write;
  const builtIn = builtInMeantBy(bundle, write);
  const read = builtIn === undefined && isProxy(bundle) ? readMeantBy(bundle, write) : undefined;
  const right = builtIn ?? read?.name;
  if (right === undefined) return undefined;
  const suggestion = read && likenessOf(name, right) < LIKENESS.typo ? undefined : right;
  return {
    file,
    range: locate(),
    message: read
      ? `Nothing in ${describeScope(bundle)} reads ${quote(name)}, and a call that passes here goes on to read ${quote(right)}, which it has not set.${didYouMean(suggestion)}`
      : `Neither Apigee nor the bundle reads ${quote(name)}, so setting it does nothing.${didYouMean(right)}`,
    suggestion: text?.value === name || !text ? suggestion : undefined,
    related: read && [{ file: read.file, range: read.locate(), message: 'Read here.' }],
  };
}

function isExpectedUnset(bundle: Bundle, { name, condition }: VariableRead): boolean {
  return (
    condition !== undefined &&
    accessesOf(bundle).reads.some((read) => read.condition === condition && read.name === name && read.isOptional)
  );
}

/** One mistake gives one finding. */
export function belongsToNarrowerRule(bundle: Bundle, read: VariableRead): boolean {
  return (
    tokenSlipIn(bundle, read.name) !== undefined ||
    faultSlipIn(bundle, read) !== undefined ||
    isComparedWithFaultName(read) ||
    isBareWord(bundle, read)
  );
}

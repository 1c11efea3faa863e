import { suggestBuiltInForWrite } from '../../analysis/typos/built-in-typos';
import { readTyposOf } from '../../analysis/typos/classify';
import { likenessOf, LIKENESS } from '../../analysis/typos/likeness';
import { suggestRead } from '../../analysis/typos/pairs';
import { propertyMisspeltAs } from '../../analysis/typos/property-typos';
import { variableTypoIn, type VariableTypo } from '../../analysis/typos/variable-typos';
import { accessesOf, type VariableRead, type VariableWrite } from '../../analysis/variables/accesses';
import { isProxy, writesVariable } from '../../analysis/variables/scope';
import { MESSAGE_MEMBER, namespaceOf } from '../../apigee/built-in-variables';
import type { Bundle } from '../../bundle/model';
import { describeScope } from '../../bundle/policy-lookup';
import { didYouMean, list, quote, shorten } from '../../text/words';
import { policyWith } from '../examples';
import type { Example, Report, Rule } from '../rule';

const DECLARE = 'If it is set elsewhere, list it under external.variables.';

function offer(suggestions: readonly string[]): string {
  return suggestions.length === 0 || suggestions.length > MAX_SUGGESTIONS
    ? ''
    : ` Did you mean ${list(suggestions.map(quote), 'or')}?`;
}

const MAX_SUGGESTIONS = 3;

/** A private read is never advised to drop `private.`, which hides the value in the Debug tool and which a key needs. */
function keepsPrivate(name: string, typo: VariableTypo): boolean {
  return (
    typo.kind === 'own' &&
    typo.suggestions.length > 0 &&
    name.startsWith('private.') &&
    !typo.write.name.startsWith('private.')
  );
}

function describe(name: string, typo: VariableTypo, scope: string): string {
  switch (typo.kind) {
    case 'built-in':
      return `Apigee sets no variable ${quote(name)}, so it has no value here.${offer(typo.suggestions)}`;
    case 'absent-policy':
      return `No policy of ${scope} is named ${quote(typo.policy)}, so nothing there sets ${quote(name)}.${offer(typo.suggestions)} If a flow hook or another shared flow runs that policy, list it under external.policies.`;
    case 'other-family':
      return `The policy ${quote(typo.policy)} does not set ${quote(name)}, so it has no value here.${offer(typo.suggestions)}`;
    case 'lacks-policy':
      return `Apigee puts the name of the policy after ${quote(`${namespaceOf(name)}.`)}, so ${quote(name)} is never set.${offer(typo.suggestions)}`;
    case 'own': {
      const sign = typo.isUnread
        ? `and nothing reads ${quote(typo.write.name)}, which is set before it`
        : `though ${quote(typo.write.name)} is set`;
      const advice = keepsPrivate(name, typo)
        ? ' Rename that to match, since this one is private.'
        : offer(typo.suggestions);
      return `Nothing in ${scope} sets ${quote(name)}, ${sign}.${advice} ${DECLARE}`;
    }
    case 'stray':
      return `Nothing in ${scope} sets ${quote(name)}. The bundle sets ${quote(typo.write.name)}, but never on the way here, and nothing reads it. ${DECLARE}`;
    case 'no-reply':
      return `Nothing sets ${quote(name)}: the callout ${quote(typo.callout)} has no <Response>, so it keeps no reply. Add <Response>${shorten(name.replace(MESSAGE_MEMBER, ''))}</Response> to it.`;
    case 'literal-key':
      return `ref names a variable, and nothing sets ${quote(name)}, so this part of the key is empty. If the word itself is the key, write it as the element's text. ${DECLARE}`;
    case 'needed':
      return `This element names a variable, and nothing in ${scope} sets ${quote(name)}, ${typo.effect}. ${DECLARE}`;
    case 'disabled':
      return `The policy ${quote(typo.policy)} is disabled, so ${quote(name)} is never set. Enable it, or remove this read.`;
    case 'fails-policy':
      return `Nothing sets ${quote(name)}, and this policy does not ignore unresolved variables, so it fails. Set the variable first, or give it a default as in {name:default}. ${DECLARE}`;
  }
}

const example = (name: string): Example =>
  policyWith('AssignMessage', 'Note-Verb', `<Set><Headers><Header name="x-verb">{${name}}</Header></Headers></Set>`);

export const unknownVariable: Rule = {
  id: 'unknown-variable',
  defaultLevel: 'warning',
  category: 'behaviour',
  needsSharedFlows: true,
  docs: {
    summary: 'A read of a misspelt or wrongly guessed variable, or of an unset one that makes its policy fail.',
    why: 'Apigee deploys any name. An unset variable is then null, empty text or a fault. The rule reports a misspelt built-in name, policy output or property key. It reports a pair such as a read of private.key, which nothing sets, after a write of key, which nothing reads. It also reports a template that must fail because nothing sets its variable. If a flow hook sets a variable, list it under external.variables.',
    wrong: example('request.method'),
    right: example('request.verb'),
  },
  check({ bundle, report }) {
    const { reads, writes } = accessesOf(bundle);
    // A write that a read's finding points to gets no finding of its own.
    const paired = new Set(reads.flatMap((read) => variableTypoIn(bundle, read)?.write?.name ?? []));
    for (const write of writes) {
      const problem = paired.has(write.name) ? undefined : unreadWrite(bundle, write);
      if (problem) report(problem);
    }
    for (const { file, name, locate } of reads) {
      const suggestion = propertyMisspeltAs(bundle, name);
      if (suggestion === undefined || writesVariable(bundle, name)) continue;
      const message = `The bundle's property set has no key for ${quote(name)}.${didYouMean(suggestion)}`;
      report({ file, range: locate(), message, suggestion });
    }
    for (const { read, typo } of readTyposOf(bundle).filter((each) => each.rule === 'unknown-variable')) {
      const { file, name, locate } = read;
      const suggestions = 'suggestions' in typo && !keepsPrivate(name, typo) ? typo.suggestions : [];
      const isHarmless = typo.kind === 'absent-policy' && suggestions.length === 0 && isExpectedUnset(bundle, read);
      report({
        file,
        range: locate(),
        message: describe(name, typo, describeScope(bundle)),
        value: typo.kind === 'fails-policy' ? name : undefined,
        suggestion: suggestions.length === 1 ? suggestions[0] : undefined,
        harmless: isHarmless ? 'the Condition expects it to be unset' : undefined,
        related: typo.write && [{ file: typo.write.file, range: typo.write.locate(), message: 'Set here.' }],
      });
    }
  },
};

function unreadWrite(bundle: Bundle, write: VariableWrite): Report | undefined {
  const { file, name, text, locate } = write;
  const builtIn = suggestBuiltInForWrite(bundle, write);
  const read = builtIn === undefined && isProxy(bundle) ? suggestRead(bundle, write) : undefined;
  const right = builtIn ?? read?.name;
  if (right === undefined) return undefined;
  const suggestion = read && likenessOf(name, right) < LIKENESS.typo ? undefined : right;
  return {
    file,
    range: locate(),
    message: read
      ? `Nothing in ${describeScope(bundle)} reads ${quote(name)}, and a request that passes here goes on to read ${quote(right)}, which it has not set.${didYouMean(suggestion)}`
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

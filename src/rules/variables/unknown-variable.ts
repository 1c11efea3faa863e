import { accessesOf, type VariableRead } from '../../analysis/variables/accesses';
import { propertyMisspeltAs } from '../../analysis/variables/property-sets';
import { writesVariable } from '../../analysis/variables/scope';
import { builtInMeantBy, slipIn, type VariableSlip } from '../../analysis/variables/slips';
import { namespaceOf } from '../../apigee/built-in-variables';
import type { Bundle } from '../../bundle/model';
import { didYouMean, quote, shorten } from '../../text/words';
import { isBareWord } from '../conditions/doubtful-operands';
import { policyWith } from '../examples';
import type { Example, Rule } from '../rule';
import { faultSlipIn, isComparedWithFaultName } from './fault-variable';
import { tokenSlipIn } from './token-variable';

const DECLARE = 'If a flow hook sets it, list it under external.variables.';

function describe(name: string, slip: VariableSlip): string {
  switch (slip.kind) {
    case 'built-in':
      return `Apigee sets no variable ${quote(name)}, so it has no value here.${slip.other === undefined ? didYouMean(slip.right) : ` Did you mean ${quote(slip.right)} or ${quote(slip.other)}?`}`;
    case 'no-reply':
      return `Nothing sets ${quote(name)}: the callout ${quote(slip.callout)} has no <Response>, so it keeps no reply. Add <Response>${shorten(namespaceOf(name))}</Response> to it.`;
    case 'absent-policy':
      return `No policy of this bundle or its shared flows is named ${quote(slip.policy)}, so ${quote(name)} is never set.${didYouMean(slip.right)} If a flow hook runs that policy, list it under external.policies.`;
    case 'own':
      return `Nothing sets ${quote(name)}, though the bundle sets a name much like it.${didYouMean(slip.right)} ${DECLARE}`;
    case 'unread':
      return `Nothing sets ${quote(name)}, and nothing reads ${quote(slip.right)}, which the Step before sets. Use one name for both. ${DECLARE}`;
    case 'header':
      return `Nothing sets ${quote(name)}. A header is read under its message's name.${didYouMean(slip.right)}`;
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
    why: 'Apigee deploys any name, and an unset variable is null, empty text or a fault. Reported are slips in built-in names and property keys, near misses of a name that the bundle sets, names of absent policies, and templates that fail because nothing sets their variable. Declare what flow hooks set under external.variables.',
    wrong: example('request.method'),
    right: example('request.verb'),
  },
  check({ bundle, report }) {
    for (const write of accessesOf(bundle).writes) {
      const right = builtInMeantBy(bundle, write);
      if (right === undefined) continue;
      const message = `Neither Apigee nor the bundle reads ${quote(write.name)}, so setting it does nothing.${didYouMean(right)}`;
      report({
        file: write.file,
        range: write.locate(),
        message,
        suggestion: write.text?.value === write.name || !write.text ? right : undefined,
      });
    }
    for (const read of accessesOf(bundle).reads) {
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
      const related =
        'write' in slip ? [{ file: slip.write.file, range: slip.write.locate(), message: 'Set here.' }] : undefined;
      report({
        file,
        range: locate(),
        message: describe(name, slip),
        suggestion: 'right' in slip && !('other' in slip && slip.other) ? slip.right : undefined,
        harmless:
          slip.kind === 'absent-policy' && slip.right === undefined && isExpectedUnset(bundle, read)
            ? 'the Condition expects it to be unset'
            : undefined,
        related,
      });
    }
  },
};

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

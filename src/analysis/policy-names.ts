// What is wrong with a policy's name or with the name of its type. Other rules keep quiet about such a policy.

import { policyTypes } from '../apigee/faults';
import { POLICY_NAME, DISPUTED_CHARACTERS } from '../apigee/policy-names';
import { STRICT_TYPE } from '../apigee/token-fields';
import type { Policy } from '../bundle/model';
import { unique } from '../collections';
import { blankPlaceholders, replacePlaceholders } from '../text/placeholders';
import { closest } from '../text/similar';

export type NameProblem =
  | { kind: 'missing' | 'empty' }
  | { kind: 'forbidden' | 'disputed'; characters: string[] }
  | { kind: 'too-long'; length: number };

export function nameProblem({ element, type, nameAttribute }: Policy): NameProblem | undefined {
  if (!nameAttribute) {
    // The strict XSD reports a misspelt attribute, which is the same mistake.
    const written = element.attributes.map(({ name }) => name);
    return type === STRICT_TYPE && closest('name', written, 1) !== undefined ? undefined : { kind: 'missing' };
  }
  const name = nameAttribute.value;
  if (name.trim() === '') return { kind: 'empty' };
  const characters = unique(blankPlaceholders(name).match(POLICY_NAME.forbiddenCharacter) ?? []);
  if (characters.length > 0) {
    const isDisputed = type !== STRICT_TYPE && characters.every((each) => DISPUTED_CHARACTERS.includes(each));
    return { kind: isDisputed ? 'disputed' : 'forbidden', characters };
  }
  const { length } = replacePlaceholders(name, () => '');
  return length > POLICY_NAME.maxLength ? { kind: 'too-long', length } : undefined;
}

/** GetOAuthV2Info and SetOAuthV1Info differ by one letter too, so the first letter and the digit must agree. */
export function isMisspeltStrictType(type: string): boolean {
  return (
    !policyTypes.has(type) &&
    closest(type, [STRICT_TYPE], 1) !== undefined &&
    initialAndDigits(type) === initialAndDigits(STRICT_TYPE)
  );
}

function initialAndDigits(type: string): string {
  return type.toLowerCase().replace(/(?!^)\D/g, '');
}

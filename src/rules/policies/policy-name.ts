import { LENIENT_NAMES, POLICY_NAME } from '../../apigee/policy-names';
import { STRICT_TYPE } from '../../apigee/token-fields';
import type { Policy } from '../../bundle/model';
import { unique } from '../../collections';
import { blankPlaceholders, replacePlaceholders } from '../../text/placeholders';
import { closest } from '../../text/similar';
import { codePointLabel, list, quote, shorten } from '../../text/words';
import { nameRange, valueRange } from '../../xml/tree';
import { policy } from '../examples';
import type { Report, Rule } from '../rule';

const { maxLength: MAX_LENGTH, forbiddenCharacter: FORBIDDEN } = POLICY_NAME;

const messages = {
  missing: (type: string): string =>
    `<${shorten(type)}> has no name attribute, so no Step can refer to it. Add name="...".`,
  empty: 'The policy name is empty, so no Step can refer to it. Give it a name.',
  tooLong: (length: number): string =>
    `The policy name has ${length} characters, and Apigee allows ${MAX_LENGTH}. Shorten it.`,
  disputed: (name: string, type: string, characters: string[]): string =>
    `The policy name ${quote(name)} holds ${list(characters)}, which Google's page on ${type} allows and its naming guidelines do not. To be safe, use only ASCII letters, digits, space, "-", "_" and ".".`,
  forbidden: (name: string, characters: string[]): string =>
    `The policy name ${quote(name)} holds ${list(characters)}, which Apigee does not allow. Use only ASCII letters, digits, space, "-", "_" and ".".`,
};

export const policyName: Rule = {
  id: 'policy-name',
  defaultLevel: 'error',
  coversIdlePolicies: true,
  docs: {
    summary: 'A policy name that is missing, empty, too long or holds a forbidden character.',
    why: `Google allows at most ${MAX_LENGTH} ASCII letters, digits, spaces, hyphens, underscores and periods, for every policy type. A build placeholder is passed over. The pages of the JWT, JWS, HMAC, SAML and XSL policies also allow $ and %, so for those types the two are a warning.`,
    wrong: { 'policies/Limit.xml': '<AssignMessage name="Limit (gold)"/>' },
    right: policy('SpikeArrest', 'Limit-Gold'),
  },
  check({ bundle, report }) {
    for (const each of bundle.policies) {
      const problem = nameProblem(each);
      if (problem) report(problem);
    }
  },
};

export function nameProblem({ file, element, type, nameAttribute }: Policy): Report | undefined {
  if (!nameAttribute) {
    const isMisspelt =
      type === STRICT_TYPE &&
      closest(
        'name',
        element.attributes.map(({ name }) => name),
        1,
      ) !== undefined;
    return isMisspelt ? undefined : { file, range: nameRange(element), message: messages.missing(type) };
  }
  const name = nameAttribute.value;
  const range = valueRange(nameAttribute);
  if (name.trim() === '') return { file, range, message: messages.empty };
  const forbidden = name.search(FORBIDDEN) === -1 ? [] : unique(blankPlaceholders(name).match(FORBIDDEN) ?? []);
  if (
    forbidden.length > 0 &&
    LENIENT_NAMES.types.test(type) &&
    forbidden.every((each) => LENIENT_NAMES.characters.includes(each))
  )
    return { file, range, message: messages.disputed(name, type, forbidden.map(quote)), isUnsure: true };
  if (forbidden.length > 0) return { file, range, message: messages.forbidden(name, forbidden.map(describeCharacter)) };
  const length = name.length > MAX_LENGTH ? replacePlaceholders(name, () => '').length : 0;
  return length > MAX_LENGTH ? { file, range, message: messages.tooLong(length) } : undefined;
}

function describeCharacter(character: string): string {
  if (/[!-~]/.test(character)) return quote(character);
  return /[\p{C}\p{Z}]/u.test(character)
    ? codePointLabel(character)
    : `${quote(character)} (${codePointLabel(character)})`;
}

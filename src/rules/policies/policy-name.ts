import { reasonForX } from '../../analysis/platform';
import { DISPUTED_CHARACTERS, POLICY_NAME } from '../../apigee/policy-names';
import { STRICT_TYPE } from '../../apigee/token-fields';
import type { Bundle, Policy } from '../../bundle/model';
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
  trailing: (isLineBreak: boolean): string =>
    `The policy name ends in ${isLineBreak ? 'a line break' : 'white space'}, which a Step's <Name> cannot match, so Apigee may not deploy the bundle. Delete it.`,
  tooLong: (length: number): string =>
    `The policy name has ${length} characters, and Apigee allows ${MAX_LENGTH}. Shorten it.`,
  disputed: (name: string, characters: string[]): string =>
    `The policy name ${quote(name)} holds ${list(characters)}, which some of Google's policy pages allow and its naming guidelines do not. To be safe, use only ASCII letters, digits, space, "-", "_" and ".".`,
  forbidden: (name: string, characters: string[]): string =>
    `The policy name ${quote(name)} holds ${list(characters)}, which Apigee does not allow. Use only ASCII letters, digits, space, "-", "_" and ".".`,
};

export const policyName: Rule = {
  id: 'policy-name',
  defaultLevel: 'error',
  coversIdlePolicies: true,
  docs: {
    summary: 'A policy name that is missing, empty, too long, holds a forbidden character or ends in white space.',
    why: `Google allows at most ${MAX_LENGTH} ASCII letters, digits, spaces, hyphens, underscores and periods, for every policy type. A build placeholder is passed over. The pages of the JWT, JWS, HMAC, SAML and XSL policies also allow $ and %, so those two are a warning, except in SetOAuthV2Info.`,
    wrong: { 'policies/Limit.xml': '<AssignMessage name="Limit (gold)"/>' },
    right: policy('SpikeArrest', 'Limit-Gold'),
  },
  check({ bundle, report }) {
    for (const each of bundle.policies) {
      const problem = nameProblem(each) ?? trailingSpace(bundle, each);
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
  if (forbidden.length > 0 && type !== STRICT_TYPE && forbidden.every((each) => DISPUTED_CHARACTERS.includes(each)))
    return { file, range, message: messages.disputed(name, forbidden.map(quote)), isUnsure: true };
  if (forbidden.length > 0) return { file, range, message: messages.forbidden(name, forbidden.map(describeCharacter)) };
  const length = name.length > MAX_LENGTH ? replacePlaceholders(name, () => '').length : 0;
  return length > MAX_LENGTH ? { file, range, message: messages.tooLong(length) } : undefined;
}

/** XML reads a line break in an attribute as a space, so only the file shows which it is. */
function trailingSpace(bundle: Bundle, { file, nameAttribute }: Policy): Report | undefined {
  if (!nameAttribute?.value.endsWith(' ')) return undefined;
  const range = valueRange(nameAttribute);
  const written = file.text.slice(range.start, range.end);
  const suggestion = written.trimEnd();
  const isLineBreak = /[\r\n]/.test(written.slice(suggestion.length));
  return {
    file,
    range,
    suggestion,
    message: messages.trailing(isLineBreak),
    isUnsure: !isLineBreak || reasonForX(bundle) === undefined,
  };
}

function describeCharacter(character: string): string {
  if (/[!-~]/.test(character)) return quote(character);
  return /[\p{C}\p{Z}]/u.test(character)
    ? codePointLabel(character)
    : `${quote(character)} (${codePointLabel(character)})`;
}

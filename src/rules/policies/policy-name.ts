import { platformOf } from '../../analysis/platform';
import { type NameProblem, nameProblem } from '../../analysis/policy-names';
import { POLICY_NAME } from '../../apigee/policy-names';
import type { Bundle, Policy } from '../../bundle/model';
import { codePointLabel, list, quote, shorten } from '../../text/words';
import { valueRange } from '../../xml/tree';
import { policy } from '../examples';
import { policyNameLocation, type Report, type Rule } from '../rule';

const MAX_LENGTH = POLICY_NAME.maxLength;
const ALLOWED = 'only ASCII letters, digits, space, "-", "_" and "."';

function describe({ type, name }: Policy, problem: NameProblem): string {
  switch (problem.kind) {
    case 'missing':
      return `<${shorten(type)}> has no name attribute, so no Step can refer to it. Add name="...".`;
    case 'empty':
      return 'The policy name is empty, so no Step can refer to it. Give it a name.';
    case 'too-long':
      return `The policy name has ${problem.length} characters, and Apigee allows ${MAX_LENGTH}. Shorten it.`;
    case 'disputed':
      return `The policy name ${quote(name)} holds ${list(problem.characters.map(quote))}, which some of Google's policy pages allow and its naming guidelines do not. To be safe, use ${ALLOWED}.`;
    case 'forbidden':
      return `The policy name ${quote(name)} holds ${list(problem.characters.map(describeCharacter))}, which Apigee does not allow. Use ${ALLOWED}.`;
  }
}

export const policyName: Rule = {
  id: 'policy-name',
  defaultLevel: 'error',
  category: 'deployment',
  coversIdlePolicies: true,
  docs: {
    summary: 'A policy name that is missing, empty, too long, holds a forbidden character or ends in white space.',
    why: `Google allows at most ${MAX_LENGTH} ASCII letters, digits, spaces, hyphens, underscores and periods, for every policy type. A build placeholder is passed over. The pages of the JWT, JWS, HMAC, SAML and XSL policies also allow $ and %, so those two are a warning, except in SetOAuthV2Info.`,
    wrong: { 'policies/Limit.xml': '<AssignMessage name="Limit (gold)"/>' },
    right: policy('SpikeArrest', 'Limit-Gold'),
  },
  check({ bundle, report }) {
    for (const each of bundle.policies) {
      const problem = nameProblem(each);
      const found = problem
        ? { ...policyNameLocation(each), message: describe(each, problem), isUnsure: problem.kind === 'disputed' }
        : trailingSpace(bundle, each);
      if (found) report(found);
    }
  },
};

/** XML reads a line break in an attribute as a space, so only the file shows which it is. */
function trailingSpace(bundle: Bundle, { file, nameAttribute }: Policy): Report | undefined {
  if (!nameAttribute?.value.endsWith(' ')) return undefined;
  const range = valueRange(nameAttribute);
  const written = file.text.slice(range.start, range.end);
  const suggestion = written.trimEnd();
  const isLineBreak = /[\r\n]/.test(written.slice(suggestion.length));
  const message = `The policy name ends in ${isLineBreak ? 'a line break' : 'white space'}, which a Step's <Name> cannot match, so Apigee may not deploy the bundle. Delete it.`;
  return { file, range, suggestion, message, isUnsure: !isLineBreak || platformOf(bundle) !== 'x' };
}

function describeCharacter(character: string): string {
  const isVisibleAscii = /[!-~]/.test(character);
  if (isVisibleAscii) return quote(character);
  const isInvisible = /[\p{C}\p{Z}]/u.test(character);
  return isInvisible ? codePointLabel(character) : `${quote(character)} (${codePointLabel(character)})`;
}

import { idleFilesOf } from '../../analysis/idle-policies';
import { variableScopeOf } from '../../analysis/variables/scope';
import { rangeInText, typedTextsOf, type TypedText } from '../../analysis/variables/typed-texts';
import { builtInNamed, namespaceOf } from '../../apigee/built-in-variables';
import { NAMED_FAMILIES } from '../../apigee/policy-variables';
import { STRICT_TYPE } from '../../apigee/token-fields';
import type { Bundle } from '../../bundle/model';
import { nameInBraces, setOAuthV2InfoPolicies, suggestVariable, type TokenValue } from '../../bundle/token-policy';
import { quote } from '../../text/words';
import { addingAttribute } from '../../xml/edits';
import { attributeOf } from '../../xml/tree';
import { tagToken } from '../examples';
import { withFix, type Report, type Rule } from '../rule';

const messages = {
  braces: (written: string, name: string): string =>
    `ref takes a bare variable name, so ${quote(written)} names a variable that does not exist. Write ${quote(name)}.`,
  text: (written: string, name: string): string =>
    `The text ${quote(written)} is used as it stands, not read as a variable. Write ref=${quote(name)}.`,
  bearer: (name: string): string =>
    `${quote(name)} still holds the word Bearer, so the token will not be found. Use the variable "access_token" after VerifyAccessToken, or extract the token first.`,
};

export const suspiciousRef: Rule = {
  id: 'suspicious-ref',
  defaultLevel: 'warning',
  category: 'behaviour',
  fixes: 'braces in a ref that has no text to fall back on',
  coversIdlePolicies: true,
  docs: {
    summary: "Braces in a ref, a variable's name as text, or the Authorization header as the token.",
    why: 'A ref holds a variable name without braces, and text is taken literally. That goes for SetOAuthV2Info, and for <APIKey>, a Claim or a KeyFragment. The Authorization header normally starts with "Bearer ", which is no part of the token.',
    wrong: tagToken({ token: '<AccessToken ref="{request.queryparam.token}"/>' }),
    right: tagToken(),
  },
  check({ bundle, report }) {
    for (const { accessToken, attributes } of setOAuthV2InfoPolicies(bundle)) {
      if (accessToken) checkValue(bundle, accessToken, true, report);
      for (const attribute of attributes) checkValue(bundle, attribute, false, report);
    }
    for (const text of typedTextsOf(bundle).filter((each) => isNameAsText(bundle, each))) {
      const { file, element, value } = text;
      const range = rangeInText(text);
      const edits = [addingAttribute(element, 'ref', value), { ...range, text: '' }];
      report({ file, range, message: messages.text(value, value), edits, harmless: idleFilesOf(bundle).get(file) });
    }
  },
};

/** A variable's name written as text. Only Apigee's own names count, since a map's key is often named after a variable. */
function isNameAsText(bundle: Bundle, { takesRef, attribute, element, policy, value }: TypedText): boolean {
  if (!takesRef || attribute || attributeOf(element, 'ref')) return false;
  if (policy?.type === STRICT_TYPE || !/^[\w-]+\.[\w.-]+$/.test(value)) return false;
  const isNamedFamily =
    NAMED_FAMILIES.has(namespaceOf(value)) && variableScopeOf(bundle).implicitWritersOf(value).length > 0;
  const isMapKey = element.parent?.name === 'Key' && !value.startsWith('request.');
  return isNamedFamily || (builtInNamed(value) !== undefined && !isMapKey);
}

function checkValue(
  bundle: Bundle,
  { file, ref, text }: TokenValue,
  isAccessToken: boolean,
  report: (report: Report) => void,
): void {
  const unbraced = ref && nameInBraces(ref.value);
  if (ref && unbraced !== undefined) {
    const message = messages.braces(ref.value, unbraced);
    report(withFix({ file, range: ref.sourceRange(), message, suggestion: unbraced }, text.value === ''));
  } else if (ref && isAccessToken && /^(?:request|message)\.header\.authorization$/i.test(ref.value)) {
    report({ file, range: ref.sourceRange(), message: messages.bearer(ref.value) });
  }
  const isOwnVariable =
    text.value.includes('.') &&
    variableScopeOf(bundle)
      .explicitWritesOf(text.value)
      .some(({ name }) => name === text.value);
  const meant =
    suggestVariable(text.value, isAccessToken) ?? (isOwnVariable && !isAccessToken ? text.value : undefined);
  if (meant !== undefined) report({ file, range: text.sourceRange(), message: messages.text(text.value, meant) });
}

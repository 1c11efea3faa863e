import { isFlowVariableName } from '../apigee/flow-variables';
import { memoizeByObject } from '../collections';
import { hasPlaceholder } from '../text/placeholders';
import { attributeText, textOf, type MappedText } from '../xml/text';
import { attributeOf, childOf, childrenOf, type XmlElement } from '../xml/tree';
import type { Bundle, Policy, SourceFile } from './model';

/** An AccessToken or an Attribute. Names and refs are undefined when absent or blank. */
export interface TokenValue {
  file: SourceFile;
  element: XmlElement;
  name: MappedText | undefined;
  ref: MappedText | undefined;
  text: MappedText;
  /** No ref, no text, and no stray markup that may be a misspelling of them. */
  isEmpty: boolean;
}

export interface TokenPolicy {
  policy: Policy;
  accessToken: TokenValue | undefined;
  attributeList: XmlElement | undefined;
  attributes: TokenValue[];
  /** The build may add or drop Attributes. */
  templated: boolean;
}

function readValue(file: SourceFile, element: XmlElement, ownAttributes: readonly string[]): TokenValue {
  const filled = (name: string): MappedText | undefined => {
    const attribute = attributeOf(element, name);
    return attribute?.value.trim() ? attributeText(file.text, attribute) : undefined;
  };
  const [ref, text] = [filled('ref'), textOf(file.text, element)];
  const hasStrayMarkup =
    element.children.length > 0 || element.attributes.some(({ name }) => !ownAttributes.includes(name));
  return { file, element, name: filled('name'), ref, text, isEmpty: !ref && text.value === '' && !hasStrayMarkup };
}

/** OAuthV2 lists its attributes in the same shape. */
export const readTokenPolicy = memoizeByObject((policy: Policy): TokenPolicy => {
  const { file, element } = policy;
  const [accessToken, attributeList] = [childOf(element, 'AccessToken'), childOf(element, 'Attributes')];
  return {
    policy,
    accessToken: accessToken && readValue(file, accessToken, ['ref', 'type']),
    attributeList,
    attributes: childrenOf(element, 'Attributes')
      .flatMap((list) => childrenOf(list, 'Attribute'))
      .map((attribute) => readValue(file, attribute, ['name', 'ref', 'display'])),
    templated: [element, attributeList].some((parent) => parent && hasPlaceholder(textOf(file.text, parent).value)),
  };
});

export const setOAuthV2InfoPolicies = memoizeByObject((bundle: Bundle): TokenPolicy[] =>
  bundle.policies.filter(({ type }) => type === 'SetOAuthV2Info').map(readTokenPolicy),
);

/** The name in `{name}`. */
export function nameInBraces(text: string): string | undefined {
  return /^\{\s*([A-Za-z_][\w.-]*)\s*\}$/.exec(text)?.[1];
}

/** The variable that an element's text was meant to read, though Apigee takes the text as it stands. */
export function suggestVariable(text: string, isAccessToken: boolean): string | undefined {
  const isPlainName = isFlowVariableName(text) || (isAccessToken && /^(?:[a-z][\w-]*\.)*access_?token$/i.test(text));
  return isPlainName ? text : nameInBraces(text);
}

export function isLiteralToken(text: string): boolean {
  return text !== '' && suggestVariable(text, true) === undefined && !hasPlaceholder(text);
}

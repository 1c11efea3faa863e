/** From Google's naming guidelines. */
export const POLICY_NAME = { maxLength: 255, forbiddenCharacter: /[^A-Za-z0-9 ._-]/gu } as const;

/** Policy types whose page in Google's documentation has another title than their root element. */
export const TYPES_BY_TITLE: ReadonlyMap<string, string> = new Map([
  ['PythonScript', 'Script'],
  ['Python', 'Script'],
  ['XSLTransform', 'XSL'],
  ['SOAPMessageValidation', 'MessageValidation'],
  ['ExtensionCallout', 'ConnectorCallout'],
  ['KeyValueMap', 'KeyValueMapOperations'],
]);

/** The pages of the JWT, JWS, HMAC, SAML and XSL policies allow these too, against the guidelines. */
export const DISPUTED_CHARACTERS: readonly string[] = ['$', '%'];

import setOAuthV2Info from '../../schemas/SetOAuthV2Info.xsd';

/** The XSD of each policy type that has one. */
export const policySchemas: ReadonlyMap<string, string> = new Map([['SetOAuthV2Info', setOAuthV2Info]]);

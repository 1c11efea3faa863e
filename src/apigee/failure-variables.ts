import { memoizeByText, once, unique } from '../collections';
import { failedVariablesOf, policyTypes } from './faults';

export const FAULT_NAME = 'fault.name';

export const FAULT_VARIABLES: readonly string[] = [FAULT_NAME, 'fault.category', 'fault.subcategory', 'fault.reason'];

/** Fields of Apigee's JSON error reply, which people take for variables. */
export const REPLY_FIELDS: readonly string[] = ['fault.detail.errorcode', 'fault.faultstring'];

export const FAILURE_SUFFIXES: readonly string[] = ['failed', 'fault.name', 'fault.cause', 'cause'];

/** `<prefix>.<policy>.<suffix>`, or `<prefix>.failed` with `policy` empty. */
export interface FailureVariable {
  prefix: string;
  policy: string;
  suffix: string;
}

export const parseFailureVariable = memoizeByText((name): FailureVariable | undefined => {
  const [, prefix, policy = '', suffix] =
    /^([^.]+)\.(?:(.+?)\.)??(failed|fault\.name|fault\.cause|cause)$/.exec(name) ?? [];
  return prefix === undefined || suffix === undefined || prefix === 'fault' ? undefined : { prefix, policy, suffix };
});

/** The documented prefixes of a policy type's failure variables; empty when none is documented. */
export const prefixesOf = memoizeByText((type) =>
  unique(failedVariablesOf(type, '').map((name) => name.slice(0, name.indexOf('.')))),
);

export const knownPrefixes = once((): readonly string[] => unique([...policyTypes.keys()].flatMap(prefixesOf)));

/** Whether a failing policy of this type sets the variable, going by its prefix. */
export function prefixFits({ prefix, suffix }: FailureVariable, type: string): boolean {
  // Google's pages also write oauthv2.<policy>.fault.cause.
  return prefixesOf(type).includes(prefix === 'oauthv2' && suffix.endsWith('cause') ? 'oauthV2' : prefix);
}

/** `fault.name`, or a policy's own `oauthV2.<policy>.fault.name`. */
export function holdsFaultName(name: string): boolean {
  return name === FAULT_NAME || parseFailureVariable(name)?.suffix === FAULT_NAME;
}

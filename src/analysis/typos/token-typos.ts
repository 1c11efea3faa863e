// Compares a name with `oauthv2accesstoken.<policy>.<field>`.

import { TOKEN_POLICY_TYPES, TOKEN_VARIABLE_PREFIX, BUILT_IN_FIELDS } from '../../apigee/token-fields';
import type { Bundle } from '../../bundle/model';
import { scopeOf } from '../../bundle/policy-lookup';
import { readTokenPolicy } from '../../bundle/token-policy';
import { memoizeByObject } from '../../collections';
import { nearMiss } from '../../text/similar';
import { namesAbove } from '../variables/scope';

/** The part of the name that is wrong, and where in the name it starts. */
export type TokenTypo = { start: number; written: string; suggestion: string } & (
  { kind: 'prefix' | 'policy' } | { kind: 'field'; policy: string }
);

const LIKE_TOKEN_PREFIX = /^\w?oauth\w{10,16}\./i;
const MAX_NAME_PARTS = 11;
/** GetOAuthV2Info puts this before a custom attribute's name; SetOAuthV2Info does not. */
const CUSTOM_PART = 'accesstoken.';

const tokenPoliciesOf = memoizeByObject((bundle: Bundle) => {
  const policies = scopeOf(bundle).policies.filter(({ type }) => TOKEN_POLICY_TYPES.includes(type));
  const attributes = policies.flatMap((policy) =>
    readTokenPolicy(policy).attributes.flatMap(({ name }) => name?.value ?? []),
  );
  return { types: new Map(policies.map(({ name, type }) => [name, type])), attributes: new Set(attributes) };
});

export function tokenTypoIn(bundle: Bundle, name: string): TokenTypo | undefined {
  if (!LIKE_TOKEN_PREFIX.test(name)) return undefined;
  const [prefix = '', ...parts] = name.split('.');
  if (parts.length < 2) return undefined;
  if (prefix !== TOKEN_VARIABLE_PREFIX) {
    const suggestion = nearMiss(prefix, [TOKEN_VARIABLE_PREFIX]);
    return suggestion === undefined ? undefined : { kind: 'prefix', start: 0, written: prefix, suggestion };
  }
  // A policy's name may hold dots, so each split is tried, the longest name first.
  const names = namesAbove(parts.join('.'), MAX_NAME_PARTS).reverse();
  const { types } = tokenPoliciesOf(bundle);
  const policy = names.find((candidate) => types.has(candidate));
  if (policy !== undefined) {
    const start = `${prefix}.${policy}.`.length;
    const written = name.slice(start);
    const suggestion = suggestField(bundle, policy, written);
    return suggestion === undefined ? undefined : { kind: 'field', policy, start, written, suggestion };
  }
  if (!scopeOf(bundle).complete) return undefined;
  for (const written of names) {
    const suggestion = nearMiss(written, types.keys());
    if (suggestion !== undefined) return { kind: 'policy', start: prefix.length + 1, written, suggestion };
  }
  return undefined;
}

function suggestField(bundle: Bundle, policy: string, written: string): string | undefined {
  const { types, attributes } = tokenPoliciesOf(bundle);
  if (BUILT_IN_FIELDS.includes(written) || attributes.has(written)) return undefined;
  if (!written.startsWith(CUSTOM_PART)) return nearMiss(written, [...BUILT_IN_FIELDS, ...attributes]);
  const custom = written.slice(CUSTOM_PART.length);
  if (attributes.has(custom)) return types.get(policy) === 'SetOAuthV2Info' ? custom : undefined;
  const nearest = nearMiss(custom, attributes);
  return nearest === undefined ? undefined : CUSTOM_PART + nearest;
}

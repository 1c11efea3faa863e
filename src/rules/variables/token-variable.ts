import { accessesOf } from '../../analysis/variables/accesses';
import { failsWhenUnset } from '../../analysis/variables/timing';
import { writesVariable } from '../../analysis/variables/scope';
import { BUILT_IN_FIELDS, TOKEN_POLICY_TYPES, TOKEN_VARIABLE_PREFIX } from '../../apigee/token-fields';
import type { Bundle } from '../../bundle/model';
import { scopeOf } from '../../bundle/policy-lookup';
import { readTokenPolicy } from '../../bundle/token-policy';
import { memoizeByObject } from '../../collections';
import { span } from '../../text/range';
import { nearMiss, sameIgnoringCase } from '../../text/similar';
import { didYouMean, quote } from '../../text/words';
import { preFlow, proxy, SEND_ERROR, step, tagToken } from '../examples';
import { withFix, type Rule } from '../rule';

const messages = {
  prefix: (written: string): string =>
    `${quote(written)} is not the prefix of token variables, so this one is probably never set.`,
  policy: (written: string): string => `No OAuth policy is named ${quote(written)}, so this variable is never set.`,
  field: (written: string, policy: string): string =>
    `${quote(policy)} is not known to set ${quote(written)}, so this variable is probably empty.`,
};

/** GetOAuthV2Info puts this before a custom attribute's name; SetOAuthV2Info does not. */
const CUSTOM_PART = 'accesstoken.';

const example = (field: string): Record<string, string> => ({
  ...tagToken(),
  ...SEND_ERROR,
  ...proxy(preFlow(step('Tag-Token'), step('Send-Error', `oauthv2accesstoken.Tag-Token.${field} != "approved"`))),
});

export const tokenVariable: Rule = {
  id: 'token-variable',
  defaultLevel: 'warning',
  needsSharedFlows: true,
  fixes: 'the letter case of the prefix or a built-in field, where the slip fails its policy',
  docs: {
    summary: 'A near miss in oauthv2accesstoken.<policy>.<field>, in a condition, a ref, a template or a script.',
    why: 'A misspelt variable is simply unset, and nothing complains. A token can carry attributes that were set elsewhere, so only near misses are reported.',
    wrong: example('statsu'),
    right: example('status'),
  },
  check({ bundle, report }) {
    for (const read of accessesOf(bundle).reads) {
      const { file, name, locate } = read;
      const typo = tokenTypoIn(bundle, name);
      if (!typo || writesVariable(bundle, name)) continue;
      const { start, written, suggestion, message } = typo;
      const isSure = sameIgnoringCase(written, suggestion) && (start === 0 || BUILT_IN_FIELDS.includes(suggestion));
      report(
        withFix(
          { file, range: locate(span(start, written.length)), message: message + didYouMean(suggestion), suggestion },
          isSure && failsWhenUnset(read),
        ),
      );
    }
  },
};

interface Typo {
  start: number;
  written: string;
  suggestion: string;
  message: string;
}

const tokenPoliciesOf = memoizeByObject((bundle: Bundle) => {
  const policies = scopeOf(bundle).policies.filter(({ type }) => TOKEN_POLICY_TYPES.includes(type));
  const attributes = policies.flatMap((policy) =>
    readTokenPolicy(policy).attributes.flatMap(({ name }) => name?.value ?? []),
  );
  return { types: new Map(policies.map(({ name, type }) => [name, type])), attributes: new Set(attributes) };
});

export function tokenTypoIn(bundle: Bundle, name: string): Typo | undefined {
  if (!/^\w?oauth\w{10,16}\./i.test(name)) return undefined;
  const [prefix = '', ...parts] = name.split('.');
  if (parts.length < 2) return undefined;
  if (prefix !== TOKEN_VARIABLE_PREFIX) {
    const suggestion = nearMiss(prefix, [TOKEN_VARIABLE_PREFIX]);
    return suggestion === undefined
      ? undefined
      : { start: 0, written: prefix, suggestion, message: messages.prefix(prefix) };
  }
  // A policy's name may hold dots, so each split is tried, the longest name first.
  const names = parts
    .slice(1, 12)
    .map((_, index) => parts.slice(0, index + 1).join('.'))
    .reverse();
  const { types } = tokenPoliciesOf(bundle);
  const policy = names.find((candidate) => types.has(candidate));
  if (policy !== undefined) return fieldTypo(bundle, policy, name, prefix.length + policy.length + 2);
  for (const written of scopeOf(bundle).complete ? names : []) {
    const suggestion = nearMiss(written, types.keys());
    if (suggestion !== undefined)
      return { start: prefix.length + 1, written, suggestion, message: messages.policy(written) };
  }
  return undefined;
}

function fieldTypo(bundle: Bundle, policy: string, name: string, start: number): Typo | undefined {
  const { types, attributes } = tokenPoliciesOf(bundle);
  const written = name.slice(start);
  if (BUILT_IN_FIELDS.includes(written) || attributes.has(written)) return undefined;
  const custom = written.startsWith(CUSTOM_PART) ? written.slice(CUSTOM_PART.length) : undefined;
  let suggestion: string | undefined;
  if (custom === undefined) suggestion = nearMiss(written, [...BUILT_IN_FIELDS, ...attributes]);
  else if (attributes.has(custom)) suggestion = types.get(policy) === 'SetOAuthV2Info' ? custom : undefined;
  else suggestion = nearMiss(custom, attributes)?.replace(/^/, CUSTOM_PART);
  return suggestion === undefined
    ? undefined
    : { start, written, suggestion, message: messages.field(written, policy) };
}

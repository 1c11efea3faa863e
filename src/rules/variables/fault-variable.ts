import { comparedWithFaultName } from '../../analysis/faults/name-tests';
import { accessesOf, type VariableRead } from '../../analysis/variables/accesses';
import { variableScopeOf, writesVariable } from '../../analysis/variables/scope';
import { namespaceOf } from '../../apigee/built-in-variables';
import {
  FAILURE_SUFFIXES,
  FAULT_NAME,
  FAULT_VARIABLES,
  knownPrefixes,
  parseFailureVariable,
  prefixesOf,
  prefixFits,
  REPLY_FIELDS,
  type FailureVariable,
} from '../../apigee/failure-variables';
import { failedVariablesOf, isFaultCode, lastPart, policyTypes } from '../../apigee/faults';
import { namesPolicy } from '../../apigee/flow-variables';
import type { Bundle, Policy } from '../../bundle/model';
import { describeScope, policiesInScope, resolveName, scopeOf } from '../../bundle/policy-lookup';
import { closest, editDistance, sameIgnoringCase, typoOf } from '../../text/similar';
import { didYouMean, quote } from '../../text/words';
import { BESIDE_LIVE_TEST, standsBesideLiveTest } from '../dead-tests';
import { faultRules, preFlow, proxy, SEND_ERROR, step, tagToken } from '../examples';
import { withFix, type Example, type Rule } from '../rule';

const messages = {
  misspelt: (name: string, guess: string): string => `Apigee sets no variable ${quote(name)}.${didYouMean(guess)}`,
  wrongCase: (name: string, right: string): string =>
    `${quote(name)} has the wrong letter case, so it may never be set. Write ${quote(right)}.`,
  replyField: (name: string): string =>
    `${quote(name)} is a field of the JSON error reply, not a variable, so it is never set. Use fault.name, which holds the last part of the error code, or error.message.`,
  code: (code: string): string =>
    `${quote(code)} is an error code, not a variable, so it is never set. Test fault.name = ${quote(lastPart(code))}.`,
  prefix: (name: string, { type }: Policy, right: string): string =>
    `${type} policies do not set ${quote(name)}, so it stays unset. Write ${quote(right)}.`,
  noPolicy: (name: string, policy: string, scope: string, guess: string | undefined): string =>
    `No policy of ${scope} is named ${quote(policy)}, so nothing there sets ${quote(name)}.${didYouMean(guess, 'If a flow hook or another shared flow runs that policy, list it under external.policies.')}`,
};

const example = (prefix: string): Example => ({
  ...tagToken(),
  ...SEND_ERROR,
  ...proxy(preFlow(step('Tag-Token')), faultRules({ tagging: `${prefix}.Tag-Token.failed = true` })),
});

export const faultVariable: Rule = {
  id: 'fault-variable',
  defaultLevel: 'warning',
  needsSharedFlows: true,
  fixes: 'the letter case of fault.name in a Condition',
  docs: {
    summary: 'A fault variable that is never set.',
    why: 'The prefix of <prefix>.<policy>.failed depends on the policy type and cannot be guessed. A wrong prefix, a policy that does not exist, a misspelt fault.name or an error code used as a variable all read as null.',
    wrong: example('setoauthv2info'),
    right: example('oauthV2'),
  },
  check({ bundle, report }) {
    const typos = new Map<VariableRead, Typo>();
    for (const read of accessesOf(bundle).reads) {
      const typo = faultTypoIn(bundle, read);
      // A script may be written for several bundles, and test policies that this one lacks.
      if (!typo || writesVariable(bundle, read.name) || (read.via === 'script' && typo.suggestion === undefined))
        continue;
      typos.set(read, typo);
    }
    const dead = [...typos.keys()];
    for (const [read, typo] of typos) {
      const { file, name, locate } = read;
      const isLeftover = typo.namesAbsentPolicy && typo.suggestion === undefined && standsBesideLiveTest(read, dead);
      const isCaseOnly = typo.suggestion !== undefined && sameIgnoringCase(typo.suggestion, name);
      const message = isCaseOnly ? messages.wrongCase(name, typo.suggestion ?? '') : typo.message;
      report(
        withFix(
          {
            file,
            range: locate(),
            message,
            suggestion: typo.suggestion,
            harmless: isLeftover ? BESIDE_LIVE_TEST : undefined,
          },
          isCaseOnly && typo.suggestion === FAULT_NAME && read.via === 'condition',
        ),
      );
    }
  },
};

export function faultTypoIn(bundle: Bundle, read: VariableRead): Typo | undefined {
  // A code compared with fault.name is unquoted-fault-name's to report.
  const isCode = read.via === 'condition' && !isComparedWithFaultName(read) && isFaultCode(read.name);
  if (isCode) return { message: messages.code(read.name) };
  return /^f|fa|cause$/i.test(read.name) || namesPolicy(namespaceOf(read.name))
    ? findTypo(bundle, read.name)
    : undefined;
}

export function isComparedWithFaultName({ placed }: VariableRead): boolean {
  return placed?.parent?.kind === 'comparison' && comparedWithFaultName(placed.parent) === placed.node;
}

interface Typo {
  message: string;
  suggestion?: string;
  namesAbsentPolicy?: true;
}

function misspelt(name: string, suggestion: string | undefined): Typo | undefined {
  return suggestion === undefined || suggestion === name
    ? undefined
    : { message: messages.misspelt(name, suggestion), suggestion };
}

function findTypo(bundle: Bundle, name: string): Typo | undefined {
  if (REPLY_FIELDS.includes(name.toLowerCase())) return { message: messages.replyField(name) };
  if (/^f\w{3,5}\.\w+$/i.test(name) && !name.endsWith('.failed')) {
    return misspelt(
      name,
      FAULT_VARIABLES.find((known) => editDistance(name.toLowerCase(), known, 1) <= 1),
    );
  }
  const variable = parseFailureVariable(name);
  if (!variable) return suffixTypo(bundle, name);
  const { prefix, policy, suffix } = variable;
  const candidates = policiesInScope(bundle, policy);
  if (candidates.length > 0) return prefixTypo(name, variable, candidates);

  const isApigeePrefix = knownPrefixes().some((known) => sameIgnoringCase(known, prefix));
  const wholeAsName = policy === '' ? prefix : `${prefix}.${policy}`;
  const unprefixed =
    suffix === 'failed' && !(policy === '' && isApigeePrefix) ? policiesInScope(bundle, wholeAsName) : [];
  if (unprefixed.length > 0) return prefixTypo(name, { prefix: '', policy: wholeAsName, suffix }, unprefixed);
  if (!isApigeePrefix) return undefined;
  if (policy !== '') return missingPolicyTypo(bundle, name, variable);
  const documented = [...policyTypes.values()].flatMap(({ failedVariables }) => failedVariables);
  return misspelt(
    name,
    documented.find((known) => sameIgnoringCase(known, name)),
  );
}

function prefixTypo(name: string, variable: FailureVariable, candidates: Policy[]): Typo | undefined {
  const [policy] = candidates;
  if (!policy || candidates.some(({ type }) => prefixesOf(type).length === 0 || prefixFits(variable, type)))
    return undefined;
  // `cause` and `fault.name` are documented only for the OAuth policies.
  if (variable.suffix !== 'failed' && !prefixesOf(policy.type).includes('oauthV2')) return undefined;
  const qualified = failedVariablesOf(policy.type, policy.name).map((flag) => flag.replace(/failed$/, variable.suffix));
  const suggestion =
    closest(name, qualified, 0) ?? qualified.find((flag) => flag.includes(policy.name)) ?? qualified[0] ?? name;
  return { message: messages.prefix(name, policy, suggestion), suggestion };
}

/** A shared flow may test a policy of whichever proxy calls it, so only a proxy is held to this. */
function missingPolicyTypo(bundle: Bundle, name: string, variable: FailureVariable): Typo | undefined {
  const { prefix, policy, suffix } = variable;
  const { bundles, policies, complete } = scopeOf(bundle);
  const sameType = policies.filter(({ type }) => prefixFits(variable, type)).map((each) => each.name);
  // An absent shared flow may hold the policy. Beside one of that type that nothing tests, the name is more likely stale.
  const isUntested = (other: string): boolean => !variableScopeOf(bundle).isRead(`${prefix}.${other}`);
  if ((!complete && !sameType.some(isUntested)) || bundle.sharedFlowNames.length > 0) return undefined;
  if (bundles.some((member) => resolveName(member, policy).match === 'undecidable')) return undefined;
  const guess = typoOf(policy, sameType);
  const suggestion = guess === undefined ? undefined : `${prefix}.${guess}.${suffix}`;
  return {
    message: messages.noPolicy(name, policy, describeScope(bundle), suggestion),
    suggestion,
    namesAbsentPolicy: true,
  };
}

/** `oauthV2.Tag-Token.faild` and the like. */
function suffixTypo(bundle: Bundle, name: string): Typo | undefined {
  if (!knownPrefixes().includes(name.slice(0, name.indexOf('.')))) return undefined;
  const [, prefix = '', policy = '', written = ''] = /^([^.]+)\.(.+?)\.((?:fault\.)?f?\w+)$/i.exec(name) ?? [];
  if (policiesInScope(bundle, policy).length === 0) return undefined;
  const suffix = FAILURE_SUFFIXES.find(
    (known) => known !== 'cause' && editDistance(written.toLowerCase(), known, 1) <= 1,
  );
  return misspelt(name, suffix === undefined ? undefined : `${prefix}.${policy}.${suffix}`);
}

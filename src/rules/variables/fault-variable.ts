import { readTyposOf } from '../../analysis/typos/classify';
import type { FaultTypo } from '../../analysis/typos/fault-typos';
import { FAULT_NAME } from '../../apigee/failure-variables';
import { lastPart } from '../../apigee/faults';
import type { Bundle } from '../../bundle/model';
import { describeScope } from '../../bundle/policy-lookup';
import { nearestFirst, sameIgnoringCase } from '../../text/similar';
import { didYouMean, list, quote } from '../../text/words';
import { BESIDE_LIVE_TEST, standsBesideLiveTest } from '../dead-tests';
import { faultRules, preFlow, proxy, SEND_ERROR, step, tagToken } from '../examples';
import { withFix, type Example, type Rule } from '../rule';

function describe(bundle: Bundle, name: string, typo: FaultTypo): string {
  if (typo.suggestion !== undefined && sameIgnoringCase(typo.suggestion, name))
    return `${quote(name)} has the wrong letter case, so it may never be set. Write ${quote(typo.suggestion)}.`;
  switch (typo.kind) {
    case 'misspelt':
      return `Apigee sets no variable ${quote(name)}.${didYouMean(typo.suggestion)}`;
    case 'reply-field':
      return `${quote(name)} is a field of the JSON error reply, not a variable, so it is never set. Use fault.name, which holds the last part of the error code, or error.message.`;
    case 'error-code':
      return `${quote(name)} is an error code, not a variable, so it is never set. Test fault.name = ${quote(lastPart(name))}.`;
    case 'wrong-prefix':
      return `${typo.policy.type} policies do not set ${quote(name)}, so it stays unset. Write ${quote(typo.suggestion)}.`;
    case 'absent-policy':
      return `No policy of ${describeScope(bundle)} is named ${quote(typo.policy)}, so nothing there sets ${quote(name)}.${didYouMean(typo.suggestion, `${describeSameType(typo)}If a flow hook or another shared flow runs that policy, list it under external.policies.`)}`;
  }
}

function describeSameType({ policy, sameType }: FaultTypo & { kind: 'absent-policy' }): string {
  return sameType.length === 0
    ? ''
    : `Such variables are set by ${list(nearestFirst(policy, sameType).map(quote), 'and', 4)}. `;
}

const example = (prefix: string): Example => ({
  ...tagToken(),
  ...SEND_ERROR,
  ...proxy(preFlow(step('Tag-Token')), faultRules({ tagging: `${prefix}.Tag-Token.failed = true` })),
});

export const faultVariable: Rule = {
  id: 'fault-variable',
  defaultLevel: 'warning',
  category: 'behaviour',
  otherCategories: ['tidy-up'],
  needsSharedFlows: true,
  fixes: 'the letter case of fault.name in a Condition',
  docs: {
    summary: 'A fault variable that is never set.',
    why: 'The prefix of <prefix>.<policy>.failed depends on the policy type and cannot be guessed. A wrong prefix, a policy that does not exist, a misspelt fault.name or an error code used as a variable all read as null.',
    wrong: example('setoauthv2info'),
    right: example('oauthV2'),
  },
  check({ bundle, report }) {
    // A script may be written for several bundles, and test policies that this one lacks.
    const typos = readTyposOf(bundle)
      .filter((each) => each.rule === 'fault-variable')
      .filter(({ read, typo }) => read.via !== 'script' || typo.suggestion !== undefined);
    const neverSet = typos.map(({ read }) => read);
    for (const { read, typo } of typos) {
      const { file, name, locate } = read;
      const { kind, suggestion } = typo;
      // A typo is not covered by its neighbours, since it was meant to catch a fault of its own.
      const isCovered = suggestion === undefined && standsBesideLiveTest(read, neverSet);
      const harmless = isCovered && kind === 'absent-policy' ? BESIDE_LIVE_TEST : undefined;
      const category = isCovered ? 'tidy-up' : undefined;
      const isSafeToFix = sameIgnoringCase(name, FAULT_NAME) && suggestion === FAULT_NAME && read.via === 'condition';
      report(
        withFix(
          { file, range: locate(), message: describe(bundle, name, typo), suggestion, harmless, category },
          isSafeToFix,
        ),
      );
    }
  },
};

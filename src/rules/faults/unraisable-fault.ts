import { cataloguedNamesMatching, type KnownNames } from '../../analysis/faults/known-names';
import { nameMatcherOf, nameTestsOf } from '../../analysis/faults/name-tests';
import { namesSatisfying, policyFaultNamesOf } from '../../analysis/faults/policy-fault-names';
import { faultConditionsOf } from '../../analysis/faults/shadowing';
import { unknownNamesIn, type UnknownName } from '../../analysis/faults/unknown-names';
import { FaultVisibility, type Obstacle } from '../../analysis/faults/unraisable';
import { formulaOf } from '../../analysis/logic/formula';
import { writesVariable } from '../../analysis/variables/scope';
import { parseFailureVariable, prefixFits } from '../../apigee/failure-variables';
import { endpointLabel } from '../../bundle/endpoint';
import type { Bundle, Condition, Policy } from '../../bundle/model';
import { groupBy } from '../../collections';
import { alternativesAround, innerRange, nodesOf, type Expression } from '../../languages/condition/ast';
import type { Matcher } from '../../languages/condition/matcher';
import type { Range } from '../../text/range';
import { count, list, quote, shorten } from '../../text/words';
import { BESIDE_LIVE_TEST, hasLiveAlternative } from '../dead-tests';
import { faultRules, policy, preFlow, proxy, SEND_ERROR, step } from '../examples';
import { inCondition, seePolicy, type Example, type Rule } from '../rule';

const named = ({ type, name }: Policy): string => `the ${type} policy ${quote(name)}`;

const messages = {
  cause: (obstacle: Obstacle): string => {
    switch (obstacle.kind) {
      case 'absent':
        return `it comes from ${list(obstacle.types, 'or', 4)}, and no such policy is attached.`;
      case 'deployment-error':
        return 'that is a deployment error, which no request raises. The other tests still work; remove this one.';
      case 'no-error-flow':
        return 'Apigee answers that fault without starting the error flow. Remove the test.';
      case 'other-endpoint':
        return `that fault arises in the ${obstacle.arisesIn}, and goes to the FaultRules of that endpoint alone.`;
      case 'other-name':
        return `with GenerateResponse ${obstacle.answers ? 'on' : 'off'}, ${named(obstacle.policy)} calls that fault ${quote(obstacle.name)}. Test for both names.`;
      case 'other-policy':
        return `that is not a listed fault of ${named(obstacle.policy)}.`;
      case 'unattached':
        return `${named(obstacle.policy)} is attached to no Step. Attach it, or remove the test.`;
      case 'disabled':
        return `${named(obstacle.mutedBy)} has enabled="false". Enable it, or remove the test.`;
      case 'continues':
        return `${named(obstacle.mutedBy)} has continueOnError="true", so its failure starts no error flow. Remove that, or test its .failed variable in a later Step.`;
      case 'elsewhere':
        return `${named(obstacle.policy)} runs only in ${endpointLabel(obstacle.endpoint)}, and a fault goes to the rules of the endpoint where it arose.`;
      case 'normal-flow':
        return `a fault ends the normal flow before this test is reached. Handle it in a FaultRule, or set continueOnError="true" on ${obstacle.policy ? named(obstacle.policy) : 'the policy that fails'}.`;
    }
  },
  name: (variable: string, text: string): string => `${shorten(variable)} is never ${text} here`,
  more: (amount: number): string =>
    amount > 0 ? ` ${count(amount, 'more test')} of this Condition cannot hold either.` : '',
  flag: (variable: string): string => `${variable} is never true here`,
};

const example = (extra: string): Example => ({
  ...policy('VerifyAPIKey', 'Verify-Key', extra),
  ...SEND_ERROR,
  ...proxy(preFlow(step('Verify-Key')), faultRules({ 'bad-key': 'fault.name = "InvalidApiKey"' })),
});

export const unraisableFault: Rule = {
  id: 'unraisable-fault',
  defaultLevel: 'warning',
  category: 'tidy-up',
  otherCategories: ['behaviour'],
  needsSharedFlows: true,
  docs: {
    summary: 'A known fault that cannot reach the condition that tests for it.',
    why: 'For example, a FaultRule tests for QuotaViolation, but no Step runs a Quota policy, or that policy is disabled or continues on error. The fault may also arise only in another endpoint, or start no error flow. Or the test may stand in the normal flow, which a fault ends. A flow hook can raise faults from outside the bundle, so this is only a warning.',
    wrong: example(' enabled="false"'),
    right: example(''),
  },
  check({ bundle, settings, report }) {
    const harmless = unknownNamesIn(bundle, settings.knownNames).filter(({ isHarmless }) => isHarmless);
    const harmlessIn = groupBy(harmless, ({ condition }) => condition);
    for (const condition of bundle.flowFiles.filter(({ file }) => file.selected).flatMap(faultConditionsOf)) {
      const visibility = FaultVisibility.of(bundle, condition);
      const dead = [
        ...(visibility
          ? [
              ...deadNameTests(bundle, condition, visibility, settings.knownNames),
              ...deadFlags(bundle, condition, visibility),
            ]
          : []),
        ...(harmlessIn.get(condition) ?? []).map(deploymentErrorTest),
      ];
      // The dead alternatives of a condition are one finding.
      for (const [first, ...others] of groupBy(dead, (each) => isAlternative(condition, each) || each).values()) {
        const { range, claim, obstacle } = first;
        const culprit = culpritOf(obstacle);
        report({
          ...inCondition(condition, range),
          message: `${claim}: ${messages.cause(obstacle)}${messages.more(others.length)}`,
          related: culprit && seePolicy(culprit),
          category: [first, ...others].some((each) => missesHandler(condition, each, dead)) ? 'behaviour' : undefined,
          harmless: isLeftover(condition, [first, ...others], dead) ? BESIDE_LIVE_TEST : undefined,
          formerly: obstacle.kind === 'deployment-error' ? [{ rule: 'unknown-fault-name' }] : undefined,
        });
      }
    }
  },
};

function culpritOf(obstacle: Obstacle): Policy | undefined {
  if ('mutedBy' in obstacle) return obstacle.mutedBy;
  return 'policy' in obstacle ? obstacle.policy : undefined;
}

/** With any other obstacle the fault does arise, and misses the handler that was written for it. */
const NEVER_ARISING = new Set<Obstacle['kind']>([
  'absent',
  'deployment-error',
  'no-error-flow',
  'other-policy',
  'unattached',
  'disabled',
  'continues',
]);

/** Several dead names of real faults suggest that the whole rule was written for another policy. */
function isLeftover(condition: Condition, group: readonly DeadTest[], dead: readonly DeadTest[]): boolean {
  const tests = dead.map(({ test }) => test);
  return (
    group.filter(({ obstacle }) => obstacle.kind !== 'deployment-error').length <= 1 &&
    group.every(({ obstacle, test }) => NEVER_ARISING.has(obstacle.kind) && hasLiveAlternative(condition, test, tests))
  );
}

/** Whether the policy does fail, and no live test of the list may catch that instead. */
function missesHandler(
  condition: Condition,
  { obstacle: { kind }, test }: DeadTest,
  dead: readonly DeadTest[],
): boolean {
  if (kind === 'other-name') return true;
  const fails = kind === 'continues' || !NEVER_ARISING.has(kind);
  const tests = dead.map((each) => each.test);
  return fails && !hasLiveAlternative(condition, test, tests);
}

function isAlternative({ parsed }: Condition, { test }: DeadTest): boolean {
  return alternativesAround(parsed, test, test.kind === 'comparison' && test.negated) !== undefined;
}

function deploymentErrorTest({ test, literal }: UnknownName): DeadTest {
  const claim = messages.name(test.variable, quote(literal.value));
  return { test: test.comparison, range: innerRange(literal), claim, obstacle: { kind: 'deployment-error' } };
}

interface DeadTest {
  test: Expression;
  range: Range;
  claim: string;
  obstacle: Obstacle;
}

function deadNameTests(
  bundle: Bundle,
  condition: Condition,
  visibility: FaultVisibility,
  known: KnownNames,
): DeadTest[] {
  return nameTestsOf(condition).flatMap(({ variable, comparison, other, positive }): DeadTest[] => {
    if (other.kind !== 'literal' || other.singleQuoted) return [];
    const isNullTest = other.type === 'null';
    // Only a test that asks for a fault can miss one: `= "name"` or `!= null`.
    if (positive === isNullTest) return [];
    const matcher = isNullTest ? undefined : nameMatcherOf(comparison);
    if (!isNullTest && (matcher === undefined || known.isConfigured(matcher))) return [];
    const obstacle = obstacleTo(bundle, visibility, variable, matcher);
    if (!obstacle || writesVariable(bundle, variable)) return [];
    // Google advises testing for both names of such a fault.
    if (obstacle.kind === 'other-name' && condition.text.value.includes(obstacle.name)) return [];
    if (isNullTest) return [{ test: comparison, range: comparison, claim: messages.name(variable, 'set'), obstacle }];
    const text = typeof matcher === 'string' ? quote(other.value) : `a match for ${quote(other.value)}`;
    return [{ test: comparison, range: innerRange(other), claim: messages.name(variable, text), obstacle }];
  });
}

/** What keeps the variable from satisfying the matcher; with none, from being set at all. */
function obstacleTo(
  bundle: Bundle,
  visibility: FaultVisibility,
  variable: string,
  matcher: Matcher | undefined,
): Obstacle | undefined {
  const own = policyFaultNamesOf(bundle, variable);
  const names = matcher === undefined ? undefined : cataloguedNamesMatching(matcher);
  if (!own) return names?.length === 0 ? undefined : visibility.obstacleToNames(names);
  if (!own.policy) return undefined;
  if (matcher === undefined || namesSatisfying(own, matcher).length > 0)
    return visibility.obstacleToFailure(own.policy.name);
  return names?.length ? { kind: 'other-policy', policy: own.policy } : undefined;
}

function deadFlags(bundle: Bundle, { parsed }: Condition, visibility: FaultVisibility): DeadTest[] {
  const dead: DeadTest[] = [];
  for (const { node, positive, parent } of nodesOf(parsed)) {
    if (node.kind !== 'variable') continue;
    const variable = parseFailureVariable(node.name);
    const test = parent?.kind === 'comparison' ? parent : node;
    if (variable?.suffix !== 'failed' || !positive || !asksForTrue(test)) continue;
    const obstacle = visibility.obstacleToFailure(variable.policy);
    // A wrong prefix is fault-variable's to report.
    if (!obstacle || !('policy' in obstacle) || !obstacle.policy || !prefixFits(variable, obstacle.policy.type))
      continue;
    if (!writesVariable(bundle, node.name))
      dead.push({ test, range: innerRange(node), claim: messages.flag(node.name), obstacle });
  }
  return dead;
}

function asksForTrue(test: Expression): boolean {
  const formula = formulaOf(test);
  return formula.kind === 'value' && formula.matcher === 'true';
}

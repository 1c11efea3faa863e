// Finds tests of fault.name that no known fault satisfies, and the likely cause of each.
import { faultsOf, isOpenEnded, lastPart, policyTypes, typesWithDeploymentError } from '../../apigee/faults';
import type { Bundle, Condition } from '../../bundle/model';
import { policiesInScope, scopeOf } from '../../bundle/policy-lookup';
import { getOrCreate, memoizeByObject, unique } from '../../collections';
import { alternativesAround, type Expression, type Literal, type Operator } from '../../languages/condition/ast';
import { matcherFor, type Matcher } from '../../languages/condition/matcher';
import type { Range } from '../../text/range';
import { quote } from '../../text/words';
import { writesVariable } from '../variables/scope';
import type { KnownNames } from './known-names';
import { nameMatcherOf, nameTestsOf, type NameTest } from './name-tests';
import { namesSatisfying, policyFaultNamesOf } from './policy-fault-names';

export type Cause = 'code' | 'case' | 'deployment-error' | 'policy-name' | 'wrong-operator' | 'typo' | 'unlisted';

export interface Diagnosis {
  cause: Cause;
  /** Replaces the literal's text. */
  suggestion?: string;
  /** The suggestion is the one right answer. */
  sure?: boolean;
  /** The operator or policy type that the cause concerns. */
  subject?: string;
}

/** A test of `fault.name` that no known fault satisfies. */
export interface UnknownName extends Diagnosis {
  condition: Condition;
  test: NameTest;
  literal: Literal;
  isPattern: boolean;
  /** The faults that the policies in question raise. */
  likely: readonly string[];
  /** What in the bundle could raise a name that we do not know. */
  openEndedSource?: string;
  /** A real name that no request raises, beside an alternative that works. */
  isHarmless?: boolean;
}

const faultsRaisedIn = memoizeByObject((bundle: Bundle): string[] => {
  const types = unique(scopeOf(bundle).policies.map(({ type }) => type));
  return unique(types.flatMap((type) => faultsOf(type).map(({ name }) => name)));
});

const openEndedSourceIn = memoizeByObject((bundle: Bundle): string | undefined => {
  if (bundle.sharedFlowNames.length > 0) return 'a proxy that calls this shared flow';
  const { policies, unresolvedCallout } = scopeOf(bundle);
  const policy = policies.find(({ type }) => isOpenEnded(type));
  if (policy) return `the ${policy.type} policy ${quote(policy.name)}`;
  if (unresolvedCallout) return `the shared flow behind ${quote(unresolvedCallout.name)}`;
  const runsUnseenPolicies = bundle.steps.some(
    ({ phase, name, reference }) => phase === 'flow' && name && reference.match === 'undecidable',
  );
  return bundle.root !== undefined && runsUnseenPolicies ? 'a policy that the build adds' : undefined;
});

const foundIn = memoizeByObject<Bundle, Map<KnownNames, UnknownName[]>>(() => new Map());

export function unknownNamesIn(bundle: Bundle, known: KnownNames): UnknownName[] {
  return getOrCreate(foundIn(bundle), known, () =>
    bundle.conditions
      .flatMap((condition) =>
        markHarmless(nameTestsOf(condition).flatMap((test) => examine(bundle, known, condition, test) ?? [])),
      )
      .filter(({ test }) => !writesVariable(bundle, test.variable)),
  );
}

function markHarmless(ofCondition: UnknownName[]): UnknownName[] {
  const dead = new Set<Expression>(ofCondition.map(({ test }) => test.comparison));
  for (const found of ofCondition.filter(({ cause }) => cause === 'deployment-error')) {
    const { comparison } = found.test;
    const around = alternativesAround(found.condition.parsed, comparison, comparison.negated);
    found.isHarmless = around?.operands.some((other) => !dead.has(other) && !contains(other, comparison));
  }
  return ofCondition;
}

function contains(outer: Range, inner: Range): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

function examine(bundle: Bundle, known: KnownNames, condition: Condition, test: NameTest): UnknownName | undefined {
  const literal = test.other;
  const matcher = nameMatcherOf(test.comparison);
  // Comparing with "" is a way to ask whether there is a fault at all.
  if (literal.kind !== 'literal' || literal.value === '' || matcher === undefined || known.has(matcher))
    return undefined;
  const own = policyFaultNamesOf(bundle, test.variable);
  // A variable with a wrong prefix has no faults, and is the mistake itself.
  if (own && (own.names.length === 0 || namesSatisfying(own, matcher).length > 0)) return undefined;
  const { operator } = test.comparison;
  const likely = own?.names ?? faultsRaisedIn(bundle);
  const diagnosis = diagnose(
    bundle,
    own ? known.narrowedTo(own.names) : known,
    likely,
    operator,
    literal.value,
    matcher,
  );
  const openEndedSource = diagnosis.cause === 'unlisted' && !own?.policy ? openEndedSourceIn(bundle) : undefined;
  const prefix = own?.prefixes.find((each) => literal.value.startsWith(each));
  // The prefix is right there, so the mistake lies in the name after it.
  const corrected: Partial<Diagnosis> =
    prefix === undefined
      ? {}
      : { cause: 'typo', sure: false, suggestion: diagnosis.suggestion && prefix + diagnosis.suggestion };
  return {
    ...diagnosis,
    ...corrected,
    condition,
    test,
    literal,
    likely,
    isPattern: isPattern(operator, matcher),
    openEndedSource,
  };
}

function diagnose(
  bundle: Bundle,
  known: KnownNames,
  likely: readonly string[],
  operator: Operator,
  text: string,
  matcher: Matcher,
): Diagnosis {
  const works = (otherOperator: Operator, otherText: string): boolean => {
    const other = matcherFor(otherOperator, otherText);
    return other !== undefined && known.has(other);
  };

  const afterPrefix = /^(?:[a-z][a-zA-Z\d]*\\?\.)+(?=[\w*])/.exec(text)?.[0].length;
  const tail = typeof matcher === 'string' ? lastPart(text) : text.slice(afterPrefix ?? 0);
  if (
    tail !== text &&
    /\w/.test(tail) &&
    (works(operator, tail) || /^(?:steps|keymanagement|policies|messaging|oauth)\\?\./.test(text))
  ) {
    const [exact, ...others] = operator !== 'StartsWith' && works(operator, tail) ? [tail] : known.spellingsOf(tail);
    const sure = exact !== undefined && others.length === 0 && /^[\w-]+$/.test(exact) && operator !== 'StartsWith';
    return { cause: 'code', suggestion: exact ?? known.guess(tail, likely), sure };
  }

  const byCase = known.spellingsOf(text);
  if (byCase[0] !== undefined) return { cause: 'case', suggestion: byCase[0], sure: byCase.length === 1 };
  const [deployed] = typesWithDeploymentError(text).sort(
    (a, b) => Number(hasType(bundle, b)) - Number(hasType(bundle, a)),
  );
  if (deployed !== undefined) return { cause: 'deployment-error', subject: deployed };
  const type = policiesInScope(bundle, text)[0]?.type ?? (policyTypes.has(text) ? text : undefined);
  if (type !== undefined) return { cause: 'policy-name', subject: type };

  const rightOperator = /[*|[(]/.test(text)
    ? (['Matches', 'JavaRegex'] as const).find((other) => works(other, text))
    : undefined;
  if (rightOperator) return { cause: 'wrong-operator', subject: rightOperator };
  if (isPattern(operator, matcher)) return diagnosePattern(bundle, known, operator, text);
  return {
    cause: known.typoOf(text) === undefined ? 'unlisted' : 'typo',
    suggestion: known.guess(text, likely),
  };
}

function isPattern(operator: Operator, matcher: Matcher): boolean {
  return typeof matcher !== 'string' && operator !== 'EqualsCaseInsensitive';
}

function hasType(bundle: Bundle, type: string): boolean {
  return scopeOf(bundle).policies.some((policy) => policy.type === type);
}

/** Corrects the one run of name characters in a simple pattern such as `*acess_token*`. */
function diagnosePattern(bundle: Bundle, known: KnownNames, operator: Operator, text: string): Diagnosis {
  const [, before = '', core, after = ''] = /^([.*^]*)([\w-]{1,100})([.*$]*)$/.exec(text) ?? [];
  if (core === undefined) return { cause: 'unlisted' };
  const corrected = (name: string): string => before + name + after;
  const works = (name: string): boolean => known.has(matcherFor(operator, corrected(name)) ?? '');
  const spellings = known.partsSpelledLike(core).filter(works);
  // A callout's own names may well share a word with a known one, in another case.
  if (spellings[0] !== undefined) {
    return openEndedSourceIn(bundle)
      ? { cause: 'unlisted', suggestion: corrected(spellings[0]) }
      : { cause: 'case', suggestion: corrected(spellings[0]) };
  }
  const typo = known.typoOf(core);
  return typo === undefined ? { cause: 'unlisted' } : { cause: 'typo', suggestion: corrected(typo) };
}

// Checks the options of the convention rules for what a schema cannot see, and compiles them.
import { FALSE, formulaOf, type Formula } from '../analysis/logic/formula';
import { policyTypes } from '../apigee/faults';
import { TYPES_BY_TITLE } from '../apigee/policy-names';
import { UsageError } from '../errors';
import { parseCondition } from '../languages/condition/parse';
import { Automaton } from '../languages/patterns/automaton';
import { readPlainJavaRegex } from '../languages/patterns/java-regex';
import { ANY_CHARACTER, anyNumberOf, sequence } from '../languages/patterns/pattern';
import { limits } from '../limits';
import type { Conventions, NamePattern, RequiredGroup } from '../rules/conventions/conventions';
import { anyOfGlobs } from '../text/name-globs';
import { closest } from '../text/similar';
import { didYouMean, list, quote } from '../text/words';
import type { Config, RuleOptions } from '../types';

/** Throws a message that names the key and the likely fix. */
export function readConventions({ rules: entries = {} }: Config): Conventions {
  const optionsOf = (id: string): RuleOptions => {
    const entry = entries[id];
    return (Array.isArray(entry) ? entry[1] : undefined) ?? {};
  };
  const { policies, basePath } = optionsOf('naming-convention');
  const patterns = Object.entries(typeof policies === 'object' ? policies : {});
  checkTypes(
    'naming-convention.policies',
    patterns.map(([type]) => type).filter((type) => type !== '*'),
  );
  return {
    required: (optionsOf('required-policy').groups ?? []).map(
      ({ types = [], sharedFlows = [], except }, index): RequiredGroup => {
        const key = `required-policy.groups.${index}`;
        if (types.length + sharedFlows.length === 0)
          throw wrongOption(key, 'has no member. Give it "types" or "sharedFlows".');
        return {
          types: checkTypes(`${key}.types`, types),
          isSharedFlow: anyOfGlobs(sharedFlows),
          label: list([...types, ...sharedFlows.map((name) => `the shared flow ${name}`)], 'or'),
          except: except === undefined ? FALSE : readException(`${key}.except`, except),
        };
      },
    ),
    forbidden: checkTypes('forbidden-policy.types', optionsOf('forbidden-policy').types ?? []),
    policyNames: new Map(
      patterns.map(([type, source]) => [type, readNamePattern(`naming-convention.policies.${type}`, source)]),
    ),
    basePath: basePath === undefined ? undefined : readNamePattern('naming-convention.basePath', basePath),
  };
}

function wrongOption(key: string, problem: string): UsageError {
  return new UsageError(`${quote(`rules.${key}`)} ${problem}`);
}

function checkTypes(key: string, types: string[]): string[] {
  const unknown = types.find((type) => !policyTypes.has(type));
  if (unknown === undefined) return types;
  throw wrongOption(
    key,
    `names ${quote(unknown)}, which is no policy type.${didYouMean(TYPES_BY_TITLE.get(unknown) ?? closest(unknown, policyTypes.keys()), "Write the policy's root element, such as VerifyAPIKey.")}`,
  );
}

function readException(key: string, text: string): Formula {
  const { expression, error, exceeded } = parseCondition(text);
  if (error || !expression) throw wrongOption(key, `is not a valid condition. ${error?.message ?? exceeded ?? ''}`);
  return formulaOf(expression);
}

/** An automaton does the matching, so no pattern can take more than linear time. */
function readNamePattern(key: string, source: string): NamePattern {
  const { pattern, error } = readPlainJavaRegex(source);
  if (error !== undefined) throw wrongOption(key, `is not a valid regex: ${error}.`);
  const anything = anyNumberOf(ANY_CHARACTER);
  const automaton = pattern && Automaton.of(sequence([anything, pattern, anything]));
  if (!automaton)
    throw wrongOption(
      key,
      'is too complex. Write the regex without lookarounds, back references or large repeat counts.',
    );
  return { source, matches: (text) => automaton.matches(text.slice(0, limits.checkedValueLength)) };
}

// What each policy type does with variables, beyond what the value types of its XSD say.
import { groupBy, unique } from '../collections';
import { builtInPatterns, namespaceOf } from './built-in-variables';
import type { Constraint, Tests } from './constraint';
import { prefixesOf } from './failure-variables';
import data from './policy-variables.json' with { type: 'json' };

/** Variables that a policy sets by itself. `<policy>` in the prefix stands for its name. */
export interface VariableFamily {
  prefix: string;
  members: string[];
  /** There are no other members. */
  closed?: boolean;
  /** It describes the policy's own counter or entry, so another policy's is no stand-in for it. */
  isOwnState?: boolean;
  /** With these settings the policy does not set it. */
  unsetWhen?: Tests;
}

export interface PolicyVariables {
  sets?: VariableFamily[];
  /** It may set anything. */
  opaque?: boolean;
  /** The place that lists variables, or the starts of their names, which another service reads by name. */
  sendsVariables?: string;
  runs?: 'javascript' | 'python';
  /** The element that turns an unset variable in a template into empty text. Without it the policy fails. */
  ignoresUnset?: { flag: string; byDefault: boolean };
  /** The places that name a variable without which it fails. */
  failsWithout?: string[];
  /** Places that name a variable, each with what follows if nothing sets it, as a clause. */
  whenUnset?: Record<string, string>;
  /** The place of its Set, Add, Copy and Remove, where those change a message that goes on. */
  editsMessage?: string;
  /** The parts of the key under which it keeps a value. */
  keys?: string[];
  /** It reads the request without naming it, even in a response flow. */
  readsRequest?: boolean;
  /** What it writes is never a message, unless copied from another variable. */
  writesText?: boolean;
  /** The element whose text goes before each name that it writes. */
  prefixFrom?: string;
  /** The place that names a message which is used if it exists, and made if not. */
  reusesMessage?: string;
  /** With these settings it decides whether the caller may go on. */
  authenticates?: Pick<Constraint, 'when' | 'unless'>;
  /** In a request flow it answers the request itself when the condition holds, and the response flows follow: with `resumes`, from its Step there. */
  answers?: Pick<Constraint, 'unless'> & { condition: string; resumes?: true };
  /** The places that name a variable which overrides its limit. */
  limits?: string[];
  /** What follows when it runs twice in a row of Steps; with `repeatsByType`, when any two of its type do. */
  whenRepeated?: string;
  repeatsByType?: boolean;
  /** Places whose value type depends on the rest of the policy. The paths of `when` start from each. */
  roles?: { at: string; when?: Tests; kind: string }[];
}

const BY_TYPE = new Map(Object.entries(data as unknown as Record<string, PolicyVariables>));

export function variableFactsOf(type: string): PolicyVariables {
  return BY_TYPE.get(type) ?? {};
}

/** The families named after a policy, by what stands before that name. */
export const NAMED_FAMILIES = groupBy(
  [...BY_TYPE].flatMap(([type, { sets = [] }]) =>
    sets.filter(({ prefix }) => /^\w+\.<policy>\.$/.test(prefix)).map((family) => ({ ...family, type })),
  ),
  ({ prefix }) => namespaceOf(prefix),
);

/** The names without a prefix that some policy sets by itself, such as `scope`. */
export const BARE_NAMES: ReadonlySet<string> = new Set(
  [...BY_TYPE.values()].flatMap(({ sets = [] }) =>
    sets.flatMap(({ prefix, members }) => (prefix === '' ? members : [])),
  ),
);

/** The variables that are named after a policy of the type, as what stands before its name, such as `jwt.`. */
export function prefixesBeforePolicyName(type: string): string[] {
  const families = (variableFactsOf(type).sets ?? []).map(({ prefix }) => prefix);
  const patterns = [...families, ...builtInPatterns()].filter((pattern) => pattern.includes('<policy>'));
  return unique([
    ...patterns.map((pattern) => pattern.slice(0, pattern.indexOf('<policy>'))),
    ...prefixesOf(type).map((prefix) => `${prefix}.`),
  ]);
}

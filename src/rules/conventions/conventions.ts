// A team's own rules, as the configuration gives them once it is checked.
import type { Expression } from '../../languages/condition/ast';

export interface RequiredGroup {
  types: readonly string[];
  isSharedFlow: (name: string) => boolean;
  /** How a message names the members. */
  label: string;
  /** True for the requests that need not pass any member. */
  except: Expression | undefined;
}

export interface NamePattern {
  source: string;
  matches: (text: string) => boolean;
}

export interface Conventions {
  required: RequiredGroup[];
  forbidden: readonly string[];
  /** By policy type, or `*` for the types that have none of their own. */
  policyNames: ReadonlyMap<string, NamePattern>;
  basePath: NamePattern | undefined;
}

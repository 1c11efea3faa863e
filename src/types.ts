/** The public types. This file imports nothing, so that the package's declarations stand alone. */

export type Severity = 'error' | 'warning';
/** What is at stake: the deployment, what a caller gets, security, or only tidiness. */
export type Category = 'deployment' | 'behaviour' | 'security' | 'tidy-up';

export type RuleLevel = Severity | 'off';

/** `warn` is ESLint's name for `warning`. */
export type RuleLevelName = RuleLevel | 'warn';

/** `x` stands for Apigee X and hybrid. */
export type Profile = 'x' | 'edge';

/** `apigeex` and `apigee` are apigeelint's names for the two. */
export type ProfileName = Profile | 'apigeex' | 'apigee';

/** Lines and columns count from 1, columns in UTF-16 code units; `endColumn` is exclusive. */
export interface Location {
  /** Relative to the working directory, with `/`. */
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface RelatedLocation extends Location {
  message: string;
}

export interface TextEdit extends Location {
  text: string;
}

export interface Finding extends Location {
  rule: string;
  severity: Severity;
  category: Category;
  message: string;
  /** Text to put in place of the finding's range. */
  suggestion?: string;
  /** Changes that carry the advice out, where one replacement is not enough: both tags of an element, or a move. */
  edits?: TextEdit[];
  /** Other places that take part in the mistake. */
  related?: RelatedLocation[];
}

export interface Summary {
  files: number;
  bundles: number;
  errors: number;
  warnings: number;
}

/** A file that was met and passed over: a template that is XML only once built, an archive in a folder, a script that cannot be judged. */
export interface UncheckedFile {
  file: string;
  reason: string;
}

export interface LintResult {
  findings: Finding[];
  summary: Summary;
  /** What could not be checked, such as an unreadable file. The command line exits 2 when there is any. */
  problems: string[];
  /** These do not fail a run. */
  unchecked: UncheckedFile[];
}

export interface RuleOptions {
  /** For `unhandled-fault`: which policies' faults must be handled. For `naming-convention`: a regex for each policy type. */
  policies?: 'SetOAuthV2Info' | 'all' | Record<string, string>;
  /** For `naming-convention`: a regex. */
  basePath?: string;
  /** For `forbidden-policy`. */
  types?: string[];
  /** For `required-policy`: each request that reaches a backend must pass one member of each group, unless `except` holds. */
  groups?: { types?: string[]; sharedFlows?: string[]; except?: string }[];
}

export interface Config {
  /** By rule id or category. A rule's own entry wins. */
  rules?: Record<string, RuleLevelName | [RuleLevelName, RuleOptions?]>;
  /** The file of accepted findings, relative to the configuration. */
  baseline?: string;
  ignore?: string[];
  knownFaults?: string[];
  reservedAttributes?: string[];
  /** Requests that are meant to need no check, such as `GET /shop/ping`. */
  openRoutes?: string[];
  /** What exists outside the bundle, as names or globs. */
  external?: { policies?: string[]; resources?: string[]; variables?: string[]; values?: string[] };
  profile?: ProfileName;
}

export interface LintOptions {
  /** Defaults to the process's working directory. */
  cwd?: string;
  /** A configuration, or the path of one. By default, the nearest to each file is used. */
  config?: Config | string;
  /** Levels, by rule id or category, that override the configuration's. */
  rules?: Record<string, RuleLevelName>;
  /** Overrides the configuration's. */
  profile?: ProfileName;
  /** Also report the other files of each named file's bundle. */
  wholeBundle?: boolean;
  /** Treat the files that git does not track as absent. */
  tracked?: boolean;
}

export interface LintTextOptions extends LintOptions {
  /** The text is judged as this file, with the bundle on disk around it. */
  filename?: string;
}

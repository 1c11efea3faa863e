// What a rule is, what it is given, and how it reports.
import type { KnownNames } from '../analysis/faults/known-names';
import { defectsOf } from '../analysis/structure/defects';
import type { Bundle, Condition, Policy, SourceFile } from '../bundle/model';
import type { Expression } from '../languages/condition/ast';
import type { Edit, Range } from '../text/range';
import { shorten } from '../text/words';
import type { Category, RuleLevel } from '../types';
import { nameRange, startTagRange, valueRange } from '../xml/tree';
import type { Conventions } from './conventions/conventions';

export interface FileRange {
  file: SourceFile;
  range: Range;
}

export interface Report extends FileRange {
  message: string;
  /** Text to put in place of `range`. */
  suggestion?: string;
  /** The edits that carry the advice out, where that takes more than the suggestion. */
  edits?: Edit[];
  /** What an editor offers where the message leaves the choice to the user. */
  choices?: { title: string; edits: Edit[] }[];
  /** Edits for `--fix`. Only for a mistake with one right answer, whose fix changes nothing that a caller may rely on. */
  fix?: Edit[];
  related?: (FileRange & { message: string })[];
  /** One of the rule's `otherCategories`, where its usual one does not fit this message. */
  category?: Category;
  /** Something that we cannot see may make it right, so it is a warning even where its rule is an error. */
  isUnsure?: boolean;
  /** It provably cannot work, so it is an error even where its rule is a warning by default. */
  isCertain?: boolean;
  /** The offending value. The finding is dropped if the build replaces it. */
  value?: string;
  /** Why nothing goes wrong for a caller if it stays. Such a finding is left to harmless-mistake. */
  harmless?: string;
  /** The rules or ranges under which this was once reported. Stored baselines and comments still hide it by those. */
  formerly?: { rule?: string; range?: Range }[];
}

/** One rule id in a disabling comment, or the comment itself when it names none. */
export interface Suppression {
  file: SourceFile;
  range: Range;
  ruleId: string | undefined;
  /** Where a silenced finding may start; undefined when the directive is misspelt. */
  covers: Range | undefined;
  used: boolean;
}

/** The part of the configuration that rules read. */
export interface RuleSettings {
  ruleIds: readonly string[];
  activeRules: readonly Rule[];
  knownNames: KnownNames;
  reservedAttributes: readonly string[];
  /** Whether unhandled-fault covers every policy type. */
  handleAllPolicies: boolean;
  conventions: Conventions;
  /** Conditions on the verb and the whole path. */
  openRoutes: readonly Expression[];
}

export interface RuleContext {
  bundle: Bundle;
  settings: RuleSettings;
  /** The bundle's disabling comments, marked as used by the rules that ran before. */
  suppressions: () => readonly Suppression[];
  /** The harmless findings of the rules that ran before. */
  setAside: () => readonly Report[];
  report: (report: Report) => void;
  /** Lists the file as unchecked. The reason follows "Not checked, as". */
  skip: (file: SourceFile, reason: string) => void;
}

/** Files by their path inside `apiproxy/`. A jar is given as the list of its files. */
export type Example = Record<string, string>;

export interface RuleDocs {
  summary: string;
  why: string;
  /** The tests check that `wrong` gives this rule's findings alone, and `right` none. */
  wrong: Example;
  right: Example;
}

export interface Rule {
  id: string;
  defaultLevel: RuleLevel;
  category: Category;
  /** The categories that some of its messages have instead. */
  otherCategories?: readonly Category[];
  docs: RuleDocs;
  /** What `--fix` fixes, for a rule that has fixes. */
  fixes?: string;
  /** The rule may miss findings when a called shared flow is not in the run. */
  needsSharedFlows?: boolean;
  /** Its findings count even in a policy that never runs, since they stop a deployment or lie open in the file. */
  coversIdlePolicies?: boolean;
  check(context: RuleContext): void;
}

/** Turns a range of the condition's text, by default all of it, into one of its file. */
export function inCondition({ owner, text }: Condition, range?: Range): FileRange {
  return { file: owner.file, range: text.sourceRange(range) };
}

export function policyNameLocation({ file, element, nameAttribute }: Policy): FileRange {
  return { file, range: nameAttribute ? valueRange(nameAttribute) : nameRange(element) };
}

/** Points a finding made elsewhere at the policy that it concerns. */
export function seePolicy({ file, element }: Policy): Report['related'] {
  return [{ file, range: startTagRange(element), message: 'The policy.' }];
}

/** Adds the suggestion as a fix too, unless the range runs across a comment or the edge of a CDATA section. */
export function withFix(report: Report, sure = true): Report {
  const { file, range, suggestion } = report;
  if (!sure || suggestion === undefined || /<|\]\]>/.test(file.text.slice(range.start, range.end))) return report;
  return { ...report, fix: [{ start: range.start, end: range.end, text: suggestion }] };
}

/** The check of a rule that reports its share of what the XSDs and their constraints find. */
export function reportDefects(id: string, { bundle, report }: RuleContext): void {
  defectsOf(bundle).get(id)?.forEach(report);
}

export function untrackedMessage(innerPath: string): string {
  return `${shorten(innerPath)} is on disk, but git does not track it, so the commit will not deploy. Run "git add" on it.`;
}

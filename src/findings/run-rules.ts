import { idleFilesOf } from '../analysis/idle-policies';
import { shownPathOf } from '../bundle/files';
import type { Bundle, SourceFile } from '../bundle/model';
import { isReplacedValue, liesInReplacedValue } from '../bundle/replaced';
import { noteUnchecked, uncheckedReasonsOf } from '../bundle/unchecked';
import { chosenLevelOf } from '../config/levels';
import type { Settings } from '../config/settings';
import { reasonOf } from '../errors';
import type { Report, Rule } from '../rules/rule';
import { relativePath } from '../sources/paths';
import { looksLikePlaceholder } from '../text/placeholders';
import { nearMiss } from '../text/similar';
import { count } from '../text/words';
import type { RuleLevel, Severity, UncheckedFile } from '../types';
import { suppressionsIn } from './bundle-suppressions';
import { toDiagnostic, type Diagnostic } from './diagnostic';

export interface RuleRun {
  cwd: string;
  diagnostics: Diagnostic[];
  /** The findings of a category that is off, from rules that still ran. Their baseline entries are not stale. */
  switchedOff: Diagnostic[];
  problems: string[];
  unchecked: UncheckedFile[];
}

const MAX_WARNINGS = 10_000;

/** Adds the bundle's findings to `run`. A rule that crashes becomes a problem, and the others still run. */
export function runRules(bundle: Bundle, settings: Settings, run: RuleRun, onRule: () => void): void {
  const { suppressions, silences } = suppressionsIn(bundle);
  const skip = ({ path, selected }: SourceFile, reason: string): void => {
    if (selected) run.unchecked.push({ file: relativePath(run.cwd, path), reason });
  };

  const harmless: Report[] = [];
  const setAside = (): Report[] => harmless;

  for (const rule of settings.activeRules) {
    const reported = new Set<string>();
    const warningsIn = new Map<SourceFile, number>();
    const report = (given: Report): void => {
      const found = softenedIfPlaceholder(given);
      if (!found.file.selected || liesInReplacedValue(bundle, found.file, found.range)) return;
      const ruleIds = [rule.id, ...(found.formerly ?? []).map((former) => former.rule ?? rule.id)];
      if (ruleIds.some((id) => silences(id, found))) return;
      const exemption = found.harmless ?? (rule.coversIdlePolicies ? undefined : idleFilesOf(bundle).get(found.file));
      if (exemption !== undefined) {
        harmless.push(asHarmless(rule, found, exemption));
        return;
      }
      if (found.value !== undefined && isReplacedValue(bundle, found.file, found.range, found.value)) return;
      // A script that several policies run is judged once for each.
      const key = `${found.file.path}\0${found.range.start}\0${found.message}`;
      if (reported.has(key)) return;
      reported.add(key);
      const category = found.category ?? rule.category;
      const chosen = chosenLevelOf(settings.chosenLevels, rule, category);
      const severity = severityOf(chosen, rule, found);
      if (severity === 'warning') {
        const warnings = (warningsIn.get(found.file) ?? 0) + 1;
        warningsIn.set(found.file, warnings);
        if (warnings === MAX_WARNINGS + 1)
          skip(found.file, `${rule.id} stopped after ${count(MAX_WARNINGS, 'warning')} in it`);
        if (warnings > MAX_WARNINGS) return;
      }
      const diagnostic = toDiagnostic(run.cwd, { rule: rule.id, severity, category }, found);
      (chosen === 'off' ? run.switchedOff : run.diagnostics).push({ ...diagnostic, root: bundle.root });
    };
    onRule();
    try {
      rule.check({ bundle, settings, suppressions, setAside, report, skip });
    } catch (error) {
      run.problems.push(crashMessage(`the rule ${rule.id}`, shownPathOf(bundle, run.cwd), error));
    }
  }
  if (bundle.build.wasCutShort)
    noteUnchecked(bundle, 'its repository or a build script is too large to search for what the build supplies');
  for (const reason of uncheckedReasonsOf(bundle)) run.unchecked.push({ file: shownPathOf(bundle, run.cwd), reason });
}

function severityOf(chosen: RuleLevel | undefined, { defaultLevel }: Rule, { isUnsure, isCertain }: Report): Severity {
  if (isCertain && chosen === undefined) return 'error';
  return (chosen ?? defaultLevel) === 'error' && !isUnsure ? 'error' : 'warning';
}

/** A value that is spelt like a placeholder may be filled in by hand, unless it is a typo for a valid one. */
function softenedIfPlaceholder(found: Report): Report {
  const { value, suggestion, message } = found;
  const isTypo = value !== undefined && suggestion !== undefined && nearMiss(value, [suggestion]) !== undefined;
  if (value === undefined || isTypo || !looksLikePlaceholder(value)) return found;
  const advice = 'If a build or a person replaces it, list it under "external.values".';
  return { ...found, isUnsure: true, fix: undefined, message: `${message} ${advice}` };
}

function asHarmless({ id }: Rule, { formerly = [], ...found }: Report, exemption: string): Report {
  return {
    ...found,
    message: `${found.message} This does no harm, as ${exemption}.`,
    harmless: undefined,
    category: undefined,
    fix: undefined,
    formerly: [{ rule: id }, ...formerly.map((former) => ({ rule: id, ...former }))],
  };
}

export function crashMessage(culprit: string, shownPath: string, error: unknown): string {
  return `${culprit} crashed on ${shownPath}: ${reasonOf(error)}. This is a bug in policy-lint, not in your files; please report it.`;
}

import { idleFilesOf } from '../analysis/idle-policies';
import { scriptsOf } from '../analysis/scripts/scripts';
import type { Bundle, SourceFile } from '../bundle/model';
import { isReplacedValue, liesInReplacedValue } from '../bundle/replaced';
import { getOrCreate, groupBy, unique } from '../collections';
import type { Settings } from '../config/settings';
import { reasonOf } from '../errors';
import type { Report, Rule, Suppression } from '../rules/rule';
import { relativePath } from '../sources/paths';
import { looksLikePlaceholder } from '../text/placeholders';
import { nearMiss } from '../text/similar';
import { count } from '../text/words';
import type { Severity, UncheckedFile } from '../types';
import { readApigeelintComments } from './apigeelint-comments';
import { toDiagnostic, type Diagnostic } from './diagnostic';
import { readSuppressions, scriptSuppressionsOf, silence } from './suppressions';

export interface RuleRun {
  cwd: string;
  diagnostics: Diagnostic[];
  problems: string[];
  unchecked: UncheckedFile[];
}

const MAX_WARNINGS = 10_000;

/** Adds the bundle's findings to `run`. A rule that crashes becomes a problem, and the others still run. */
export function runRules(bundle: Bundle, settings: Settings, run: RuleRun, onRule: () => void): void {
  const hasDirective = ({ selected, text }: SourceFile): boolean => selected && text.includes('policy-lint-disable');
  const inXml = bundle.files.filter(hasDirective).flatMap(readSuppressions);
  // A suppression records its use, so it is read anew for each run.
  const inScripts = new Map<SourceFile, Map<string | undefined, Suppression[]>>();
  const scriptSuppressionsByRule = (file: SourceFile): Map<string | undefined, Suppression[]> =>
    getOrCreate(inScripts, file, () => groupBy(scriptSuppressionsOf(file), ({ ruleId }) => ruleId));
  const suppressions = (): Suppression[] => {
    // A script that could not be read has no findings to silence until it can.
    const scripts = scriptsOf(bundle).filter(({ syntaxError, unchecked }) => !syntaxError && unchecked === undefined);
    return [
      ...inXml.filter(({ file }) => file.roots.length > 0),
      ...unique(scripts.map(({ file }) => file))
        .filter(hasDirective)
        .flatMap((file) => [...scriptSuppressionsByRule(file).values()].flat()),
    ];
  };
  const carriedOver = bundle.files
    .filter(({ selected, text }) => selected && text.includes('apigeelint'))
    .flatMap(readApigeelintComments);
  const byFileAndRule = groupBy([...inXml, ...carriedOver], ({ file, ruleId = '' }) => `${file.path}\0${ruleId}`);

  const skip = ({ path, selected }: SourceFile, reason: string): void => {
    if (selected) run.unchecked.push({ file: relativePath(run.cwd, path), reason });
  };

  const harmless: Report[] = [];
  const setAside = (): Report[] => harmless;

  for (const rule of settings.activeRules) {
    // Most rules find nothing in most bundles.
    let reported: Set<string> | undefined;
    let warningsIn: Map<SourceFile, number> | undefined;
    const report = (given: Report): void => {
      const found = softenedIfPlaceholder(given);
      reported ??= new Set();
      warningsIn ??= new Map();
      const silences = (id: string): boolean =>
        silence(byFileAndRule.get(`${found.file.path}\0${id}`) ?? [], found.range.start) ||
        silence(scriptSuppressionsByRule(found.file).get(id) ?? [], found.range.start);
      if (
        !found.file.selected ||
        liesInReplacedValue(bundle, found.file, found.range) ||
        silences(rule.id) ||
        found.formerly?.some((former) => silences(former.rule ?? rule.id))
      )
        return;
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
      const severity = severityOf(settings, rule, found);
      const warnings = severity === 'warning' ? (warningsIn.get(found.file) ?? 0) + 1 : 0;
      if (warnings > 0) warningsIn.set(found.file, warnings);
      if (warnings === MAX_WARNINGS + 1)
        skip(found.file, `${rule.id} stopped after ${count(MAX_WARNINGS, 'warning')} in it`);
      if (warnings > MAX_WARNINGS) return;
      run.diagnostics.push({ ...toDiagnostic(run.cwd, rule.id, severity, found), root: bundle.root });
    };
    onRule();
    try {
      rule.check({ bundle, settings, suppressions, setAside, report, skip });
    } catch (error) {
      run.problems.push(
        crashMessage(
          `the rule ${rule.id}`,
          relativePath(run.cwd, bundle.root ?? bundle.files[0]?.path ?? run.cwd),
          error,
        ),
      );
    }
  }
  if (bundle.build.wasCutShort)
    run.unchecked.push({
      file: relativePath(run.cwd, bundle.root ?? run.cwd),
      reason: 'its repository or a build script is too large to search for what the build supplies',
    });
}

function severityOf({ levels, configuredRules }: Settings, { id }: Rule, { isUnsure, isCertain }: Report): Severity {
  if (isCertain && !configuredRules.has(id)) return 'error';
  return levels.get(id) === 'error' && !isUnsure ? 'error' : 'warning';
}

/** A value that is spelt like a placeholder may be filled in by hand, unless it is a typo for a valid one. */
function softenedIfPlaceholder(found: Report): Report {
  const { value, suggestion, message } = found;
  const isTypo = value !== undefined && suggestion !== undefined && nearMiss(value, [suggestion]) !== undefined;
  if (value === undefined || isTypo || !looksLikePlaceholder(value)) return found;
  return {
    ...found,
    isUnsure: true,
    fix: undefined,
    message: `${message} If a build or a person replaces it, list it under "external.values".`,
  };
}

function asHarmless({ id }: Rule, { formerly = [], ...found }: Report, exemption: string): Report {
  return {
    ...found,
    message: `${found.message} This does no harm, as ${exemption}.`,
    harmless: undefined,
    fix: undefined,
    formerly: [{ rule: id }, ...formerly.map((former) => ({ rule: id, ...former }))],
  };
}

export function crashMessage(culprit: string, shownPath: string, error: unknown): string {
  return `${culprit} crashed on ${shownPath}: ${reasonOf(error)}. This is a bug in policy-lint, not in your files; please report it.`;
}

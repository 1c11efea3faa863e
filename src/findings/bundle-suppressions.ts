// Gathers the disabling comments of a bundle for one run, and marks those that silence a finding.

import { scriptsOf } from '../analysis/scripts/scripts';
import type { Bundle } from '../bundle/model';
import type { SourceFile } from '../bundle/source-file';
import { groupBy, memoize, unique } from '../collections';
import type { Suppression, FileRange } from '../rules/rule';
import { readApigeelintComments } from './apigeelint-comments';
import { readSuppressions, scriptSuppressionsOf } from './suppressions';

interface BundleSuppressions {
  /** The comments that unused-suppression judges. */
  suppressions: () => Suppression[];
  silences: (ruleId: string, finding: FileRange) => boolean;
}

export function suppressionsIn(bundle: Bundle): BundleSuppressions {
  const hasDirective = ({ selected, text }: SourceFile): boolean => selected && text.includes('policy-lint-disable');
  const inXml = bundle.files.filter(hasDirective).flatMap(readSuppressions);
  const fromApigeelint = bundle.files
    .filter(({ selected, text }) => selected && text.includes('apigeelint'))
    .flatMap(readApigeelintComments);
  const byFileAndRule = groupBy([...inXml, ...fromApigeelint], ({ file, ruleId = '' }) => `${file.path}\0${ruleId}`);
  const inScript = memoize((file: SourceFile) => groupBy(scriptSuppressionsOf(file), ({ ruleId }) => ruleId));
  return {
    suppressions() {
      // A file that could not be read has no findings to silence until it can.
      const scripts = scriptsOf(bundle).filter(({ syntaxError, unchecked }) => !syntaxError && unchecked === undefined);
      const scriptFiles = unique(scripts.map(({ file }) => file)).filter(hasDirective);
      return [
        ...inXml.filter(({ file }) => file.roots.length > 0),
        ...scriptFiles.flatMap((file) => [...inScript(file).values()].flat()),
      ];
    },
    silences: (ruleId, { file, range }) =>
      markUsed(byFileAndRule.get(`${file.path}\0${ruleId}`) ?? [], range.start) ||
      markUsed(inScript(file).get(ruleId) ?? [], range.start),
  };
}

/** Marks each suppression that covers the offset, and says whether there was one. */
function markUsed(candidates: readonly Suppression[], offset: number): boolean {
  const covering = candidates.filter(({ covers }) => covers && covers.start <= offset && offset < covers.end);
  for (const suppression of covering) suppression.used = true;
  return covering.length > 0;
}

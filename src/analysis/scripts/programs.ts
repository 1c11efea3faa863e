// A policy's includes and its script are one program, with one set of global names.
import type { Bundle, Policy } from '../../bundle/model';
import { firstOfEach, groupBy, memoizeByObject } from '../../collections';
import type { GlobalUse } from '../../languages/script/global-names';
import type { ScriptCode } from '../../languages/script/script';
import { attributeOf } from '../../xml/tree';
import { isTemplated } from '../structure/nodes';
import { scriptsOf, type PolicyScript } from './scripts';

export interface ParsedScript extends PolicyScript {
  code: ScriptCode;
}

export interface ScriptProgram {
  policy: Policy;
  languageVersion: string | undefined;
  scripts: ParsedScript[];
  /** The uses of names that no file defines. Empty when a file is absent or unreadable, since it may define any. */
  hostUses: { script: ParsedScript; use: GlobalUse }[];
  /** Whether every file is there and could be read. */
  isWhole: boolean;
  provides: (name: string) => boolean;
}

export const programsOf = memoizeByObject((bundle: Bundle): ScriptProgram[] =>
  [...groupBy(scriptsOf(bundle), ({ policy }) => policy)].map(([policy, all]) => {
    const scripts = all.filter((script): script is ParsedScript => script.code !== undefined);
    const provides = (name: string): boolean => scripts.some(({ code }) => code.provided.has(name));
    // A misspelt IncludeURL is another rule's finding.
    const isWhole =
      scripts.length === all.length &&
      !isTemplated(policy.file.text, policy.element) &&
      policy.element.children.every(({ name }) => name === 'IncludeURL' || !/^include/i.test(name));
    const hostUses = isWhole
      ? scripts.flatMap((script) =>
          script.code.uses.filter(({ name }) => !provides(name)).map((use) => ({ script, use })),
        )
      : [];
    const languageVersion = attributeOf(policy.element, 'languageVersion')?.value.trim();
    return { policy, languageVersion, scripts, hostUses, isWhole, provides };
  }),
);

/** Whether a policy's script computes the names of the variables that it sets, and its files hold this very name. */
export function scriptMaySet(bundle: Bundle, variable: string): boolean {
  return programsOf(bundle).some(
    ({ scripts }) => scripts.some(({ opaque }) => opaque) && scripts.some(({ code }) => code.strings.has(variable)),
  );
}

/** The first use of each thing in each file. */
export function firstInEachFile<Use extends { script: ParsedScript }>(
  uses: readonly Use[],
  keyOf: (use: Use) => string,
): Use[] {
  return firstOfEach(uses, (use) => `${use.script.file.path}\0${keyOf(use)}`);
}

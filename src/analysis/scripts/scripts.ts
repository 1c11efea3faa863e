// The scripts that a bundle's policies run, inline or from `resources/`.
import { variableFactsOf } from '../../apigee/policy-variables';
import type { Bundle, Policy, SourceFile } from '../../bundle/model';
import { memoizeByObject } from '../../collections';
import { readJavaScript } from '../../languages/script/javascript';
import { readPython } from '../../languages/script/python';
import { UNREADABLE_SCRIPT, type ScriptFacts } from '../../languages/script/script';
import type { Range } from '../../text/range';
import { plainTextOf, textOf } from '../../xml/text';
import { resourceAt } from '../resources';

export interface PolicyScript extends ScriptFacts {
  policy: Policy;
  file: SourceFile;
  /** Turns a range of the script into one of its file. */
  locate: (range: Range) => Range;
}

const READERS = { javascript: readJavaScript, python: readPython };

const factsOfFile = memoizeByObject<SourceFile, Partial<Record<keyof typeof READERS, ScriptFacts>>>(() => ({}));

export const scriptsOf = memoizeByObject((bundle: Bundle): PolicyScript[] => {
  return bundle.policies.flatMap((policy): PolicyScript[] => {
    const language = variableFactsOf(policy.type).runs;
    if (!language) return [];
    const hasSource = policy.element.children.some(
      (child) => child.name === 'Source' && plainTextOf(policy.file.text, child) !== '',
    );
    return policy.element.children.flatMap((element): PolicyScript | [] => {
      // Source wins over ResourceURL.
      if (hasSource && element.name === 'ResourceURL') return [];
      if (element.name !== 'Source' && !element.name.endsWith('URL')) return [];
      const text = textOf(policy.file.text, element);
      if (text.value === '') return [];
      if (element.name === 'Source')
        return {
          ...READERS[language](text.value),
          policy,
          file: policy.file,
          locate: (range) => text.sourceRange(range),
        };
      const file = resourceAt(bundle, text.value)?.read();
      if (!file) return { ...UNREADABLE_SCRIPT, policy, file: policy.file, locate: () => text.sourceRange() };
      const facts = file.problem
        ? { ...UNREADABLE_SCRIPT, unchecked: 'it is a script that is too large or cannot be read as text' }
        : (factsOfFile(file)[language] ??= READERS[language](file.text));
      return { ...facts, policy, file, locate: (range) => range };
    });
  });
});

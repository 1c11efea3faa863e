import { innerRange, variablesOf } from '../condition/ast';
import type { Range } from '../text/range';
import { attributeText, textOf, type MappedText } from '../xml/text';
import { visitElements } from '../xml/tree';
import type { Bundle, Policy, SourceFile } from './model';

export interface VariableUse {
  file: SourceFile;
  name: string;
  /** Where a part of the name was written. */
  locate: (part: Range) => Range;
}

function useAt(file: SourceFile, text: MappedText, start: number, name: string): VariableUse {
  return { file, name, locate: (part) => text.sourceRange({ start: start + part.start, end: start + part.end }) };
}

/** Variables read by conditions, refs and message templates, in those files whose text matches `mention`. */
export function variableUses(bundle: Bundle, mention: RegExp): VariableUse[] {
  const isRelevant = ({ file }: { file: SourceFile }): boolean => file.selected && mention.test(file.text);
  const inConditions = bundle.flows
    .filter(isRelevant)
    .flatMap((flow) => flow.conditions)
    .flatMap(({ flow, text, parsed }) =>
      variablesOf(parsed).map((variable) => useAt(flow.file, text, innerRange(variable).start, variable.name)),
    );
  return [...inConditions, ...bundle.policies.filter(isRelevant).flatMap(usesInPolicy)];
}

function usesInPolicy({ file, element: root }: Policy): VariableUse[] {
  const uses: VariableUse[] = [];
  const collect = (text: MappedText, isReference: boolean): void => {
    if (isReference && !text.value.includes('{')) uses.push(useAt(file, text, 0, text.value));
    for (const match of text.value.matchAll(/(?<![$#])\{(?:\w+\()?([A-Za-z][\w.-]*)(?=[}:,)])/g)) {
      const [opening, name = ''] = match;
      uses.push(useAt(file, text, match.index + opening.length - name.length, name));
    }
  };
  visitElements(root, (element) => {
    for (const attribute of element.attributes) collect(attributeText(file.text, attribute), attribute.name === 'ref');
    if (element.name !== 'DisplayName' && element.name !== 'Description')
      collect(textOf(file.text, element), element.name === 'Ref');
  });
  return uses;
}

import { CONTROL_ELEMENTS } from '../../apigee/flows';
import type { FlowFile } from '../../bundle/model';
import { memoizeByObject, unique } from '../../collections';
import { findPlaceholders } from '../../text/placeholders';
import { oneLine } from '../../text/words';
import { plainTextOf } from '../../xml/text';
import { visitElements } from '../../xml/tree';

/** A statement that only keeps or drops what stands in the file. */
const BRANCH_OR_COMMENT = /^(?:[{[<]%|\{\{)[-~]?\s*[#/]?(?:if|elif|else|end|unless|for|set|\})|^\{#/;

/** The placeholders by which the build may add Steps, such as `[% include 'auth.xml' %]`. */
export const includesOf = memoizeByObject(({ file, templated }: FlowFile): string[] => {
  if (!templated) return [];
  if (file.roots.length === 0) return ['a file that cannot be read'];
  const found: string[] = [];
  for (const root of file.roots)
    visitElements(root, (element) => {
      const holdsSteps = element === root || (CONTROL_ELEMENTS.has(element.name) && element.name !== 'Condition');
      const text = holdsSteps ? plainTextOf(file.text, element) : '';
      for (const { start, end } of findPlaceholders(text)) found.push(oneLine(text.slice(start, end)));
    });
  return unique(found.filter((placeholder) => !BRANCH_OR_COMMENT.test(placeholder)));
});

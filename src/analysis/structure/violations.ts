// Adds to libxml2's verdict the breaches of the XSDs' `lint:once` and `lint:expected` marks.
import type { Shape } from '../../apigee/vocabulary';
import { declaredElementsOf, type DeclaredDocument } from '../../bundle/documents';
import type { SourceFile } from '../../bundle/model';
import { groupBy, memoizeByObject, repeatsAmong } from '../../collections';
import type { Violation } from '../../schema/validate';
import { attributeOf, childOf } from '../../xml/tree';
import { rootOf } from './nodes';

export function violationsOf(document: DeclaredDocument): Violation[] {
  const { file, root } = document;
  const violations = (file.roots.length > 1 ? violationsByRoot(file).get(root) : file.violations)?.slice() ?? [];
  declaredElementsOf(document).forEach(({ element, shape }) => {
    // libxml2 is shown only the last of two single elements.
    const overridden = element.children.filter(({ isOverridden }) => isOverridden).map(({ name }) => name);
    const repeated = overridden.length === 0 ? [] : element.children.filter(({ name }) => overridden.includes(name));
    for (const repeat of repeatsAmong(repeated, ({ name }) => name))
      violations.push({ kind: 'unexpected-element', element: repeat });
    const marks = marksOf(shape);
    if (!marks) return;
    const { single, expectedChildren, expectedAttributes } = marks;
    const singles = element.children.filter(({ name }) => single.has(name));
    for (const repeat of repeatsAmong(singles, ({ name }) => name))
      violations.push({ kind: 'unexpected-element', element: repeat });
    if (expectedChildren.some((name) => !childOf(element, name))) violations.push({ kind: 'missing-element', element });
    for (const attributeName of expectedAttributes) {
      if (!attributeOf(element, attributeName)) violations.push({ kind: 'missing-attribute', element, attributeName });
    }
  });
  return violations;
}

const violationsByRoot = memoizeByObject(({ violations = [] }: SourceFile) =>
  groupBy(violations, ({ element }) => rootOf(element)),
);

/** Undefined for a shape without marks, which most are. */
const marksOf = memoizeByObject(({ children, attributes }: Shape) => {
  const marked = (declarations: Shape['children'], mark: 'once' | 'expected'): string[] =>
    [...declarations.keys()].filter((name) => declarations.get(name)?.[mark]);
  const single = new Set(marked(children, 'once'));
  const expectedChildren = marked(children, 'expected');
  const expectedAttributes = marked(attributes, 'expected');
  const isMarked = single.size + expectedChildren.length + expectedAttributes.length > 0;
  return isMarked ? { single, expectedChildren, expectedAttributes } : undefined;
});

// Adds to libxml2's verdict what the XSDs only mark: a single element among repeatable ones, and an expected part.
import type { Shape } from '../../apigee/vocabulary';
import { declaredElementsOf, type DeclaredDocument } from '../../bundle/documents';
import type { SourceFile } from '../../bundle/model';
import { groupBy, memoizeByObject } from '../../collections';
import type { Violation } from '../../schema/validate';
import { attributeOf, childOf, type XmlElement } from '../../xml/tree';
import { rootOf } from './nodes';

export function violationsOf(document: DeclaredDocument): Violation[] {
  const { file, root } = document;
  const violations = (file.roots.length > 1 ? violationsByRoot(file).get(root) : file.violations)?.slice() ?? [];
  declaredElementsOf(document).forEach(({ element, shape }) => {
    const marks = marksOf(shape);
    if (!marks) return;
    const { single, expectedChildren, expectedAttributes } = marks;
    if (single.size > 0 && element.children.length > 1)
      for (const repeat of repeatsAmong(element.children, single))
        violations.push({ kind: 'unexpected-element', element: repeat });
    if (expectedChildren.some((name) => !childOf(element, name))) violations.push({ kind: 'missing-element', element });
    for (const attributeName of expectedAttributes) {
      if (!attributeOf(element, attributeName)) violations.push({ kind: 'missing-attribute', element, attributeName });
    }
  });
  return violations;
}

function repeatsAmong(children: readonly XmlElement[], names: ReadonlySet<string>): XmlElement[] {
  const seen: string[] = [];
  return children.filter(({ name }) => {
    if (seen.includes(name)) return true;
    if (names.has(name)) seen.push(name);
    return false;
  });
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

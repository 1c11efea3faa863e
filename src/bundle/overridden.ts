import { isSingle, rootDeclarations, shapeOf, type Declaration } from '../apigee/vocabulary';
import { STRICT_TYPE } from '../apigee/token-fields';
import { hasPlaceholder } from '../text/placeholders';
import { plainTextOf } from '../xml/text';
import type { XmlElement } from '../xml/tree';

/** Marks all but the last of each element that may stand only once. The strict type is refused instead, so all of it is checked. */
export function markOverridden(source: string, root: XmlElement): void {
  const declaration = rootDeclarations.get(root.name);
  if (declaration && root.name !== STRICT_TYPE) markBelow(source, root, declaration);
}

function markBelow(source: string, parent: XmlElement, declaration: Declaration): void {
  const { children } = shapeOf(declaration);
  const singles = new Map<string, XmlElement>();
  for (const child of parent.children) {
    const declared = children.get(child.name);
    if (!declared) continue;
    if (child.children.length > 0) markBelow(source, child, declared);
    if (!isSingle(declared)) continue;
    const earlier = singles.get(child.name);
    // A template may keep either of the two.
    if (earlier && !hasPlaceholder(plainTextOf(source, parent))) earlier.isOverridden = true;
    singles.set(child.name, child);
  }
}

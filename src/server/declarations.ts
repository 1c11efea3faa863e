// What the XSDs say of a place in a document.
import { PLATFORM_NAMES } from '../analysis/platform';
import { isNeeded, rootDeclarations, shapeOf, type Declaration } from '../apigee/vocabulary';
import { list } from '../text/words';

/** The declaration at the end of a path of element names from the root. */
export function declarationAlong([root = '', ...below]: readonly string[]): Declaration | undefined {
  return below.reduce((parent, name) => parent && shapeOf(parent).children.get(name), rootDeclarations.get(root));
}

export function documentationOf(declaration: Declaration): string {
  const { summary, platform } = declaration;
  const { values, expects } = shapeOf(declaration);
  const allowed = values ? list(values, 'or', Infinity) : expects;
  return [
    summary,
    allowed && `Takes ${allowed}.`,
    isNeeded(declaration) && 'Required.',
    platform && `${PLATFORM_NAMES[platform]} only.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** The values to offer: those that the XSD allows, or else the common ones. */
export function valuesOf(declaration: Declaration): string[] {
  const { values, kind } = shapeOf(declaration);
  return values ?? declaration.commonValues?.split(' ') ?? (kind?.startsWith('Flag') ? ['true', 'false'] : []);
}

// What a new policy starts as.
import written from './skeletons.json' with { type: 'json' };
import { isNeeded, rootDeclarations, shapeOf, type Declaration } from './vocabulary';

const BODIES: ReadonlyMap<string, string[]> = new Map(Object.entries(written));

/** The types whose skeleton deploys as it is. Any other gets its required elements, empty. */
export const COMMON_POLICY_TYPES: readonly string[] = [...BODIES.keys()];

export function skeletonOf(type: string, name: string): string {
  const declaration = rootDeclarations.get(type);
  const body = BODIES.get(type) ?? (declaration ? requiredLines(declaration) : []);
  return [`<${type} name="${name}">`, ...body.map((line) => `  ${line}`), `</${type}>`, ''].join('\n');
}

function requiredLines(parent: Declaration): string[] {
  return [...shapeOf(parent).children].filter(([, child]) => isNeeded(child)).map(([name]) => `<${name}></${name}>`);
}

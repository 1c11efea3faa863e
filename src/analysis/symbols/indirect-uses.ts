// The places that depend on a name without spelling it out, so that neither an edit nor a text search reaches them.
import type { Bundle, SourceFile } from '../../bundle/model';
import { nodesOf, variablesIn, type Comparison } from '../../languages/condition/ast';
import { evaluate } from '../../languages/condition/evaluate';
import type { Range } from '../../text/range';
import type { Mention } from './mention';
import { computedReadsOf } from './variable-mentions';

const TARGET_VARIABLES = ['route.target', 'target.name'];

export function indirectUsesOf(
  { kind, name }: Mention,
  newName: string,
  bundle: Bundle,
): { file: SourceFile; range: Range }[] {
  if (kind === 'variable')
    return computedReadsOf(bundle)
      .filter((read) => name.startsWith(read.name))
      .map(({ file, locate }) => ({ file, range: locate() }));
  if (kind !== 'target') return [];
  return bundle.conditions.flatMap(({ owner: { file }, parsed, text }) =>
    nodesOf(parsed)
      .filter(({ node }) => node.kind === 'comparison' && mayTellApart(node, name, newName))
      .map(({ node }) => ({ file, range: text.sourceRange(node) })),
  );
}

/** Whether this is a test of the target's name that cannot be shown to give one result for both names. */
function mayTellApart(test: Comparison, name: string, newName: string): boolean {
  if (!variablesIn(test).some((variable) => TARGET_VARIABLES.includes(variable.name))) return false;
  const result = evaluate(test, (variable) => (TARGET_VARIABLES.includes(variable) ? [name, newName] : undefined));
  return typeof result !== 'boolean';
}

// Estimates the work of evaluating a condition's patterns, without doing it.
import { FAULT_NAME } from '../../apigee/failure-variables';
import { memoizeByObject } from '../../collections';
import { readJavaRegex } from '../patterns/java-regex';
import type { Pattern } from '../patterns/pattern';
import { nodesOf, type ParsedCondition } from './ast';

/** A test of the fault's name is tried on every known fault. */
const FAULT_NAME_FACTOR = 10;

export const patternWeightOf = memoizeByObject((parsed: ParsedCondition): number => {
  let weight = 0;
  for (const { node } of nodesOf(parsed)) {
    if (node.kind !== 'comparison' || node.operator === 'Equals' || node.right.kind !== 'literal') continue;
    const pattern = node.operator === 'JavaRegex' ? readJavaRegex(node.right.value).pattern : undefined;
    const { wide, loops } = pattern ? measure(pattern) : { wide: node.right.value.split('*').length - 1, loops: true };
    // After a loop, the automaton may be inside several character classes at once, so the work is quadratic.
    const own = node.right.value.length + (loops ? wide ** 2 : wide);
    weight += node.left.kind === 'variable' && node.left.name === FAULT_NAME ? own * FAULT_NAME_FACTOR : own;
  }
  return weight;
});

/** How many places take more than one character once repeats are written out, and whether any part is of open length. */
function measure(pattern: Pattern): { wide: number; loops: boolean } {
  if (pattern.kind === 'set')
    return { wide: pattern.set.length > 1 || pattern.set[0]?.[0] !== pattern.set[0]?.[1] ? 1 : 0, loops: false };
  if (pattern.kind === 'repeat') {
    const { wide, loops } = measure(pattern.part);
    const copies = pattern.max === Infinity ? pattern.min + 1 : pattern.max;
    return {
      wide: Math.max(wide, 1) * copies,
      loops: loops || pattern.max === Infinity || (pattern.max > pattern.min && pattern.part.kind !== 'set'),
    };
  }
  const parts = 'parts' in pattern ? pattern.parts.map(measure) : [];
  return { wide: parts.reduce((sum, { wide }) => sum + wide, 0), loops: parts.some(({ loops }) => loops) };
}

// Puts the part of a test that is still open into words.
import { variablesIn, type Expression } from '../../languages/condition/ast';
import { variableKey } from '../logic/formula';
import type { Visit } from './follow';

export function isOpen({ node, outcome }: Visit): boolean {
  return node.kind === 'test' && typeof outcome !== 'boolean';
}

/** With each comparison in its author's words, secrets and all. */
export function describeOpenTest({ node: { tested, label }, outcome }: Visit): string {
  const written = tested?.condition?.text.value;
  if (label !== undefined) return written === undefined ? label : `${label}, or ${written}`;
  const rest = typeof outcome === 'object' ? describe(outcome, written ?? '', tested?.uncertain) : undefined;
  if (tested?.uncertain) return rest === undefined ? 'the build keeps it' : `the build keeps it, and ${rest}`;
  return rest ?? 'its Condition, which cannot be read, holds';
}

function describe(open: Expression, written: string, isNested = false): string {
  if (open.kind === 'not') return `not (${describe(open.operand, written)})`;
  if (open.kind !== 'and' && open.kind !== 'or') return written.slice(open.start, open.end);
  const joined = open.operands.map((operand) => describe(operand, written, true)).join(` ${open.kind} `);
  return isNested ? `(${joined})` : joined;
}

export function openVariablesOf({ outcome }: Visit): string[] {
  return typeof outcome === 'object' ? variablesIn(outcome).map(({ name }) => variableKey(name)) : [];
}

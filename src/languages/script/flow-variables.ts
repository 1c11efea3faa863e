// The flow variables that a script reads and sets.
import type { AnyNode } from 'acorn';
import type { ScriptFacts, ScriptName } from './script';
import { callOf, memberName, type NodePath } from './walk';

export function noteFlowVariable(path: NodePath, facts: ScriptFacts): void {
  const { node, parent } = path;
  if (node.type === 'Property' && memberName(node.key) === 'setVariable') facts.opaque = true;
  const isMember = parent?.node.type === 'MemberExpression' && parent.node.property === node;
  const method = isMember ? undefined : memberName(node);
  if (method !== 'getVariable' && method !== 'setVariable') return;
  const name = nameIn(callOf(path)?.arguments[0]);
  if (name) (method === 'getVariable' ? facts.reads : facts.writes).push(name);
  else if (method === 'setVariable') facts.opaque = true;
}

/** A string or key that may reach setVariable through a list, a variable or a function. */
export function possibleNameAt({ node, parent }: NodePath): string | undefined {
  const around = parent?.node;
  if (around?.type === 'CallExpression' && memberName(around.callee) === 'getVariable') return undefined;
  const isKey = around?.type === 'Property' && around.key === node;
  return node.type === 'Literal' || isKey ? memberName(node) : undefined;
}

/** A literal name, or the literal start of a computed one. */
function nameIn(argument: AnyNode | undefined): ScriptName | undefined {
  let first = argument;
  while (first?.type === 'BinaryExpression' && first.operator === '+') first = first.left;
  let name: unknown;
  if (first?.type === 'Literal') name = first.value;
  if (first?.type === 'TemplateLiteral') name = first.quasis[0]?.value.cooked;
  if (!first || typeof name !== 'string' || name === '') return undefined;
  const isPrefix = first !== argument || (first.type === 'TemplateLiteral' && first.expressions.length > 0);
  return { name, isPrefix, start: first.start + 1, end: first.end - 1 };
}

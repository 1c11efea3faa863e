// Which variables of a script may hold the global object, whose members are global names.
import type { AnyNode } from 'acorn';
import { memberName, type NodePath } from './walk';

export class GlobalObjectFinder {
  private readonly holders = new Set<string>();
  private readonly parameters = new Set<string>();
  private isPassedAsArgument = false;

  visit(path: NodePath): void {
    const { node } = path;
    if ('params' in node)
      for (const each of node.params) if (each.type === 'Identifier') this.parameters.add(each.name);
    const receiver = mayBeGlobalObject(node) ? receiverOf(path) : undefined;
    const target = receiver && assignmentTarget(receiver);
    if (target?.type === 'Identifier') this.holders.add(target.name);
    this.isPassedAsArgument ||= receiver?.type === 'CallExpression';
  }

  /** Calls are not followed, so once the object is in a variable or passed on, any parameter may hold it. */
  mayHold(name: string): boolean {
    return this.holders.has(name) || (this.parameters.has(name) && (this.isPassedAsArgument || this.holders.size > 0));
  }
}

/** `this`, `globalThis` or `Function("return this")`. */
function mayBeGlobalObject(node: AnyNode): boolean {
  if (node.type === 'CallExpression' || node.type === 'NewExpression') return memberName(node.callee) === 'Function';
  return node.type === 'ThisExpression' || (node.type === 'Identifier' && node.name === 'globalThis');
}

/** The node that receives the value, looking past `a || this`, `a ? b : this` and a function that only returns it. */
function receiverOf(start: NodePath): AnyNode | undefined {
  for (let path = start; path.parent; path = path.parent) {
    if (!passesValueOn(path.parent.node, path.node)) return path.parent.node;
  }
  return undefined;
}

function passesValueOn(node: AnyNode, child: AnyNode): boolean {
  if (node.type === 'CallExpression') return node.callee === child;
  // As in (function () { return this; }).call(null).
  if (node.type === 'MemberExpression') return child.type === 'FunctionExpression';
  return PASSES_VALUE_ON.has(node.type);
}

const PASSES_VALUE_ON = new Set([
  'LogicalExpression',
  'ConditionalExpression',
  'ReturnStatement',
  'IfStatement',
  'TryStatement',
  'BlockStatement',
  'FunctionExpression',
]);

function assignmentTarget(node: AnyNode): AnyNode | undefined {
  if (node.type === 'VariableDeclarator') return node.id;
  return node.type === 'AssignmentExpression' ? node.left : undefined;
}

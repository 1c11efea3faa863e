import type { AnyNode, CallExpression } from 'acorn';

/** A node, with what stands round it. */
export interface NodePath {
  node: AnyNode;
  parent: NodePath | undefined;
  /** The nearest function, or the program. */
  owner: AnyNode;
  /** These two look no further out than the owner. */
  isInLoop: boolean;
  isInTry: boolean;
}

const isNode = (value: unknown): value is AnyNode => typeof value === 'object' && value !== null && 'type' in value;

/** Visits parents first, in no other order. It uses no recursion, since a script may nest deeply. */
export function walkScript(program: AnyNode, visit: (path: NodePath) => void): void {
  const pending: NodePath[] = [{ node: program, parent: undefined, owner: program, isInLoop: false, isInTry: false }];
  const add = (child: AnyNode, parent: NodePath): void => {
    const { node } = parent;
    const opensFunction = 'params' in node;
    pending.push({
      node: child,
      parent,
      owner: opensFunction ? node : parent.owner,
      isInLoop: !opensFunction && (parent.isInLoop || isLoopBody(node, child)),
      isInTry: !opensFunction && (parent.isInTry || (node.type === 'TryStatement' && node.block === child)),
    });
  };
  for (let path = pending.pop(); path; path = pending.pop()) {
    visit(path);
    for (const value of Object.values(path.node) as unknown[]) {
      if (isNode(value)) add(value, path);
      else if (Array.isArray(value)) for (const item of value as unknown[]) if (isNode(item)) add(item, path);
    }
  }
}

const LOOPS = new Set(['ForStatement', 'ForInStatement', 'ForOfStatement', 'WhileStatement', 'DoWhileStatement']);

function isLoopBody(node: AnyNode, child: AnyNode): boolean {
  return LOOPS.has(node.type) && 'body' in node && node.body === child;
}

/** The name after the dot, or the literal in the brackets, or the key itself. */
export function memberName(node: AnyNode): string | undefined {
  const named = node.type === 'MemberExpression' ? node.property : node;
  if (named.type === 'Literal') return typeof named.value === 'string' ? named.value : undefined;
  return named.type === 'Identifier' && !(node.type === 'MemberExpression' && node.computed) ? named.name : undefined;
}

export function isAssigned({ node, parent }: NodePath): boolean {
  return parent?.node.type === 'AssignmentExpression' && parent.node.left === node;
}

export function isTypeTested({ parent }: NodePath): boolean {
  return parent?.node.type === 'UnaryExpression' && parent.node.operator === 'typeof';
}

/** The call in which the node is the function. */
export function callOf({ node, parent }: NodePath): CallExpression | undefined {
  return parent?.node.type === 'CallExpression' && parent.node.callee === node ? parent.node : undefined;
}

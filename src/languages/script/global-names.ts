// The global names that a script defines and uses. The files of a policy share them.
import type { AnyNode } from 'acorn';
import { analyze } from 'eslint-scope';
import type { Range } from '../../text/range';
import { isAssigned, isTypeTested, memberName, type NodePath } from './walk';

export interface GlobalUse extends Range {
  name: string;
  /** What follows the dot, where that is read. */
  member?: Range & { name: string };
}

export interface GlobalNames {
  /** Declared, assigned, or tested with typeof. A member that is assigned or tested stands here as `Object.values`. */
  provided: Set<string>;
  uses: GlobalUse[];
}

const GLOBAL_OBJECT = /global|root|scope|self|window|exports/i;
const MODULE_TESTS = ['module', 'exports', 'define'];
const MODULE_NAMES = new Set([...MODULE_TESTS, 'global', 'require']);

export class NameFinder {
  private readonly provided = new Set<string>();
  private readonly identifiers = new Map<unknown, NodePath>();

  /** Of a library only the names that it may define are taken. */
  constructor(private readonly isLibrary: boolean) {}

  visit(path: NodePath): void {
    const { node, parent, owner } = path;
    if (node.type === 'Identifier') {
      const isDeclared =
        owner.type === 'Program' && parent?.node.type === 'VariableDeclarator' && parent.node.id === node;
      if (isTypeTested(path) || (this.isLibrary && (isDeclared || isAssigned(path)))) this.provided.add(node.name);
      if (!this.isLibrary) this.identifiers.set(node, path);
    } else if (node.type === 'FunctionDeclaration') {
      if (owner.type === 'Program' && node.id) this.provided.add(node.id.name);
    } else if (node.type === 'MemberExpression') this.visitMember(path, node.object);
  }

  private visitMember(path: NodePath, object: AnyNode): void {
    const name = memberName(path.node);
    if (name === undefined) return;
    const isGlobalObject =
      object.type === 'ThisExpression' || (object.type === 'Identifier' && GLOBAL_OBJECT.test(object.name));
    if (isAssigned(path) && (this.isLibrary || isGlobalObject)) this.provided.add(name);
    if (object.type === 'Identifier' && (isAssigned(path) || isTested(path)))
      this.provided.add(`${object.name}.${name}`);
  }

  finish(program: AnyNode): GlobalNames {
    const { provided } = this;
    if (this.isLibrary) return { provided, uses: [] };
    const isModuleWrapper = MODULE_TESTS.some((name) => provided.has(name));
    // Rhino, like ECMAScript 5, gives a block no scope of its own.
    const { globalScope } = analyze(program as Parameters<typeof analyze>[0], {
      ecmaVersion: 5,
      ignoreEval: true,
      fallback: 'iteration',
    });
    for (const { name } of globalScope.variables) provided.add(name);
    const uses: GlobalUse[] = [];
    for (const reference of globalScope.through) {
      const { name } = reference.identifier;
      const path = this.identifiers.get(reference.identifier);
      if (reference.isWriteOnly()) provided.add(name);
      const isExcused = (isModuleWrapper && MODULE_NAMES.has(name)) || (name === 'require' && path?.isInTry);
      if (path && !isExcused && !isInWith(reference.from))
        uses.push({ name, start: path.node.start, end: path.node.end, member: memberAfter(path) });
    }
    return { provided, uses: uses.sort((a, b) => a.start - b.start) };
  }
}

interface NestedScope {
  type: string;
  upper: NestedScope | null;
}

/** There any name may be a member of the object. */
function isInWith(scope: NestedScope | null): boolean {
  return scope !== null && (scope.type === 'with' || isInWith(scope.upper));
}

function isTested({ node, parent }: NodePath): boolean {
  const around = parent?.node;
  return (
    around !== undefined &&
    (around.type === 'UnaryExpression' ||
      (around.type === 'LogicalExpression' && around.left === node) ||
      ('test' in around && around.test === node))
  );
}

function memberAfter({ node, parent }: NodePath): GlobalUse['member'] {
  if (parent?.node.type !== 'MemberExpression' || parent.node.object !== node || parent.node.computed) return undefined;
  const { start, end } = parent.node.property;
  return { name: memberName(parent.node) ?? '', start, end };
}

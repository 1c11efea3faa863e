// The global names that a script defines and uses. The files of a policy share them.
import type { AnyNode, MemberExpression } from 'acorn';
import { analyze } from 'eslint-scope';
import { MISSING_METHODS, SCRIPT_GLOBALS } from '../../apigee/rhino';
import { memoizeByObject } from '../../collections';
import { matchAt } from '../../text/match-at';
import type { Range } from '../../text/range';
import { GlobalObjectFinder } from './global-object';
import { callOf, isAssigned, isTypeTested, memberName, type NodePath } from './walk';

export interface NamedRange extends Range {
  name: string;
}

export interface GlobalUse extends NamedRange {
  /** What follows the dot, where that is read. */
  member?: NamedRange;
  /** The whole of `.user-id`, where this name is the `id` of `body.user-id`. */
  hyphenated?: NamedRange;
  /** The names that each function around it declares. */
  locals: string[][];
}

export interface GlobalNames {
  /** Declared, assigned, or tested with typeof. A member that is assigned or tested stands here as `Object.values`, and a method as `.flat`. */
  provided: Set<string>;
  uses: GlobalUse[];
  /** The calls of methods that Rhino lacks. */
  methodCalls: NamedRange[];
}

const MODULE_TESTS = ['module', 'exports', 'define'];
const MODULE_NAMES = new Set([...MODULE_TESTS, 'global', 'require']);

export class NameFinder {
  private readonly provided = new Set<string>();
  private readonly identifiers = new Map<unknown, NodePath>();
  private readonly globalObject = new GlobalObjectFinder();
  private readonly assignedMembers: { object: string; name: string }[] = [];
  private readonly methodCalls: NamedRange[] = [];

  /** Of a library only the names that it may define are taken. */
  constructor(
    private readonly text: string,
    private readonly isLibrary: boolean,
  ) {}

  visit(path: NodePath): void {
    const { node, parent, owner } = path;
    if (!this.isLibrary) this.globalObject.visit(path);
    if (node.type === 'Identifier') {
      const isDeclared =
        owner.type === 'Program' && parent?.node.type === 'VariableDeclarator' && parent.node.id === node;
      if (isTypeTested(path) || (this.isLibrary && (isDeclared || isAssigned(path)))) this.provided.add(node.name);
      if (!this.isLibrary) this.identifiers.set(node, path);
    } else if (node.type === 'FunctionDeclaration') {
      if (owner.type === 'Program' && node.id) this.provided.add(node.id.name);
    } else if (node.type === 'MemberExpression') this.visitMember(path, node);
    else if (node.type === 'Property') this.provideMethod(memberName(node.key));
    // As in Object.defineProperty(Array.prototype, 'flat', ...).
    else if (node.type === 'Literal' && parent?.node.type === 'CallExpression') this.provideMethod(memberName(node));
  }

  private visitMember(path: NodePath, node: MemberExpression): void {
    const { object, property } = node;
    const name = memberName(node);
    if (name === undefined) return;
    if (isAssigned(path) && (this.isLibrary || object.type === 'ThisExpression')) this.provided.add(name);
    else if (isAssigned(path) && object.type === 'Identifier') this.assignedMembers.push({ object: object.name, name });
    if (isAssigned(path) || isTested(path)) {
      this.provideMethod(name);
      if (object.type === 'Identifier') this.provided.add(`${object.name}.${name}`);
    } else if (MISSING_METHODS.has(name) && callOf(path))
      this.methodCalls.push({ name, start: property.start, end: property.end });
  }

  private provideMethod(name = ''): void {
    if (MISSING_METHODS.has(name)) this.provided.add(`.${name}`);
  }

  finish(program: AnyNode): GlobalNames {
    const { provided } = this;
    if (this.isLibrary) return { provided, uses: [], methodCalls: [] };
    const isModuleWrapper = MODULE_TESTS.some((name) => provided.has(name));
    // Rhino, like ECMAScript 5, gives a block no scope of its own.
    const { globalScope } = analyze(program as Parameters<typeof analyze>[0], {
      ecmaVersion: 5,
      ignoreEval: true,
      fallback: 'iteration',
    });
    for (const { name } of globalScope.variables) provided.add(name);
    const outside = new Set(globalScope.through.map(({ identifier }) => identifier.name));
    // An object that another file defines may be the global one too.
    const isUnknown = (object: string): boolean =>
      outside.has(object) && !provided.has(object) && !SCRIPT_GLOBALS.has(object);
    for (const { object, name } of this.assignedMembers)
      if (this.globalObject.mayHold(object) || isUnknown(object)) provided.add(name);
    const uses: GlobalUse[] = [];
    for (const reference of globalScope.through) {
      const { name } = reference.identifier;
      const path = this.identifiers.get(reference.identifier);
      if (reference.isWriteOnly()) provided.add(name);
      const isExempt = (isModuleWrapper && MODULE_NAMES.has(name)) || (name === 'require' && path?.isInTry);
      if (path && !isExempt && !isInWith(reference.from))
        uses.push({
          name,
          start: path.node.start,
          end: path.node.end,
          member: memberAfter(path),
          hyphenated: hyphenatedMemberAround(path, this.text),
          locals: localsOf(reference.from),
        });
    }
    return { provided, uses: uses.sort(byStart), methodCalls: this.methodCalls.sort(byStart) };
  }
}

const byStart = (a: Range, b: Range): number => a.start - b.start;

interface NestedScope {
  type: string;
  variables: { name: string }[];
  upper: NestedScope | null;
}

const localsOf: (scope: NestedScope) => string[][] = memoizeByObject(({ variables, upper }: NestedScope) =>
  upper ? [variables.map(({ name }) => name), ...localsOf(upper)] : [],
);

const MAX_MEMBER_LENGTH = 200;

function hyphenatedMemberAround({ node: { start, end } }: NodePath, text: string): NamedRange | undefined {
  if (text[start - 1] !== '-') return undefined;
  const before = /\.(?!length-)[A-Za-z_$][\w$]*-(?:[\w$]+-)*$/.exec(
    text.slice(Math.max(0, start - MAX_MEMBER_LENGTH), start),
  )?.[0];
  if (before === undefined) return undefined;
  const range = { start: start - before.length, end: end + (matchAt(/(?:-[\w$]+)*/y, text, end)?.length ?? 0) };
  return { ...range, name: text.slice(range.start + 1, range.end) };
}

/** Inside `with`, any name may be a member of its object. */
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

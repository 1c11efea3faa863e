// Code that compiles, and cannot do what it says.
import type { AnyNode, BinaryExpression } from 'acorn';
import { groupBy } from '../../collections';
import { span, type Range } from '../../text/range';
import { memberName, type NodePath } from './walk';

export interface CodeMistake extends Range {
  kind: 'always-true' | 'lost-escape' | 'const-in-loop';
  /** The code that is to blame. */
  subject: string;
  /** The fixed text of the range. */
  corrected?: string;
}

export function mistakesAt(path: NodePath, text: string): CodeMistake[] {
  const { node } = path;
  if (node.type === 'LogicalExpression') return alwaysTrue(path, text);
  if (node.type === 'CallExpression' || node.type === 'NewExpression')
    return TAKES_REGEX.has(memberName(node.callee)) && node.arguments[0] ? lostEscapes(node.arguments[0]) : [];
  if (node.type !== 'VariableDeclaration' || node.kind !== 'const') return [];
  if (!path.isInLoop || path.parent?.node.type.startsWith('For')) return [];
  const changing = node.declarations.find(({ init }) => init && !isSameEachTime(init));
  if (!changing) return [];
  const subject = text.slice(changing.id.start, changing.id.end);
  return [{ kind: 'const-in-loop', ...span(node.start, 'const'.length), subject, corrected: 'var' }];
}

const TAKES_REGEX = new Set<string | undefined>(['RegExp', 'match', 'search']);

function isSameEachTime(value: AnyNode): boolean {
  return (
    value.type === 'Literal' ||
    'params' in value ||
    (value.type === 'ObjectExpression' && value.properties.length === 0)
  );
}

/** The operands of a chain such as `a || b || c`, in order. */
function operandsOf(chain: AnyNode, operator: string): AnyNode[] {
  const operands: AnyNode[] = [];
  let rest = chain;
  while ((rest.type === 'LogicalExpression' || rest.type === 'BinaryExpression') && rest.operator === operator) {
    operands.push(rest.right);
    rest = rest.left;
  }
  return [rest, ...operands.reverse()];
}

function lostEscapes(pattern: AnyNode): CodeMistake[] {
  return operandsOf(pattern, '+').flatMap((part): CodeMistake | [] => {
    const raw = part.type === 'Literal' && typeof part.value === 'string' ? (part.raw ?? '') : '';
    const lost = raw.match(/\\./g)?.find((escape) => /[sdw]/i.test(escape));
    if (lost === undefined) return [];
    const corrected = raw.replace(/\\./g, (escape) => (/\\[\\'"nrtfvux0/]/.test(escape) ? escape : `\\${escape}`));
    return { kind: 'lost-escape', start: part.start, end: part.end, subject: lost, corrected };
  });
}

interface Inequality {
  operand: string;
  value: unknown;
  isStrict: boolean;
}

const CHANGES_AS_READ = /\+\+|--|\b(?:next|shift|pop|read|random)\w*\(/;

function alwaysTrue({ node, parent }: NodePath, text: string): CodeMistake[] {
  const isChain = (each?: AnyNode): boolean => each?.type === 'LogicalExpression' && each.operator === '||';
  if (!isChain(node) || isChain(parent?.node)) return [];
  const tests = operandsOf(node, '||').flatMap((each) =>
    each.type === 'BinaryExpression' ? inequalityIn(each, text) : [],
  );
  const groups = [...groupBy(tests, ({ operand }) => operand).values()];
  const [clash] = groups.find(([first, ...others]) => others.some((other) => excludeEachOther(first, other))) ?? [];
  return clash ? [{ kind: 'always-true', start: node.start, end: node.end, subject: clash.operand }] : [];
}

function inequalityIn({ operator, left, right }: BinaryExpression, text: string): Inequality[] {
  const isConstant = (each: AnyNode): boolean =>
    (each.type === 'Literal' && !each.regex) || (each.type === 'Identifier' && each.name === 'undefined');
  if (!operator.startsWith('!=') || isConstant(left) === isConstant(right)) return [];
  const [constant, other] = isConstant(left) ? [left, right] : [right, left];
  const operand = text.slice(other.start, other.end);
  return CHANGES_AS_READ.test(operand)
    ? []
    : [{ operand, value: constant.type === 'Literal' ? constant.value : undefined, isStrict: operator === '!==' }];
}

/** Whether no value equals both constants. */
function excludeEachOther(a: Inequality, b: Inequality): boolean {
  if (a.value === b.value) return false;
  if (a.isStrict && b.isStrict) return true;
  const [first, second] = [a.value ?? null, b.value ?? null];
  return first === null || second === null ? first !== second : Number(first) !== Number(second);
}

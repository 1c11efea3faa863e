// Finds the forms of syntax that not every engine reads. Which of them Rhino lacks is in apigee/rhino.json.
import type { AnyNode, Literal } from 'acorn';
import type { SyntaxForm } from '../../apigee/rhino';
import { getOrCreate } from '../../collections';
import { matchAt } from '../../text/match-at';
import { span, type Range } from '../../text/range';
import type { NodePath } from './walk';

export interface FormUse extends Range {
  form: SyntaxForm;
}

export class FormFinder {
  readonly found: FormUse[] = [];
  /** For each function, how it first declared each name. */
  private readonly declared = new Map<AnyNode, Map<string, string>>();

  constructor(private readonly text: string) {}

  visit(path: NodePath): void {
    const { node } = path;
    const use = this.formOf(path);
    if (use) this.found.push(use);
    if (node.type === 'VariableDeclaration')
      for (const { id } of node.declarations) this.declare(path.owner, id, node.kind);
    else if ('params' in node) for (const parameter of node.params) this.declare(node, parameter, 'var');
  }

  /** Rhino gives a const the scope of its function. */
  private declare(owner: AnyNode, id: AnyNode, kind: string): void {
    if (id.type !== 'Identifier' || kind === 'let') return;
    const names = getOrCreate(this.declared, owner, () => new Map<string, string>());
    const other = names.get(id.name);
    if (other === 'const' || (other !== undefined && kind === 'const'))
      this.found.push({ form: 'const-twice', start: id.start, end: id.end });
    else names.set(id.name, kind);
  }

  private formOf({ node, parent, owner }: NodePath): FormUse | undefined {
    const whole = (form: SyntaxForm): FormUse => ({ form, start: node.start, end: node.end });
    const word = (form: SyntaxForm, written: string, from = node.start): FormUse => ({
      form,
      ...span(this.text.indexOf(written, from), written.length),
    });
    if ('params' in node) {
      if (node.async) return whole('async');
      if (node.generator) return whole('generator');
      const end = node.params.at(-1)?.end;
      const rest = end === undefined ? undefined : matchAt(COMMA, this.text, end);
      return end && rest ? { form: 'trailing-comma', ...span(end + rest.length - 1, 1) } : undefined;
    }
    switch (node.type) {
      case 'VariableDeclaration':
        if (node.kind === 'let') return word('let', 'let');
        return node.kind === 'const' && parent?.node.type.startsWith('For') ? word('const-in-for', 'const') : undefined;
      case 'ObjectPattern':
        return node.properties.some((each) => each.type === 'Property' && each.shorthand)
          ? whole('object-pattern')
          : undefined;
      case 'ForOfStatement':
        return word('for-of', 'of', node.left.end);
      case 'Literal': {
        const form = formOfLiteral(node);
        return form && whole(form);
      }
      case 'TemplateLiteral':
        return whole('template');
      case 'BinaryExpression':
      case 'LogicalExpression':
      case 'AssignmentExpression': {
        const form = OPERATORS.get(node.operator);
        return form && word(form, node.operator, node.left.end);
      }
      case 'Property':
        if (node.computed) return whole('computed-key');
        return node.shorthand && parent?.node.type === 'ObjectExpression' ? whole('shorthand') : undefined;
      case 'ClassDeclaration':
      case 'ClassExpression':
        return word('class', 'class');
      case 'AssignmentPattern':
        return whole('default-value');
      case 'RestElement':
        return word('rest', '...');
      case 'SpreadElement':
        return word('spread', '...');
      case 'AwaitExpression':
        return word('async', 'await');
      case 'MemberExpression':
        return node.optional ? word('optional-chain', '?.', node.object.end) : undefined;
      case 'CallExpression':
        return node.optional ? word('optional-chain', '?.', node.callee.end) : undefined;
      case 'CatchClause':
        return node.param ? undefined : word('bare-catch', 'catch');
      case 'ImportDeclaration':
        return word('module', 'import');
      case 'ExportNamedDeclaration':
      case 'ExportDefaultDeclaration':
      case 'ExportAllDeclaration':
        return word('module', 'export');
      case 'ReturnStatement':
        return owner.type === 'Program' ? word('top-level-return', 'return') : undefined;
      default:
        return undefined;
    }
  }
}

const COMMA = /(?:\s|\/\/.*[\r\n]|\/\*(?:(?!\*\/)[^])*\*\/)*,/y;

const OPERATORS = new Map<string, SyntaxForm>([
  ['**', 'exponent'],
  ['**=', 'exponent'],
  ['??', 'nullish'],
  ['??=', 'logical-assignment'],
  ['||=', 'logical-assignment'],
  ['&&=', 'logical-assignment'],
]);

function formOfLiteral({ regex, bigint, value, raw = '' }: Literal): SyntaxForm | undefined {
  if (bigint !== undefined) return 'bigint';
  if (typeof value === 'number') return /^0[bo]/i.test(raw) ? 'binary-number' : undefined;
  if (!regex) return undefined;
  if (/[^gim]/.test(regex.flags)) return 'regex-flag';
  const outsideClasses = regex.pattern.replace(/\\./g, '_').replace(/\[[^\]]*\]?/g, '_');
  if (/\(\?<[=!]/.test(outsideClasses)) return 'lookbehind';
  return outsideClasses.includes('(?<') ? 'named-group' : undefined;
}

import { Parser, type AnyNode, type Options } from 'acorn';
import { limits, mebibytes } from '../../limits';
import { matchAt } from '../../text/match-at';
import { hasPlaceholder } from '../../text/placeholders';
import { span } from '../../text/range';
import { UNREADABLE_SCRIPT, type ScriptFacts, type ScriptName } from './script';

const DIALECTS: Options[] = [
  { ecmaVersion: 'latest', allowReturnOutsideFunction: true, allowReserved: true },
  { ecmaVersion: 5, allowReturnOutsideFunction: true, allowReserved: true },
  { ecmaVersion: 'latest', sourceType: 'module' },
];

/** Forms that only Rhino, Apigee's engine, reads: E4X, `for each`, guarded `catch`, `let` blocks, expression closures. */
const RHINO_FORM =
  /\bfor\s+each\b|[=(,]\s*<[\w>!{]|\breturn\s*<|^\s*<\w|\.@|\w::|\w\.\.\w|\.[*(]|\bdefault\s+xml\b|\bcatch\s*\(\w+\s+if\b|\blet\s*\(|\byield\b|\[[^[\]]*\bfor\s*\(|\bfunction\s*\([\w, ]*\)\s*[^\s{]/;
const MAY_TOUCH_VARIABLES = /[gs]etVariable|\\[ux]/;
const MAY_EDIT_MESSAGES =
  /(?<!["'])\b(?:proxy|target)?re(?:quest|sponse)\.(?:headers|queryParams|body|status)\b|removeVariable/i;
const LONGEST_LINE_SHOWN = 300;

let lenientParser: typeof Parser | undefined;

/** acorn's flag for `export default function () {}`. */
const NAME_IS_OPTIONAL = 4;

/** The methods that acorn lets a plugin override, but leaves out of its types. */
function inherited(Base: typeof Parser): Record<'parseVar' | 'parseFunction', (...given: unknown[]) => object> {
  return Base.prototype as unknown as ReturnType<typeof inherited>;
}

/** Dialects differ on repeated names and on regexes, and acorn's check of names takes quadratic time. */
function parserClass(): typeof Parser {
  lenientParser ??= Parser.extend(
    (Base) =>
      class extends Base {
        declareName(): void {}
        checkLocalExport(): void {}
        validateRegExpPattern(): void {}

        /** Rhino reads `const a, b;`. */
        parseVar(node: unknown, isFor: boolean, kind: string): unknown {
          return Object.assign(inherited(Base).parseVar.call(this, node, isFor, 'var'), { kind });
        }

        /** And a function statement with no name. */
        parseFunction(node: unknown, statement: number, ...rest: unknown[]): unknown {
          return inherited(Base).parseFunction.call(this, node, statement && statement | NAME_IS_OPTIONAL, ...rest);
        }
      },
  );
  return lenientParser;
}

export function readJavaScript(text: string): ScriptFacts {
  if (text.length > limits.scriptLength)
    return { ...UNREADABLE_SCRIPT, unchecked: `it is a script of more than ${mebibytes(limits.scriptLength)}` };
  let furthest = { at: -1, message: '' };
  for (const dialect of DIALECTS) {
    try {
      const program = parserClass().parse(text, dialect);
      // Libraries are long, and touch no variable.
      const facts = MAY_TOUCH_VARIABLES.test(text) ? factsOf(program) : { reads: [], writes: [], opaque: false };
      return { ...facts, editsMessages: MAY_EDIT_MESSAGES.test(text) };
    } catch (error) {
      const { pos, message } = error as { pos?: number; message: string };
      if (pos === undefined || message.includes('stack space'))
        return { ...UNREADABLE_SCRIPT, unchecked: 'it is a script that is nested too deeply' };
      if (pos > furthest.at) furthest = { at: pos, message: message.replace(/ \(\d+:\d+\)$/, '') };
    }
  }
  const { at, message } = furthest;
  const lineStart = Math.max(text.lastIndexOf('\n', at - 1) + 1, at - LONGEST_LINE_SHOWN);
  const line = text
    .slice(lineStart, at + LONGEST_LINE_SHOWN)
    .split('\n', 1)
    .join('');
  if (RHINO_FORM.test(line))
    return { ...UNREADABLE_SCRIPT, unchecked: 'it is a script in syntax that only Rhino reads' };
  if (hasPlaceholder(line.replace(/(?<!\$)\$\w+/g, '')))
    return { ...UNREADABLE_SCRIPT, unchecked: 'it is a template that is a script only once built' };
  const last = text.trimEnd().length - 1;
  const syntaxError =
    at > last
      ? { range: span(last, 1), message: 'The script ends with a bracket or statement still open' }
      : { range: span(at, matchAt(/\w+/y, text, at)?.length ?? 1), message };
  return { ...UNREADABLE_SCRIPT, syntaxError };
}

function factsOf(program: AnyNode): ScriptFacts {
  const facts: ScriptFacts = { reads: [], writes: [], opaque: false };
  const called = new Set<AnyNode>();
  const pending = [program];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.type === 'CallExpression') {
      const method = memberName(node.callee);
      const name = method === 'getVariable' || method === 'setVariable' ? nameIn(node.arguments[0]) : undefined;
      if (name) {
        (method === 'getVariable' ? facts.reads : facts.writes).push(name);
        called.add(node.callee);
      }
    } else if (!called.has(node) && memberName(node) === 'setVariable') facts.opaque = true;
    else if (node.type === 'Property' && memberName(node.key) === 'setVariable') facts.opaque = true;
    if (called.has(node) && node.type === 'MemberExpression') pending.push(node.object);
    else if (!called.has(node)) addChildren(node, pending);
  }
  return facts;
}

function addChildren(node: AnyNode, pending: AnyNode[]): void {
  const isNode = (value: unknown): value is AnyNode => typeof value === 'object' && value !== null && 'type' in value;
  for (const value of Object.values(node) as unknown[]) {
    if (isNode(value)) pending.push(value);
    else if (Array.isArray(value)) for (const item of value as unknown[]) if (isNode(item)) pending.push(item);
  }
}

function memberName(node: AnyNode): unknown {
  const named = node.type === 'MemberExpression' ? node.property : node;
  return named.type === 'Identifier' ? named.name : named.type === 'Literal' ? named.value : undefined;
}

/** A literal name, or the literal start of a computed one. */
function nameIn(argument: AnyNode | undefined): ScriptName | undefined {
  let first = argument;
  while (first?.type === 'BinaryExpression' && first.operator === '+') first = first.left;
  const name =
    first?.type === 'Literal'
      ? first.value
      : first?.type === 'TemplateLiteral'
        ? first.quasis[0]?.value.cooked
        : undefined;
  if (!first || typeof name !== 'string' || name === '') return undefined;
  const isPrefix = first !== argument || (first.type === 'TemplateLiteral' && first.expressions.length > 0);
  return { name, isPrefix, start: first.start + 1, end: first.end - 1 };
}

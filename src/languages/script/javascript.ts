import { Parser, type AnyNode, type Options } from 'acorn';
import { once } from '../../collections';
import { limits, mebibytes } from '../../limits';
import { matchAt } from '../../text/match-at';
import { hasPlaceholder } from '../../text/placeholders';
import { isWithin, span, type Range } from '../../text/range';
import { noteFlowVariable, possibleNameAt } from './flow-variables';
import { NameFinder } from './global-names';
import { isLibrary, longLinesOf } from './libraries';
import { mistakesAt, type CodeMistake } from './mistakes';
import { regexProblemIn } from './regex-syntax';
import { UNREADABLE_SCRIPT, type ScriptCode, type ScriptFacts } from './script';
import { FormFinder } from './syntax-forms';
import { walkScript } from './walk';

const DIALECTS: Options[] = [
  { ecmaVersion: 'latest', allowReturnOutsideFunction: true, allowReserved: true },
  { ecmaVersion: 5, allowReturnOutsideFunction: true, allowReserved: true },
  { ecmaVersion: 'latest', sourceType: 'module' },
];

/** Forms that only Rhino, Apigee's engine, reads: E4X, `for each`, guarded `catch`, `let` blocks, expression closures. */
const RHINO_FORM =
  /\bfor\s+each\b|[=(,]\s*<[\w>!{]|\breturn\s*<|^\s*<\w|\.@|\w::|\w\.\.\w|\.[*(]|\bdefault\s+xml\b|\bcatch\s*\(\w+\s+if\b|\blet\s*\(|\byield\b|\[[^[\]]*\bfor\s*\(|\bfunction\s*\([\w, ]*\)\s*[^\s{]/;
const MAY_EDIT_MESSAGES =
  /(?<!["'])\b(?:proxy|target)?re(?:quest|sponse)\.(?:headers|queryParams|body|status)\b|removeVariable/i;
const MAX_LINE_SHOWN_LENGTH = 300;

/** acorn's flag for `export default function () {}`. */
const NAME_IS_OPTIONAL = 4;

/** The methods that acorn lets a plugin override, but leaves out of its types. */
function inherited(Base: typeof Parser): Record<'parseVar' | 'parseFunction', (...given: unknown[]) => object> {
  return Base.prototype as unknown as ReturnType<typeof inherited>;
}

/** Dialects differ on repeated names and on regexes, and acorn's check of names takes quadratic time. */
const lenientParser = once(() =>
  Parser.extend(
    (Base) =>
      class extends Base {
        declareName(): void {}
        checkLocalExport(): void {}
        validateRegExpPattern(): void {}

        /** Rhino reads `const a, b;`. */
        parseVar(node: unknown, isFor: boolean, kind: string): unknown {
          return Object.assign(inherited(Base).parseVar.call(this, node, isFor, 'var'), { kind });
        }

        /** Rhino reads a function statement with no name. */
        parseFunction(node: unknown, statement: number, ...rest: unknown[]): unknown {
          return inherited(Base).parseFunction.call(this, node, statement && statement | NAME_IS_OPTIONAL, ...rest);
        }
      },
  ),
);

export function readJavaScript(text: string): ScriptFacts {
  if (text.length > limits.scriptLength)
    return { ...UNREADABLE_SCRIPT, unchecked: `it is a script of more than ${mebibytes(limits.scriptLength)}` };
  let furthest = { at: -1, message: '' };
  for (const dialect of DIALECTS) {
    try {
      return factsOf(lenientParser().parse(text, { ...dialect, ranges: true }), text);
    } catch (error) {
      const { pos, message } = error as { pos?: number; message: string };
      if (pos === undefined || message.includes('stack space'))
        return { ...UNREADABLE_SCRIPT, unchecked: 'it is a script that is nested too deeply' };
      if (pos > furthest.at) furthest = { at: pos, message: message.replace(/ \(\d+:\d+\)$/, '') };
    }
  }
  const { at, message } = furthest;
  const lineStart = Math.max(text.lastIndexOf('\n', at - 1) + 1, at - MAX_LINE_SHOWN_LENGTH);
  const line = text
    .slice(lineStart, at + MAX_LINE_SHOWN_LENGTH)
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

function factsOf(program: AnyNode, text: string): ScriptFacts {
  const facts: ScriptFacts = { reads: [], writes: [], opaque: false, editsMessages: MAY_EDIT_MESSAGES.test(text) };
  const library = isLibrary(text) ? text : undefined;
  const forms = new FormFinder(text);
  // eslint-scope refuses a module's statements, and so does Rhino.
  const isModule = program.type === 'Program' && program.body.some(({ type }) => /^(?:Import|Export)/.test(type));
  const names = new NameFinder(text, library !== undefined || isModule);
  const mistakes: CodeMistake[] = [];
  const badRegexes: ScriptCode['badRegexes'] = [];
  const strings = new Set<string>();
  walkScript(program, (path) => {
    const { node } = path;
    const problem =
      node.type === 'Literal' && node.regex && !/[uv]/.test(node.regex.flags) && regexProblemIn(node.regex.pattern);
    if (problem) badRegexes.push({ start: node.start, end: node.end, problem });
    const string = possibleNameAt(path);
    if (string !== undefined) strings.add(string);
    noteFlowVariable(path, facts);
    forms.visit(path);
    names.visit(path);
    if (library === undefined) for (const mistake of mistakesAt(path, text)) mistakes.push(mistake);
  });
  const { provided, uses, methodCalls } = names.finish(program);
  const minifiedLines = longLinesOf(text);
  const isOwn = ({ start }: Range): boolean => !isWithin(minifiedLines, start);
  return {
    ...facts,
    code: {
      provided,
      uses: uses.filter(isOwn),
      methodCalls: methodCalls.filter(isOwn),
      badRegexes,
      strings,
      mistakes: mistakes.filter(isOwn),
      forms: forms.found.sort((a, b) => a.start - b.start),
      library,
    },
  };
}

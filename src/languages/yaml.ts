import { parseDocument, isAlias, isCollection, isNode, isPair } from 'yaml';
import { limits } from '../limits';
import { span, type Range } from '../text/range';
import { count } from '../text/words';

/** Apigee's YAML reader lets these pass, though the specification does not. */
const TOLERATED =
  /sufficiently indented|Missing closing .quote|Comments must be separated|more than 1024 chars|at most 1024/;
const DEEP_NESTING = /(?:[[{?-]\s{0,9}){200}/;

type Verdict = { range: Range; message: string } | { unchecked: string } | undefined;

/** The first mistake in a YAML text, or why there is no telling. */
export function firstYamlMistake(source: string): Verdict {
  // YAML allows a lone CR as a line end, and the library does not.
  const text = source.replace(/\r(?!\n)/g, '\n');
  const tooDeep = { unchecked: 'it is YAML that is nested too deeply' };
  if (DEEP_NESTING.test(text.replace(/-{2,}/g, ''))) return tooDeep;
  if (text.replace(/[^:,[\]{}\n]+/g, '').length > limits.yamlMarks)
    return { unchecked: 'it is YAML with too many entries' };
  const { stackTraceLimit } = Error;
  // A broken file may give an error for each character, and their stacks would fill the heap.
  Error.stackTraceLimit = 0;
  try {
    // The check for repeated keys takes quadratic time.
    const { errors, contents } = parseDocument(text, { uniqueKeys: false, prettyErrors: false });
    const [error] = errors;
    if (!error) return checkAliases(contents);
    if (error.code === 'MULTIPLE_DOCS') return { unchecked: 'it holds more than one YAML document' };
    if (error.message.includes('call stack')) return tooDeep;
    if (TOLERATED.test(error.message)) return { unchecked: 'it is YAML that only a lenient reader may accept' };
    return { range: span(Math.min(error.pos[0], text.length - 1), 1), message: error.message.replace(/\.?$/, '.') };
  } catch {
    return tooDeep;
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Adds up the size that each alias stands for, without expanding any. */
function checkAliases(contents: unknown): Verdict {
  const sizes = new Map<string, number>();
  let mistake: Verdict;
  const sizeOf = (node: unknown): number => {
    if (isPair(node)) return sizeOf(node.key) + sizeOf(node.value);
    if (isAlias(node)) {
      if (!sizes.has(node.source))
        mistake ??= {
          range: span(node.range?.[0] ?? 0, node.source.length + 1),
          message: 'No anchor of this name comes before this alias.',
        };
      return sizes.get(node.source) ?? 1;
    }
    const anchor = isNode(node) ? node.anchor : undefined;
    // An alias inside its own anchor expands without end.
    if (anchor !== undefined) sizes.set(anchor, Infinity);
    const items: unknown[] = isCollection(node) ? node.items : [];
    const size = items.reduce((sum: number, item) => sum + sizeOf(item), 1);
    if (anchor !== undefined) sizes.set(anchor, size);
    return size;
  };
  const isTooLarge = sizeOf(contents) > limits.yamlNodes;
  return isTooLarge
    ? { unchecked: `it is YAML whose aliases expand to more than ${count(limits.yamlNodes, 'value')}` }
    : mistake;
}

import { parseDocument } from 'yaml';
import { limits } from '../limits';
import { span, type Range } from '../text/range';

/** Apigee's YAML reader lets these pass, though the specification does not. */
const TOLERATED =
  /sufficiently indented|Missing closing .quote|Comments must be separated|more than 1024 chars|at most 1024/;
const DEEP_NESTING = /(?:[[{?-]\s{0,9}){200}/;

/** The first mistake in a YAML text, or why there is no telling. */
export function firstYamlMistake(text: string): { range: Range; message: string } | { unchecked: string } | undefined {
  const tooDeep = { unchecked: 'it is YAML that is nested too deeply' };
  if (DEEP_NESTING.test(text.replace(/-{2,}/g, ''))) return tooDeep;
  if (text.replace(/[^:,[\]{}\n]+/g, '').length > limits.yamlMarks)
    return { unchecked: 'it is YAML with too many entries' };
  const { stackTraceLimit } = Error;
  // A broken file may give an error for each character, and their stacks would fill the heap.
  Error.stackTraceLimit = 0;
  try {
    // The check for repeated keys takes quadratic time.
    const [error] = parseDocument(text, { uniqueKeys: false, prettyErrors: false }).errors;
    if (!error || error.code === 'MULTIPLE_DOCS') return undefined;
    if (error.message.includes('call stack')) return tooDeep;
    if (TOLERATED.test(error.message)) return { unchecked: 'it is YAML that only a lenient reader may accept' };
    return { range: span(Math.min(error.pos[0], text.length - 1), 1), message: error.message.replace(/\.?$/, '.') };
  } catch {
    return tooDeep;
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

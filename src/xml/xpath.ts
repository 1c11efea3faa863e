// Evaluates XPath 1.0 on our own trees, as Java does on a tree that was read without namespaces.
import { parse } from 'xpath';
import { getOrCreate } from '../collections';
import { limits } from '../limits';
import type { XmlElement } from './tree';
import { XPathDocument, type XPathMatch, type XPathNode } from './xpath-nodes';

export type XPathResult = XPathMatch[] | 'malformed' | 'too-costly' | 'unknown';

/** Work is counted in steps, not time, so that every machine gives the same findings. */
export interface XPathBudget {
  steps: number;
}

class OutOfSteps extends Error {}

const PARSING_STEPS_PER_CHARACTER = 20;
const NODES_LEFT_OUT = /\b(?:comment|processing-instruction)\s*\(|\bnamespace\s*::/;
/** Functions of XPath 2.0 that people try, and that Java lacks. */
const LATER_FUNCTION = /^Unknown function (?:ends-with|matches|lower-case|upper-case|replace|exists|empty|tokenize)$/;

const documents = new WeakMap<XmlElement, XPathDocument>();

export function selectByXPath(source: string, root: XmlElement, xpath: string, budget: XPathBudget): XPathResult {
  if (xpath.length > limits.checkedValueLength || budget.steps <= 0) return 'too-costly';
  budget.steps -= xpath.length * PARSING_STEPS_PER_CHARACTER;
  let evaluator: ReturnType<typeof parse>;
  try {
    evaluator = parse(xpath);
  } catch {
    return 'malformed';
  }
  if (NODES_LEFT_OUT.test(xpath)) return 'unknown';
  const document = getOrCreate(documents, root, () => new XPathDocument(source, root));
  const floor = Math.max(0, budget.steps - limits.xpathSteps);
  // Between two looks at a node, the package may go through the whole expression and a whole set of nodes.
  const weight = 1 + xpath.length / 50 + document.size / 500;
  document.onSteps = (steps) => {
    budget.steps -= steps * weight;
    if (budget.steps < floor) throw new OutOfSteps();
  };
  try {
    // No node has a namespace, so a name with a prefix matches nothing.
    const value = evaluator.evaluate({ node: document.node, namespaces: (prefix) => prefix });
    const nodes = value.toUnsortedArray?.() as XPathNode[] | undefined;
    if (!nodes) return 'malformed';
    // Java 17 finds <s:Body> by /Envelope/Body, but not by //Body, which other versions may treat differently.
    if (/\/\/[\w.-]+\s*$/.test(xpath) && nodes.some((node) => node.localName !== node.nodeName)) return 'unknown';
    return nodes.flatMap(({ match }) => match ?? []);
  } catch (error) {
    if (error instanceof OutOfSteps) return 'too-costly';
    return error instanceof Error && LATER_FUNCTION.test(error.message) ? 'malformed' : 'unknown';
  }
}

// Evaluates XPath 1.0 on our own trees, without namespaces.
import { DOMImplementation, type Document, type Element } from '@xmldom/xmldom';
import { parse } from 'xpath';
import { perObject } from '../collections';
import { limits } from '../limits';
import { plainTextOf } from './text';
import type { XmlAttribute, XmlElement } from './tree';

export interface XPathMatch {
  element: XmlElement;
  attribute?: XmlAttribute;
}

export type XPathResult = XPathMatch[] | 'malformed' | 'unknown';

/** Each of these can multiply the work by the size of the document. */
const MULTIPLIERS = /\/\/|::|\[[^\]]*\//g;
const MOST_WORK = 2e7;

interface Dom {
  document: Document;
  matches: Map<unknown, XPathMatch>;
}

const emptyDomFor = perObject<XmlElement, Dom>(() => ({
  document: new DOMImplementation().createDocument(null, ''),
  matches: new Map(),
}));

export function selectByXPath(source: string, root: XmlElement, xpath: string): XPathResult {
  if (xpath.length > limits.checkedValueLength) return 'unknown';
  let evaluator: ReturnType<typeof parse>;
  try {
    evaluator = parse(xpath);
  } catch {
    return 'malformed';
  }
  try {
    const { document, matches } = domOf(source, root);
    if (matches.size ** (xpath.match(MULTIPLIERS)?.length ?? 0) > MOST_WORK) return 'unknown';
    return evaluator.select({ node: document }).flatMap((node) => matches.get(node) ?? []);
  } catch {
    // A prefix, a function that only Java has, or a result that is no node.
    return 'unknown';
  }
}

function domOf(source: string, root: XmlElement): Dom {
  const dom = emptyDomFor(root);
  const { document, matches } = dom;
  const copy = (element: XmlElement): Element => {
    const node = document.createElement(element.name);
    matches.set(node, { element });
    for (const attribute of element.attributes) {
      node.setAttribute(attribute.name, attribute.value);
      matches.set(node.getAttributeNode(attribute.name), { element, attribute });
    }
    const text = plainTextOf(source, element);
    if (text !== '') matches.set(node.appendChild(document.createTextNode(text)), { element });
    for (const child of element.children) node.appendChild(copy(child));
    return node;
  };
  if (matches.size === 0) document.appendChild(copy(root));
  return dom;
}

// The tree of a build or environment file, and look-ups in it.
import { span, type Range } from '../../text/range';

export interface JsonNode {
  type: 'object' | 'array' | 'property' | 'string' | 'number' | 'boolean' | 'null';
  offset: number;
  length: number;
  /** The text of a scalar. */
  value?: string;
  /** A scalar without quotes. */
  isBare?: boolean;
  /** The key under which it stands in an object. */
  key?: string;
  colonOffset?: number;
  /** A property has two: its key and its value. */
  children?: JsonNode[];
}

export function membersOf(node: JsonNode | undefined): [key: string, value: JsonNode][] {
  return (node?.type === 'object' ? (node.children ?? []) : []).flatMap(({ children: [key, value] = [] }) =>
    key && value ? [[String(key.value), value]] : [],
  );
}

export function memberOf(node: JsonNode | undefined, key: string): JsonNode | undefined {
  return membersOf(node).findLast(([name]) => name === key)?.[1];
}

export function itemsOf(node: JsonNode | undefined): JsonNode[] {
  return node?.type === 'array' ? (node.children ?? []) : [];
}

/** People write booleans and numbers as strings too. */
export function scalarOf(node: JsonNode | undefined): string | undefined {
  return node && ['string', 'number', 'boolean'].includes(node.type) ? node.value : undefined;
}

/** Inside the quotes of a string. */
export function rangeOfJson({ type, offset, length, isBare }: JsonNode): Range {
  return type === 'string' && !isBare && length > 2
    ? span(offset + 1, length - 2)
    : span(offset, type === 'object' || type === 'array' ? 1 : length);
}

/** The text with every comment and value starred out, but for the values under `shownKeys`. Offsets are kept. */
export function maskValues(text: string, root: JsonNode | undefined, shownKeys: ReadonlySet<string>): string {
  const masked = text.replace(/[^\s]/g, '*').split('');
  const show = (start: number, length: number): void => {
    for (let at = start; at < start + length; at++) masked[at] = text.charAt(at);
  };
  const pending = root ? [{ node: root, key: '' }] : [];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, key } = next;
    const { type, offset, length, children = [], colonOffset } = node;
    const end = offset + length;
    if (type === 'property') {
      const [name, value] = children;
      show(offset, name?.length ?? 0);
      show(colonOffset ?? offset, 1);
      if (value) pending.push({ node: value, key: String(name?.value) });
      continue;
    }
    if (text[end] === ',') show(end, 1);
    if (children.length === 0 && type !== 'object' && type !== 'array' && shownKeys.has(key)) show(offset, length);
    else if (/["'[{]/.test(text.charAt(offset))) for (const edge of [offset, end - 1]) show(edge, 1);
    for (const child of children) pending.push({ node: child, key });
  }
  return masked.join('');
}

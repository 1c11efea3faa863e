// Reads JSON as people save it, with comments, trailing commas and raw tabs, and keeps the place of each value.
import { parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { span, type Range } from '../../text/range';

export type JsonNode = Node;

export function parseLeniently(text: string): { root?: JsonNode; mistake?: { range: Range; reason: string } } {
  const errors: ParseError[] = [];
  try {
    const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    const error = errors.find((each) => printParseErrorCode(each.error) !== 'InvalidCharacter');
    if (!error) return { root };
    const reason = printParseErrorCode(error.error)
      .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
      .toLowerCase();
    return { mistake: { range: span(Math.min(error.offset, text.length - 1), 1), reason } };
  } catch {
    return { mistake: { range: span(0, 1), reason: 'nested too deeply' } };
  }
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
  return node && ['string', 'number', 'boolean'].includes(node.type) ? String(node.value) : undefined;
}

/** Inside the quotes of a string. */
export function rangeOfJson({ type, offset, length }: JsonNode): Range {
  return type === 'string' && length > 2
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
    const {
      node: { type, offset, length, children = [], colonOffset },
      key,
    } = next;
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
    else if (/["[{]/.test(text.charAt(offset))) for (const edge of [offset, end - 1]) show(edge, 1);
    for (const child of children) pending.push({ node: child, key });
  }
  return masked.join('');
}

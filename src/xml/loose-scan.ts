// Reads XML that is still being typed, and so need not be well-formed.
import { limits } from '../limits';
import { matchAt } from '../text/match-at';
import { span, type Range } from '../text/range';

export interface OpenTag {
  name: string;
  /** The whole start tag. */
  tag: string;
  /** The names of its children, wherever they stand. */
  children: string[];
}

/** What is being typed at an offset. `typed` is the part of it that stands before the offset. */
export type Typing = { around: OpenTag[]; typed: string } & (
  | { kind: 'element' | 'end-tag' | 'text' }
  | { kind: 'attribute'; element: string; tag: string }
  | { kind: 'value'; element: string; tag: string; attribute: string }
);

const MARKUP_TOKEN =
  /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^<>]*>|<(\/?)([A-Za-z_][\w:.-]*)(?:\s+[\w:.-]+\s*=\s*(?:"[^"<]*"|'[^'<]*'))*\s*(\/?)>/g;

interface LooseToken extends Range {
  /** The elements that it closes, innermost first. */
  closes: OpenTag[];
  isEndTag: boolean;
}

/** Visits each complete piece of markup, before it changes `open`. Returns what is open at the end. */
function scanLoosely(text: string, visit: (token: LooseToken, open: readonly OpenTag[]) => void): OpenTag[] {
  const open: OpenTag[] = [];
  for (const { 0: tag, 1: slash, 2: name, 3: isEmpty, index } of text.matchAll(MARKUP_TOKEN)) {
    const opener = slash ? open.findLastIndex((each) => each.name === name) : -1;
    const closes = opener === -1 ? [] : open.slice(opener).reverse();
    visit({ ...span(index, tag.length), closes, isEndTag: Boolean(slash) }, open);
    open.length -= closes.length;
    if (slash || name === undefined) continue;
    open.at(-1)?.children.push(name);
    if (!isEmpty && open.length < limits.xmlDepth) open.push({ name, tag, children: [] });
  }
  return open;
}

/** Undefined inside a comment or the XML declaration. */
export function typingAt(text: string, offset: number): Typing | undefined {
  let start = 0;
  let openThere: OpenTag[] | undefined;
  const openAtEnd = scanLoosely(text, (token, open) => {
    if (token.end <= offset && text[token.end - 1] === '>') start = token.end;
    else openThere ??= [...open];
  });
  const around = openThere ?? openAtEnd;
  const pending = text.slice(start, offset);
  if (pending.includes('<![CDATA[')) return { kind: 'text', around, typed: pending };
  if (/<[!?]/.test(pending)) return undefined;
  const tag = pending.slice(Math.max(0, pending.lastIndexOf('<')));
  const [, slash, element = '', rest = ''] = /^<(\/?)([A-Za-z_][\w:.-]*)?(\s[^]*)?$/.exec(tag) ?? [];
  if (slash === undefined || (element === '' && rest !== '')) return { kind: 'text', around, typed: pending };
  if (rest === '') return { kind: slash ? 'end-tag' : 'element', around, typed: element };
  const unpaired = rest.replace(/[\w:.-]{1,100}\s*=\s*(?:"[^"]*"|'[^']*')/g, '');
  const [, attribute, typed = ''] = /([\w:.-]{1,100})\s*=\s*["']([^]*)$/.exec(unpaired) ?? [];
  const whole = tag + (matchAt(/[^<>]*/y, text, offset) ?? '');
  if (attribute !== undefined) return { kind: 'value', around, element, tag: whole, attribute, typed };
  return { kind: 'attribute', around, element, tag: whole, typed: wordBefore(rest, /[\w:.-]/) };
}

/** The end of the text, as far back as its characters fit. */
export function wordBefore(text: string, character: RegExp): string {
  let start = text.length;
  while (start > 0 && character.test(text.charAt(start - 1))) start--;
  return text.slice(start);
}

export function attributeIn(tag: string, name: string): string | undefined {
  return new RegExp(`\\s${name}\\s*=\\s*(["'])(.*?)\\1`).exec(tag)?.[2];
}

/** The nearest well-formed document: half-typed tags are dropped, and open elements closed. */
export function healXml(text: string): string {
  const close = (tags: OpenTag[]): string => tags.map(({ name }) => `</${name}>`).join('');
  let healed = '';
  let copied = 0;
  const open = scanLoosely(text, ({ start, end, closes, isEndTag }, around) => {
    if (around.length > 0) healed += text.slice(copied, start).replace(/<[^\r\n]*|&(?!#?\w+;)/g, '');
    const token = text.slice(start, end);
    if (isEndTag) healed += close(closes);
    else if (token.endsWith('>')) healed += token;
    copied = end;
  });
  return healed + close(open.reverse());
}

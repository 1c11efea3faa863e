// Builds the tree of a plain, well-formed document, which nearly every file is, in half the time that saxes takes.
// It gives up at the first thing that is wrong or unusual, so saxes alone decides what is ill-formed.
import { appended, memoizeByText } from '../collections';
import { limits } from '../limits';
import { endOfMatch } from '../text/match-at';
import { span } from '../text/range';
import { attributeOf, newElement, type XmlComment, type XmlElement } from './tree';

const SPACE = String.raw`[ \t\r\n]`;
const NAME = String.raw`[A-Za-z_][\w.-]{0,99}`;

/** Characters that XML forbids, or allows only in pairs. */
const UNUSUAL_CHARACTER = /[^\t\r\n -\ud7ff\ue000-\ufffd]/;
const DECLARATION = /<\?xml version="1\.0"(?: encoding="[A-Za-z][\w.-]*")?(?: standalone="(?:yes|no)")? ?\?>/y;
const BLANK = new RegExp(`${SPACE}*`, 'y');
const TEXT = /(?:[^<&\]]+|&(?:amp|lt|gt|quot|apos);|\](?!\]>))+|<!\[CDATA\[[^]*?\]\]>/y;
const TAG_NAME = new RegExp(`<${NAME}`, 'y');
const ATTRIBUTE = new RegExp(String.raw`${SPACE}+(${NAME})=(?:"([^"<&\t\r\n]*)"|'([^'<&\t\r\n]*)')`, 'y');
const TAG_END = new RegExp(`${SPACE}*/?>`, 'y');

/** No node is shorter than `<a/>`, so a text of this length stays within the limit on nodes. */
const MAX_TEXT_LENGTH = limits.xmlNodes * '<a/>'.length;

/** Equal names become one string, which is quicker to compare and look up. */
const intern = memoizeByText((name) => name);

export function scanPlainXml(text: string): { roots: XmlElement[]; comments: XmlComment[] } | undefined {
  if (text.length > MAX_TEXT_LENGTH || UNUSUAL_CHARACTER.test(text)) return undefined;
  const roots: XmlElement[] = [];
  const comments: XmlComment[] = [];
  let open: XmlElement | undefined;
  let depth = 0;
  let start = endOfMatch(BLANK, text, endOfMatch(DECLARATION, text, 0));
  while (start < text.length) {
    const marker = text[start] === '<' ? text[start + 1] : undefined;
    let end: number;
    if (marker === '/') {
      if (!open) return undefined;
      end = start + open.name.length + '</>'.length;
      if (text[end - 1] !== '>' || text.slice(start + 2, end - 1) !== open.name) return undefined;
      open.contentEnd = start;
      open.end = end;
      open = open.parent;
      depth--;
    } else if (marker !== undefined && marker !== '!') {
      const element = startTagAt(text, start, open);
      if (!element || depth === limits.xmlDepth) return undefined;
      if (open) open.children = appended(open.children, element);
      else roots.push(element);
      end = element.end;
      if (text[end - 2] !== '/') {
        open = element;
        depth++;
      }
    } else if (marker === '!' && text.startsWith('<!--', start)) {
      end = text.indexOf('--', start + '<!--'.length) + '-->'.length;
      if (end < start + '<!---->'.length || text[end - 1] !== '>') return undefined;
      comments.push({ start, end, text: text.slice(start + 4, end - 3) });
    } else {
      end = endOfMatch(TEXT, text, start);
      if (!open || end === start) return undefined;
      open.mayHoldText = true;
    }
    start = endOfMatch(BLANK, text, end);
  }
  return open || roots.length === 0 ? undefined : { roots, comments };
}

function startTagAt(text: string, start: number, parent: XmlElement | undefined): XmlElement | undefined {
  let at = endOfMatch(TAG_NAME, text, start);
  if (at === start) return undefined;
  const element = newElement(intern(text.slice(start + 1, at)), [], parent, span(start, 0));
  while (text[at] !== '>') {
    ATTRIBUTE.lastIndex = at;
    const match = ATTRIBUTE.exec(text);
    if (!match) break;
    const name = intern(match[1] ?? '');
    const value = match[2] ?? match[3] ?? '';
    if (attributeOf(element, name) || element.attributes.length === limits.xmlAttributes) return undefined;
    at = ATTRIBUTE.lastIndex;
    const valueStart = at - value.length - 1;
    const attribute = { name, value, start: valueStart - name.length - '="'.length, valueStart, end: at };
    element.attributes = appended(element.attributes, attribute);
  }
  const end = text[at] === '>' ? at + 1 : endOfMatch(TAG_END, text, at);
  element.contentStart = element.contentEnd = element.end = end;
  return end === at ? undefined : element;
}

import { SaxesParser } from 'saxes';
import { appended } from '../collections';
import { limits } from '../limits';
import { span, type Range } from '../text/range';
import { count } from '../text/words';
import { gapsOf } from './text';
import { nameRange, newElement, type ReadProblem, type XmlAttribute, type XmlComment, type XmlElement } from './tree';

/** Where saxes gave up, which may be well past the cause. */
export interface SaxFailure {
  reason: string;
  position: number;
  /** The end of the last complete tag. */
  resume: number;
  /** The innermost element still open there. */
  open: XmlElement | undefined;
}

export interface SaxResult {
  roots: XmlElement[];
  comments: XmlComment[];
  hasOuterText: boolean;
  /** Whether any name holds a colon. */
  hasPrefixes?: boolean;
  failure?: SaxFailure;
  limit?: ReadProblem;
}

const STOP = new Error('stop parsing');

/** Builds trees from saxes' events. Several roots and text around them are left for the caller to judge. */
class TreeBuilder {
  private readonly parser = new SaxesParser({ position: false, defaultXMLVersion: '1.0', forceXMLVersion: true });
  private text = '';
  private result: SaxResult = { roots: [], comments: [], hasOuterText: false };
  private open: XmlElement | undefined;
  private attributes: XmlAttribute[] = [];
  private resume = 0;
  private depth = 0;
  private nodes = 0;

  constructor() {
    this.parser.on('attribute', ({ name, value }) => this.addAttribute(name, value));
    this.parser.on('opentag', ({ name }) => this.openElement(name));
    this.parser.on('closetag', ({ isSelfClosing }) => this.closeElement(isSelfClosing));
    this.parser.on('comment', () => this.addComment());
    this.parser.on('doctype', () => this.fail('a DOCTYPE'));
    this.parser.on('error', ({ message }) => {
      if (message.startsWith('text data outside')) this.result.hasOuterText = true;
      else if (!message.includes('only one root')) this.fail(message);
    });
  }

  build(text: string): SaxResult {
    this.text = text;
    this.result = { roots: [], comments: [], hasOuterText: false };
    this.resume = this.nodes = 0;
    try {
      this.parser.write(text).close();
    } catch (error) {
      if (error !== STOP) throw error;
    }
    return this.result;
  }

  private addAttribute(name: string, value: string): void {
    const end = this.parser.position;
    const valueStart = this.text.lastIndexOf(this.text.charAt(end - 1), end - 2) + 1;
    this.attributes = appended(this.attributes, {
      name,
      value,
      start: this.text.lastIndexOf(name, valueStart - 2),
      valueStart,
      end,
    });
    this.countNode(end, name);
    if (this.attributes.length > limits.xmlAttributes)
      this.exceed(span(end - 1, 1), `An element has more than ${count(limits.xmlAttributes, 'attribute')}`);
  }

  private openElement(name: string): void {
    const end = this.parser.position;
    const start = this.text.lastIndexOf('<', end - 1);
    const { attributes, open: parent } = this;
    const element = newElement(name, attributes, parent, { start, end });
    if (parent) parent.children = appended(parent.children, element);
    else this.result.roots.push(element);
    this.attributes = [];
    this.open = element;
    this.resume = end;
    this.countNode(end, name);
    if (++this.depth > limits.xmlDepth)
      this.exceed(nameRange(element), `Elements are nested more than ${limits.xmlDepth} deep`);
  }

  private closeElement(isSelfClosing: boolean): void {
    const element = this.open;
    if (!element) return;
    if (!isSelfClosing) {
      const end = this.parser.position;
      const start = this.text.lastIndexOf('<', end - 1);
      // saxes announces the close before it notices that the names differ.
      if (this.text.slice(start + 2, end - 1).trimEnd() !== element.name) this.fail('unexpected close tag');
      element.contentEnd = start;
      element.end = this.resume = end;
      element.mayHoldText = gapsOf(element).some((gap) => /[^ \t\r\n]/.test(this.text.slice(gap.start, gap.end)));
    }
    this.open = element.parent;
    this.depth--;
  }

  private addComment(): void {
    const end = this.parser.position + 1;
    const start = this.text.lastIndexOf('<!--', end - '<!---->'.length);
    this.result.comments.push({ start, end, text: this.text.slice(start + 4, end - 3) });
    this.countNode(end);
  }

  private countNode(position: number, name = ''): void {
    if (name.includes(':')) this.result.hasPrefixes = true;
    if (name.length > limits.xmlNameLength)
      this.exceed(span(position - 1, 1), `An XML name is longer than ${count(limits.xmlNameLength, 'character')}`);
    if (++this.nodes <= limits.xmlNodes) return;
    const message = `The file has more than ${count(limits.xmlNodes, 'element')}, attributes and comments`;
    this.exceed(span(position - 1, 1), message);
  }

  private exceed(range: Range, message: string): never {
    this.result.limit = { kind: 'limit', range, message };
    throw STOP;
  }

  private fail(reason: string): never {
    const position = Math.min(this.parser.position, this.text.length);
    this.result.failure = { reason, position, resume: this.resume, open: this.open };
    throw STOP;
  }
}

// Setting a parser up costs about as much as reading a small policy, so one is kept until it stops midway.
let idle: TreeBuilder | undefined;

export function buildTrees(text: string): SaxResult {
  const builder = idle ?? new TreeBuilder();
  idle = undefined;
  const result = builder.build(text);
  if (!result.failure && !result.limit) idle = builder;
  return result;
}

// As much of a DOM as the xpath package reads. Each look at a node is counted, so that an evaluation can be stopped.
import { plainTextOf } from './text';
import type { XmlAttribute, XmlElement } from './tree';

export interface XPathMatch {
  element: XmlElement;
  attribute?: XmlAttribute;
}

const NODE_TYPES = { element: 1, attribute: 2, text: 3, document: 9 } as const;
const CHARACTERS_PER_STEP = 10;

export class XPathDocument {
  readonly node = new XPathNode(this, 'document', '#document');
  size = 0;
  onSteps: (steps: number) => void = () => undefined;

  constructor(source: string, root: XmlElement) {
    const add = (parent: XPathNode, element: XmlElement): void => {
      const node = parent.append(new XPathNode(this, 'element', element.name, { element }));
      for (const attribute of element.attributes)
        if (!/^xmlns(?::|$)/.test(attribute.name))
          node.append(new XPathNode(this, 'attribute', attribute.name, { element, attribute }, attribute.value));
      const text = plainTextOf(source, element);
      if (text !== '') node.append(new XPathNode(this, 'text', '#text', { element }, text));
      this.size += 1 + node.attributes.length + Number(text !== '');
      for (const child of element.children) add(node, child);
    };
    add(this.node, root);
  }
}

export class XPathNode {
  readonly childNodes: XPathNode[] = [];
  readonly attributes = Object.assign([] as XPathNode[], { item: (index: number) => this.attributes[index] });
  /** On a tree read without namespaces, Java takes `Body` for `soap:Body`. */
  readonly localName: string;
  private parent: XPathNode | undefined;
  private index = 0;

  constructor(
    private readonly document: XPathDocument,
    private readonly kind: keyof typeof NODE_TYPES,
    readonly nodeName: string,
    readonly match?: XPathMatch,
    private readonly text = '',
  ) {
    this.localName = nodeName.slice(nodeName.indexOf(':') + 1);
  }

  append(child: XPathNode): XPathNode {
    child.parent = this;
    child.index = (child.kind === 'attribute' ? this.attributes : this.childNodes).push(child) - 1;
    return child;
  }

  get nodeType(): number {
    return this.counted(NODE_TYPES[this.kind]);
  }

  get name(): string {
    return this.nodeName;
  }

  get nodeValue(): string {
    return this.counted(this.text, 1 + this.text.length / CHARACTERS_PER_STEP);
  }

  get ownerDocument(): XPathNode {
    return this.counted(this.document.node);
  }

  get ownerElement(): XPathNode | undefined {
    return this.counted(this.kind === 'attribute' ? this.parent : undefined);
  }

  get parentNode(): XPathNode | undefined {
    return this.counted(this.kind === 'attribute' ? undefined : this.parent);
  }

  get firstChild(): XPathNode | undefined {
    return this.counted(this.childNodes[0]);
  }

  get nextSibling(): XPathNode | undefined {
    return this.parentNode?.childNodes[this.index + 1];
  }

  get previousSibling(): XPathNode | undefined {
    return this.parentNode?.childNodes[this.index - 1];
  }

  private counted<T>(value: T, steps = 1): T {
    this.document.onSteps(steps);
    return value;
  }
}

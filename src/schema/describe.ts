import { groupBy, perObject } from '../collections';
import { hasPlaceholder } from '../text/placeholders';
import { span, type Edit, type Range } from '../text/range';
import { closest, sameIgnoringCase } from '../text/similar';
import { didYouMean, list, quote, shorten } from '../text/words';
import { gapsOf, MappedText, textOf } from '../xml/text';
import { attributeOf, childOf, nameRange, valueRange, type XmlAttribute, type XmlElement } from '../xml/tree';
import type { Violation } from './validate';
import { vocabularyOf, type Declaration } from './vocabulary';

export interface Description {
  range: Range;
  message: string;
  suggestion?: string;
  fix?: Edit[];
}

const NOTHING_DECLARED: Declaration = { children: [], requiredChildren: [], attributes: [] };

function tag(name: string): string {
  return `<${shorten(name)}>`;
}

/** Puts violations into plain sentences, one for each mistake. */
export function describeViolations(source: string, xsd: string, violations: readonly Violation[]): Description[] {
  if (violations.length === 0) return [];
  const describer = new Describer(source, vocabularyOf(xsd));
  // What is missing comes last, since a misspelling found before may account for it.
  const byMissing = groupBy(violations, ({ kind }) => kind.startsWith('missing'));
  return [...(byMissing.get(false) ?? []), ...(byMissing.get(true) ?? [])].flatMap((violation) =>
    describer.describe(violation),
  );
}

class Describer {
  /** Names that are present in a misspelt or misplaced form, by the offset of the element that lacks them. */
  private readonly accountedFor = new Set<string>();
  /** The build may add or drop the children of such an element. */
  private readonly isTemplated = perObject((element: XmlElement) => hasPlaceholder(textOf(this.source, element).value));

  constructor(
    private readonly source: string,
    private readonly vocabulary: ReadonlyMap<string, Declaration>,
  ) {}

  describe(violation: Violation): Description[] {
    const { kind, element, attribute, attributeName = '' } = violation;
    switch (kind) {
      case 'unexpected-element':
        return element.parent ? this.unexpectedElement(element, element.parent) : [];
      case 'missing-element':
        return this.missingElements(violation);
      case 'unexpected-attribute':
        return attribute ? [this.unexpectedAttribute(element, attribute)] : [];
      case 'missing-attribute':
        if (this.accountedFor.has(`${element.start}@${attributeName}`)) return [];
        return [
          {
            range: nameRange(element),
            message: `${tag(element.name)} lacks its required ${attributeName} attribute. Add ${attributeName}="...".`,
          },
        ];
      case 'unexpected-text':
        return this.unexpectedText(element);
      case 'element-in-text':
        return element.children.map((child) => ({
          range: nameRange(child),
          message: `${tag(element.name)} holds only text, so ${tag(child.name)} cannot stand in it. Remove the inner tags.`,
        }));
      default:
        return this.badValue(violation);
    }
  }

  private declared(element: XmlElement): Declaration {
    return this.vocabulary.get(element.name) ?? NOTHING_DECLARED;
  }

  private unexpectedElement(element: XmlElement, parent: XmlElement): Description[] {
    const { name } = element;
    const range = nameRange(element);
    const { children } = this.declared(parent);
    if (children.includes(name)) {
      if (this.isTemplated(parent)) return [];
      const isRepeat = childOf(parent, name) !== element;
      const mend = isRepeat
        ? `may appear only once in ${tag(parent.name)}. Merge the two or delete one`
        : `is out of order in ${tag(parent.name)}. Move it`;
      return [{ range, message: `${tag(name)} ${mend}.` }];
    }
    const rejection = `${tag(name)} is not allowed in ${tag(parent.name)}.`;
    const home = [...this.vocabulary].find(([, declaration]) => declaration.children.includes(name))?.[0];
    // An <Attribute> around other <Attribute>s is a misspelt list, not a stray item.
    if (home !== undefined && !childOf(element, name)) {
      this.accountedFor.add(`${parent.start}/${home}`).add(`${parent.parent?.start ?? ''}/${name}`);
      return [{ range, message: `${rejection} Move it into ${tag(home)}.` }];
    }
    const suggestion = closest(name, children);
    if (suggestion === undefined)
      return [{ range, message: `${rejection} Delete it, or use ${list(children.map(tag), 'or')}.` }];
    this.accountedFor.add(`${parent.start}/${suggestion}`);
    const tags = element.contentEnd < element.end ? [range, span(element.contentEnd + 2, name.length)] : [range];
    const isSure = sameIgnoringCase(name, suggestion) && !childOf(parent, suggestion);
    return [
      {
        range,
        message: `${rejection} Did you mean ${tag(suggestion)}?`,
        suggestion,
        fix: isSure ? tags.map((at) => ({ ...at, text: suggestion })) : undefined,
      },
    ];
  }

  private missingElements({ element, detail }: Violation): Description[] {
    if (this.isTemplated(element)) return [];
    const range = nameRange(element);
    const absent = this.declared(element).requiredChildren.filter((name) => !childOf(element, name));
    if (absent.length === 0) return [{ range, message: `${tag(element.name)} is incomplete. ${detail}` }];
    return absent
      .filter((name) => !this.accountedFor.has(`${element.start}/${name}`))
      .map((name) => ({ range, message: `${tag(element.name)} lacks its required ${tag(name)} element. Add it.` }));
  }

  private unexpectedAttribute(element: XmlElement, { name, start }: XmlAttribute): Description {
    const { attributes } = this.declared(element);
    const range = span(start, name.length);
    const suggestion = closest(
      name,
      attributes.filter((declared) => !attributeOf(element, declared)),
    );
    this.accountedFor.add(`${element.start}@${suggestion ?? ''}`);
    const otherwise = attributes.length > 0 ? `It takes ${list(attributes)}.` : 'Delete it.';
    const hasTwin = element.attributes.some((other) => other.name !== name && sameIgnoringCase(other.name, name));
    const fix =
      suggestion !== undefined && sameIgnoringCase(name, suggestion) && !hasTwin
        ? [{ ...range, text: suggestion }]
        : undefined;
    return {
      range,
      message: `${tag(element.name)} has no attribute ${quote(name)}.${didYouMean(suggestion, otherwise)}`,
      suggestion,
      fix,
    };
  }

  // The text is not quoted: it may be a token that slipped out of its element.
  private unexpectedText(element: XmlElement): Description[] {
    return gapsOf(element)
      .map((gap) => new MappedText(this.source, [gap]))
      .filter(({ value }) => value !== '' && !hasPlaceholder(value))
      .map((text) => ({
        range: text.sourceRange(),
        message: `${tag(element.name)} holds only elements, not text. Delete the text or put it in a comment.`,
      }));
  }

  private badValue({ kind, element, attribute, detail }: Violation): Description[] {
    const text = textOf(this.source, element);
    const value = attribute?.value ?? text.value;
    if (hasPlaceholder(value)) return [];
    const range = attribute ? valueRange(attribute) : value === '' ? nameRange(element) : text.sourceRange();
    const subject = attribute ? `The ${attribute.name} attribute of ${tag(element.name)}` : tag(element.name);
    if (kind === 'not-boolean') {
      const suggestion = closest(value, ['true', 'false'], 1);
      const fix =
        suggestion !== undefined && sameIgnoringCase(value, suggestion) ? [{ ...range, text: suggestion }] : undefined;
      return [
        {
          range,
          message: `${subject} must be true or false, not ${quote(value)}.${didYouMean(suggestion)}`,
          suggestion,
          fix,
        },
      ];
    }
    if (value.trim() === '') return [{ range, message: `${subject} is empty, which Apigee rejects. Give it a value.` }];
    return [
      { range, message: `${subject} has a value that the schema rejects. ${detail.replace(/^\[facet '\w+'\] /, '')}` },
    ];
  }
}

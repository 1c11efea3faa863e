// The texts of a bundle's policies and connections, each with the value type that its XSD gives it.
import { variableFactsOf } from '../../apigee/policy-variables';
import { rootDeclarations, shapeOf, type Shape } from '../../apigee/vocabulary';
import type { Bundle, Policy, SourceFile } from '../../bundle/model';
import { memoizeByObject } from '../../collections';
import { BRACES, parseTemplate, type Delimiters, type TemplatePart } from '../../languages/template/parse';
import { limits } from '../../limits';
import { findPlaceholders } from '../../text/placeholders';
import { isWithin, type Range } from '../../text/range';
import { attributeText, textOf } from '../../xml/text';
import { attributeOf, type XmlAttribute, type XmlElement } from '../../xml/tree';
import { applies, select, valueAt, type XmlNode } from '../structure/nodes';

export interface TypedText extends XmlNode {
  file: SourceFile;
  policy: Policy | undefined;
  /** A type of `schemas/common/values.xsd`, or `Undeclared`, which may or may not be a template. */
  kind: string;
  value: string;
  delimiters: Delimiters;
  /** Its element may name a variable in a ref attribute instead. */
  takesRef: boolean;
}

const FREE_TEXT = new Set(['DisplayName', 'Description']);
const NAMING_KINDS = new Set([
  'VariableName',
  'MessageName',
  'OutputVariable',
  'OutputMessage',
  'ConditionText',
  'CapturePattern',
  'TemplateBody',
]);

/** Leaves out texts that neither name a variable nor look like a template. */
export const typedTextsOf = memoizeByObject(({ policies, endpoints }: Bundle): TypedText[] => [
  ...policies.flatMap(textsOfPolicy),
  ...endpoints.flatMap(({ file }) => file.roots.flatMap((root) => textsBelow(file, root, undefined))),
]);

const textsOfPolicy = memoizeByObject((policy: Policy) => textsBelow(policy.file, policy.element, policy));

function textsBelow(file: SourceFile, root: XmlElement, policy: Policy | undefined): TypedText[] {
  const found: TypedText[] = [];
  const roles = rolesIn(file, root);
  const add = (
    element: XmlElement,
    attribute: XmlAttribute | undefined,
    declared: string,
    delimiters: Delimiters,
    takesRef = false,
  ): void => {
    const kind = roles?.get(attribute ?? element) ?? declared;
    const value = valueAt(file.text, { element, attribute });
    const mayNameVariable =
      NAMING_KINDS.has(kind) || value.includes('{') || value.endsWith(')') || (takesRef && value.includes('.'));
    if (value !== '' && mayNameVariable)
      found.push({ file, policy, element, attribute, kind, value, delimiters, takesRef });
  };
  const visit = (element: XmlElement, shape: Shape | undefined, body?: Delimiters): void => {
    const isBody = body !== undefined || shape?.kind === 'TemplateBody';
    const delimiters = body ?? (isBody ? delimitersOf(element) : BRACES);
    for (const attribute of element.attributes) {
      const kind = body ? 'TemplateBody' : kindOfAttribute(shape, attribute.name);
      add(element, attribute, kind, body ?? BRACES);
    }
    add(element, undefined, isBody ? 'TemplateBody' : kindOf(shape), delimiters, shape?.attributes.has('ref'));
    for (const child of element.children) {
      const declared = shape?.children.get(child.name);
      if (child.isOverridden) continue;
      if (isBody) visit(child, undefined, delimiters);
      // The flows of an endpoint hold only Conditions, which the model has parsed.
      else if (!FREE_TEXT.has(child.name) && (policy || element !== root || child.name.endsWith('Connection')))
        visit(child, declared && shapeOf(declared));
    }
  };
  const declaration = rootDeclarations.get(root.name);
  visit(root, declaration && shapeOf(declaration));
  return found;
}

function kindOf(shape: Shape | undefined): string {
  return shape ? (shape.kind ?? 'Other') : 'Undeclared';
}

function kindOfAttribute(owner: Shape | undefined, name: string): string {
  const declared = owner?.attributes.get(name);
  return name === 'ref' ? 'VariableName' : kindOf(declared && shapeOf(declared));
}

/** The value types that depend on the rest of the policy, by element or attribute. */
function rolesIn(file: SourceFile, element: XmlElement): Map<object, string> | undefined {
  const { roles } = variableFactsOf(element.name);
  return (
    roles &&
    new Map(
      roles.flatMap((role) =>
        select({ element }, role.at)
          .filter((node) => applies(file.text, node, role))
          .map((node) => [node.attribute ?? node.element, role.kind]),
      ),
    )
  );
}

function delimitersOf(element: XmlElement): Delimiters {
  const [prefix, suffix] = ['variablePrefix', 'variableSuffix'].map((name) => attributeOf(element, name)?.value);
  return prefix || suffix ? { prefix: prefix || BRACES.prefix, suffix: suffix || BRACES.suffix } : BRACES;
}

const mappedTextOf = memoizeByObject(({ file, element, attribute }: TypedText) =>
  attribute ? attributeText(file.text, attribute) : textOf(file.text, element),
);

/** Where a part of the value, by default all of it, was written. */
export function rangeInText(text: TypedText, part?: Range): Range {
  return mappedTextOf(text).sourceRange(part);
}

export function isTooLongForTemplates({ text }: SourceFile): boolean {
  return text.length > limits.templateFileLength;
}

export function isTemplateText({ kind }: TypedText): boolean {
  return kind.includes('Template');
}

/** The text read as a template, without the parts that belong to a build placeholder such as `${name}`. */
export const templatePartsOf = memoizeByObject(({ file, value, delimiters }: TypedText): TemplatePart[] => {
  if (isTooLongForTemplates(file)) return [];
  const parts = parseTemplate(value, delimiters);
  if (parts.length === 0 || delimiters !== BRACES) return parts;
  const placeholders = findPlaceholders(value);
  return parts.filter(({ start }) => !isWithin(placeholders, start));
});

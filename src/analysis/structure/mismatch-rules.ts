// Decides which rule reports a violation of an XSD, and in which category.

import { policyTypes } from '../../apigee/faults';
import { CONTROL_ELEMENTS } from '../../apigee/flows';
import { type DeclaredDocument, isStub } from '../../bundle/documents';
import { sameIgnoringCase } from '../../text/similar';
import type { Category } from '../../types';
import { plainTextOf } from '../../xml/text';
import { childOf, type XmlElement } from '../../xml/tree';
import type { Mismatch, Defect } from './defect';
import { stepNamesIn } from './moves';

/** policy-name reports what is wrong with a policy's name. */
export function strictRuleFor({ node, kind, intended }: Mismatch): string | undefined {
  const isAboutName = kind === 'missing' ? intended === '@name' : node.attribute?.name === 'name';
  return !node.element.parent && isAboutName ? undefined : 'policy-schema';
}

export function ruleFor({ source, root }: DeclaredDocument, { kind, node, intended }: Mismatch): string | undefined {
  const { element, attribute } = node;
  const isPolicy = policyTypes.has(root.name);
  if (isPolicy && element === root && (intended === '@name' || attribute?.name === 'name')) return undefined;
  if (kind === 'missing' || kind === 'value') return 'doubtful-value';
  if (attribute || kind === 'stray-text') return 'ignored-element';
  // misplaced-fault-rules reports this one.
  if (element.name === 'DefaultFaultRule' && element.parent?.name === 'FaultRules') return undefined;
  const isControl = !isPolicy && kind !== 'repeated' && kind !== 'misspelt' && CONTROL_ELEMENTS.has(element.name);
  return isControl && decidesSomething(source, element) ? 'endpoint-structure' : 'ignored-element';
}

/** Undefined for the rule's usual category. */
export function categoryFor({ root }: DeclaredDocument, rule: string, { category }: Mismatch): Category | undefined {
  if (rule === 'endpoint-structure') return 'behaviour';
  if (rule !== 'ignored-element') return undefined;
  // Whatever is ignored in a threat protection policy was meant as a limit.
  return root.name.endsWith('Protection') ? 'security' : category;
}

/** A misspelt tag, a stray wrapper or a lost <Step> tag keeps Apigee from seeing a Step, a Condition or a route. */
export function hidesLivePart(
  { source, root }: DeclaredDocument,
  { kind, node, intended = '', home }: Mismatch,
): boolean {
  const { element, attribute } = node;
  if (attribute || policyTypes.has(root.name) || CONTROL_ELEMENTS.has(element.name) || isStub(source, element))
    return false;
  if (kind === 'misspelt') return CONTROL_ELEMENTS.has(intended) && decidesSomething(source, element, intended);
  return kind === 'misplaced' && ((intended === 'Name' && home === 'Step') || decidesSomething(source, element));
}

/** Only a warning if the endpoint also runs the same Steps from the right place. */
export function asStructureError({ source, root }: DeclaredDocument, { node, intended }: Mismatch): Partial<Defect> {
  const twin = childOf(node.element.parent ?? root, intended ?? '');
  const hidden = stepNamesIn(source, node.element);
  const isUnsure =
    twin !== undefined && hidden.length > 0 && hidden.every((name) => stepNamesIn(source, twin).includes(name));
  return { rule: 'endpoint-structure', category: 'behaviour', formerly: [{ rule: 'ignored-element' }], isUnsure };
}

function decidesSomething(source: string, element: XmlElement, name = element.name): boolean {
  if (sameIgnoringCase(name, 'Step') || sameIgnoringCase(name, 'RouteRule')) return true;
  if (sameIgnoringCase(name, 'Condition')) return plainTextOf(source, element) !== '';
  return element.children.some((child) => decidesSomething(source, child));
}

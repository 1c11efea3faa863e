import { perObject } from '../collections';
import { textOf } from '../xml/text';
import { attributeOf, visitElements, type XmlElement } from '../xml/tree';
import type { Bundle, Policy } from './model';
import { childText, scopeOf } from './policy-lookup';

function writtenBy(policy: Policy, element: XmlElement): string[] {
  const text = (): string => textOf(policy.file.text, element).value;
  if (element.name === 'Name' && element.parent?.name === 'AssignVariable') return [text()];
  if (element.name === 'Source' && policy.type === 'Javascript') {
    return Array.from(text().matchAll(/setVariable\s*\(\s*["']([^"']+)/g), ([, name = '']) => name);
  }
  if (policy.type === 'ExtractVariables' && (element.name === 'Variable' || element.name === 'Pattern')) {
    const prefix = childText(policy, 'VariablePrefix');
    const names =
      element.name === 'Variable'
        ? [attributeOf(element, 'name')?.value ?? '']
        : Array.from(text().matchAll(/\{([^{}]+)\}/g), ([, name = '']) => name);
    return names.map((name) => (prefix ? `${prefix}.${name}` : name));
  }
  const assigned = attributeOf(element, 'assignTo');
  return assigned ? [assigned.value] : [];
}

const ownVariables = perObject(({ policies }: Bundle) => {
  const names = new Set<string>();
  for (const policy of policies) {
    visitElements(policy.element, (element) => {
      for (const name of writtenBy(policy, element)) names.add(name);
    });
  }
  return names;
});

/** Whether a policy of the bundle, or of a shared flow that it calls, visibly sets the variable. */
export function writesVariable(bundle: Bundle, name: string): boolean {
  return scopeOf(bundle).bundles.some((member) => ownVariables(member).has(name));
}

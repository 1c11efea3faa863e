import { memoizeByObject } from '../collections';
import { nameOf, withoutXmlExtension } from '../sources/paths';
import { firstStartTag } from '../xml/first-tag';
import { attributeOf, type XmlElement } from '../xml/tree';
import type { Policy, SourceFile } from './model';

export function stemOf(file: SourceFile): string {
  return withoutXmlExtension(nameOf(file.path));
}

/** Memoised by file, so that an editor's next run reuses what was worked out for an unchanged policy. */
export const policiesIn = memoizeByObject((file: SourceFile): Policy[] =>
  file.roots.map((root) => readPolicy(file, root)),
);

function readPolicy(file: SourceFile, element: XmlElement): Policy {
  const nameAttribute = attributeOf(element, 'name');
  return {
    file,
    element,
    type: element.name,
    nameAttribute,
    name: nameAttribute?.value.trim() ? nameAttribute.value : stemOf(file),
    enabled: booleanAttribute(element, 'enabled', true),
    continueOnError: booleanAttribute(element, 'continueOnError', false),
  };
}

export function booleanAttribute(element: XmlElement, name: string, fallback: boolean): boolean | undefined {
  const value = attributeOf(element, name)?.value.trim();
  if (value === undefined) return fallback;
  if (value === 'true' || value === '1') return true;
  return value === 'false' || value === '0' ? false : undefined;
}

/** What Steps may call a policy whose file has no tree. */
export function likelyNamesOf(file: SourceFile): string[] {
  const written = /\sname\s*=\s*["'“”‘’]?([^"'“”‘’=]*?)\s*(?:["'“”‘’]|\/?$|\s[\w:]+=)/.exec(
    firstStartTag(file.text)?.rest.slice(0, 2000) ?? '',
  )?.[1];
  return written ? [stemOf(file), written] : [stemOf(file)];
}

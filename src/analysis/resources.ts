// Which resources a bundle's files name, and where those are.
import { RESOURCE_TYPES } from '../apigee/resources';
import type { Bundle, OtherFile, Resource, SourceFile } from '../bundle/model';
import { groupBy, memoizeByObject } from '../collections';
import { nameOf } from '../sources/paths';
import { hasPlaceholder } from '../text/placeholders';
import { plainTextOf } from '../xml/text';
import { childOf, visitElements, type XmlElement } from '../xml/tree';

export interface ResourceUse {
  file: SourceFile;
  element: XmlElement;
  url: string;
  type: string;
  name: string;
}

/** Any element whose whole text is a resource URL counts, so that a misspelt element does not make its file look unused. */
export const resourceUsesOf = memoizeByObject((bundle: Bundle): ResourceUse[] => {
  const uses: ResourceUse[] = [];
  const holders = [...bundle.policies, ...bundle.targets]
    .map(({ file }) => file)
    .filter(({ text }) => text.includes('://') && RESOURCE_SCHEME.test(text));
  for (const file of holders) {
    for (const root of file.roots) {
      visitElements(root, (element) => {
        const url = element.children.length === 0 ? plainTextOf(file.text, element) : '';
        const [, type = '', name = ''] = /^(\w+):\/\/(.+)$/.exec(url) ?? [];
        if (RESOURCE_TYPES.has(type)) uses.push({ file, element, url, type, name });
      });
    }
  }
  return uses;
});

const RESOURCE_SCHEME = new RegExp(`(?:${[...RESOURCE_TYPES.keys()].join('|')})://`);

const indexOf = memoizeByObject(({ resources, strays }: Bundle) => ({
  byUrl: new Map(resources.map((resource) => [`${resource.type}://${resource.name}`, resource])),
  byFoldedName: groupBy<OtherFile, string>([...resources, ...strays], ({ path }) => nameOf(path).toLowerCase()),
}));

export function resourceAt(bundle: Bundle, url: string): Resource | undefined {
  return indexOf(bundle).byUrl.get(url);
}

/** A file that the use was probably meant for, though it lies in another folder or has its name in another case. */
export function lookalikeOf(bundle: Bundle, { name }: ResourceUse): OtherFile | undefined {
  return indexOf(bundle).byFoldedName.get(nameOf(name).toLowerCase())?.[0];
}

const VERSIONED_JAR = /^(.+?)[-_]\d[\w.-]*\.jar$/;

/** A jar whose name differs only in its version. Both must bear one, since Maven builds `a-1.0.jar` beside an old `a.jar`. */
export function otherVersionOf({ resources }: Bundle, { type, name }: ResourceUse): Resource | undefined {
  const stem = VERSIONED_JAR.exec(name.slice(0, MAX_FILE_NAME_LENGTH))?.[1];
  return stem === undefined
    ? undefined
    : resources.find((each) => each.type === type && VERSIONED_JAR.exec(each.name)?.[1] === stem);
}

const MAX_FILE_NAME_LENGTH = 255;

/** The build or a variable fills part of such a name in. */
export function isComputed({ name }: ResourceUse): boolean {
  return name.includes('{') || hasPlaceholder(name);
}

/** The uses that name no file of the bundle, nor one that is declared or built. */
export const unmetResourceUses = memoizeByObject((bundle: Bundle): ResourceUse[] => {
  const { root, build, project } = bundle;
  if (root === undefined) return [];
  return resourceUsesOf(bundle).filter((use) => {
    const { url, type, name, element } = use;
    if (!/URL$|Resource$/.test(element.name) || resourceAt(bundle, url) || isComputed(use) || element.isOverridden)
      return false;
    if (build.suppliesResource(type, name) || project?.supplies(type, name)) return false;
    const hasNearFile = (lookalikeOf(bundle, use) ?? otherVersionOf(bundle, use)) !== undefined;
    return hasNearFile || !hasSource(bundle, use);
  });
});

/** Whether the repository holds what a jar or a Node.js program is built from. */
export function hasSource({ build }: Bundle, { file, element, type, name }: ResourceUse): boolean {
  if (!RESOURCE_TYPES.get(type)?.built) return false;
  const className = element.parent && childOf(element.parent, 'ClassName');
  return className ? build.makesJar(name, plainTextOf(file.text, className)) : build.hasSourceNamed(name);
}

/** X refuses an upload with a file directly in `resources/`. */
export function liesInResourcesItself({ innerPath }: OtherFile): boolean {
  return /^resources\/[^/]+$/i.test(innerPath);
}

import { perObject } from '../collections';
import type { FileTree, Listing } from './file-tree';
import { listOrNothing } from './layout';
import { childPath, foldersUpFrom } from './paths';

const TEMPLATE_NAME =
  /^(.+?)(?:[.-](?:template|tmpl|tpl)\.xml|\.xml\.(?:template|tmpl|tpl|j2|jinja2?|erb|hbs|mustache|in|vm|ftl))$/i;

const templateStems = perObject(
  (listing: Listing) => new Set([...listing.keys()].flatMap((name) => TEMPLATE_NAME.exec(name)?.[1] ?? [])),
);

/** Whether a file such as `<name>.template.xml` or `<name>.xml.tmpl` lies where a build script would keep it. */
export function hasTemplateFor(tree: FileTree, bundleRoot: string, policyName: string): boolean {
  const nearby = foldersUpFrom(bundleRoot).slice(0, 3);
  const folders = [
    childPath(bundleRoot, 'policies'),
    ...nearby,
    ...nearby.map((folder) => childPath(folder, 'templates')),
  ];
  return folders.some((folder) => templateStems(listOrNothing(tree, folder)).has(policyName));
}

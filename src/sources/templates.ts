import { memoizeByObject } from '../collections';
import type { FileTree, Listing } from './file-tree';
import { listOrNothing } from './layout';
import { childPath, foldersUpFrom, nameOf, parentOf } from './paths';

const TEMPLATE_NAME =
  /^(.+?)(?:[.-](?:template|tmpl|tpl)(\.\w+)|(\.\w+)\.(?:template|tmpl|tpl|j2|jinja2?|erb|ejs|hbs|mustache|in|vm|ftl))$/i;

/** The name of the file that `a.template.xml` or `a.xml.tmpl` makes; undefined for any other name. */
export function productOfTemplate(name: string): string | undefined {
  const [, stem, after, before] = TEMPLATE_NAME.exec(name) ?? [];
  return stem === undefined ? undefined : stem + (after ?? before ?? '').toLowerCase();
}

const productsIn = memoizeByObject((listing: Listing) => new Set([...listing.keys()].map(productOfTemplate)));

/** Whether a template for the file at `innerPath` lies where a build script would keep it. */
export function hasTemplateFor(tree: FileTree, bundleRoot: string, innerPath: string): boolean {
  const name = nameOf(innerPath);
  const holdsTemplate = (folder: string): boolean => productsIn(listOrNothing(tree, folder)).has(name);
  // Asking for a folder that is not there costs a system call and an exception.
  const holdsTemplates = (folder: string): boolean => listOrNothing(tree, folder).has('templates');
  return (
    holdsTemplate(parentOf(childPath(bundleRoot, innerPath))) ||
    foldersUpFrom(bundleRoot)
      .slice(0, 3)
      .some(
        (folder) => holdsTemplate(folder) || (holdsTemplates(folder) && holdsTemplate(childPath(folder, 'templates'))),
      )
  );
}

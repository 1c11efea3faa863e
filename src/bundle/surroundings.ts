// What the files around a bundle say of it: templates, Maven's files and git.
import type { FileGroup } from '../sources/file-groups';
import { holdsFile, mavenDependencies, mavenReplacements } from '../sources/maven';
import { childPath, nameOf } from '../sources/paths';
import { hasBuildFile, hasTemplateFor } from '../sources/templates';
import type { XmlElement } from '../xml/tree';
import type { Bundle } from './model';

type Surroundings = Pick<Bundle, 'buildMakes' | 'buildReplaces' | 'hasBuild' | 'isUntracked'>;

const LONGEST_PATH = 500;

const never = (): boolean => false;
const NOTHING: Surroundings = { buildMakes: never, buildReplaces: never, hasBuild: never, isUntracked: never };

/** Each is read on first use. */
export function surroundingsOf(group: FileGroup | undefined): Surroundings {
  if (group?.root === undefined) return NOTHING;
  const { tree, root } = group;
  let dependencies: string[] | undefined;
  let replacements: Map<string, string[]> | undefined;
  return {
    buildMakes: (innerPath) => {
      if (!staysInside(innerPath)) return false;
      dependencies ??= mavenDependencies(tree, root);
      return hasTemplateFor(tree, root, innerPath) || dependencies.some((other) => holdsFile(tree, other, innerPath));
    },
    buildReplaces: (file, element) => {
      replacements ??= mavenReplacements(tree, root);
      const path = pathOf(element);
      const selects = (xpath: string): boolean =>
        xpath.includes('//')
          ? path.endsWith(xpath.slice(xpath.lastIndexOf('//') + 1))
          : path === xpath.replace(/^\/?/, '/');
      return replacements.get(nameOf(file.path))?.some(selects) ?? false;
    },
    hasBuild: () => hasBuildFile(tree, root),
    isUntracked: (innerPath) => staysInside(innerPath) && tree.hides?.(childPath(root, innerPath)) === true,
  };
}

/** Any other path is no file of the bundle, and looking for it could lead anywhere. */
function staysInside(innerPath: string): boolean {
  return innerPath.length <= LONGEST_PATH && !/\.\.|\0/.test(innerPath);
}

function pathOf({ name, parent }: XmlElement): string {
  return `${parent ? pathOf(parent) : ''}/${name}`;
}

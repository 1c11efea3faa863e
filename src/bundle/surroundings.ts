// What the files around a bundle say of it: templates, Maven's files and git.
import type { FileGroup } from '../sources/file-groups';
import { holdsFile, mavenDependencies } from '../sources/maven';
import { childPath } from '../sources/paths';
import { hasBuildFile, hasTemplateFor } from '../sources/templates';
import type { Bundle } from './model';

type Surroundings = Pick<Bundle, 'buildMakes' | 'hasBuild' | 'isUntracked'>;

const LONGEST_PATH = 500;

const never = (): boolean => false;
const NOTHING: Surroundings = { buildMakes: never, hasBuild: never, isUntracked: never };

/** Each is read on first use. */
export function surroundingsOf(group: FileGroup | undefined): Surroundings {
  if (group?.root === undefined) return NOTHING;
  const { tree, root } = group;
  let dependencies: string[] | undefined;
  return {
    buildMakes: (innerPath) => {
      if (!staysInside(innerPath)) return false;
      dependencies ??= mavenDependencies(tree, root);
      return hasTemplateFor(tree, root, innerPath) || dependencies.some((other) => holdsFile(tree, other, innerPath));
    },
    hasBuild: () => hasBuildFile(tree, root),
    isUntracked: (innerPath) => staysInside(innerPath) && tree.hides?.(childPath(root, innerPath)) === true,
  };
}

/** Any other path is no file of the bundle, and looking for it could lead anywhere. */
function staysInside(innerPath: string): boolean {
  return innerPath.length <= LONGEST_PATH && !/\.\.|\0/.test(innerPath);
}

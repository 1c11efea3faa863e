// The one look-up for "does the build supply or replace this very thing?". It reads the repository on first need.
import { policyTypes } from '../apigee/faults';
import { memoizeByObject, memoizeByText, once } from '../collections';
import { readBuildScript, replacesValue, type BuildScript } from '../languages/build-script';
import { limits } from '../limits';
import type { FileTree } from '../sources/file-tree';
import { readOrNothing } from '../sources/maven';
import { holdsFile, pomChainOf, proxyRefsOf, siblingBundles } from '../sources/maven-dependencies';
import { childPath, foldersUpFrom, isXmlName, nameOf, parentOf, relativePath } from '../sources/paths';
import {
  concernsBundle,
  isBuildFileName,
  repositoryAround,
  submodulesOf,
  type Repository,
} from '../sources/repository';
import { hasTemplateFor } from '../sources/templates';
import type { External } from './external';

/** What the configuration declares, and what the files around a bundle prove. */
export class Build {
  /** Whether an answer of "no" rested on a search that hit a limit. */
  wasCutShort = false;
  private scripts: ScriptFile[] | undefined;
  private dependencies: string[] | undefined;

  /** A loose file has no `root`, so only the configuration speaks for it. */
  constructor(
    private readonly tree: FileTree,
    private readonly root: string | undefined,
    private readonly external: External,
    private readonly cwd: string,
  ) {}

  /** Whether a template or a Maven dependency is there to make the file at this path below the bundle's root. */
  makesFile(innerPath: string): boolean {
    const { tree, root } = this;
    if (root === undefined || !staysInside(innerPath)) return false;
    this.dependencies ??= pomChainOf(tree, root).flatMap((pom) => proxyRefsOf(tree, pom, parentOf(root)));
    return (
      hasTemplateFor(tree, root, innerPath) || this.dependencies.some((other) => holdsFile(tree, other, innerPath))
    );
  }

  suppliesPolicy(name: string): boolean {
    return this.external.hasPolicy(name) || this.suppliesXml('policies', name, (tag) => policyTypes.has(tag));
  }

  /** A flow fragment is pasted into the bundles beside its own, and may name their policies. */
  siblingHasPolicy(name: string): boolean {
    const { tree, root } = this;
    const innerPath = `policies/${name}.xml`;
    return (
      root !== undefined &&
      staysInside(innerPath) &&
      siblingBundles(tree, root).some((other) => holdsFile(tree, other, innerPath))
    );
  }

  suppliesEndpoint(folder: string, name: string): boolean {
    return this.suppliesXml(folder, name, (tag) => tag.endsWith('Endpoint'));
  }

  suppliesResource(type: string, name: string): boolean {
    const { external } = this;
    return (
      external.hasResource(`${type}://${name}`) ||
      external.hasResource(name) ||
      this.makesFile(`resources/${type}/${name}`) ||
      (type !== 'java' &&
        !this.isUntracked(`resources/${type}/${name}`) &&
        this.readScripts().some(({ files }) => files.has(nameOf(name))))
    );
  }

  /** Whether the repository has the source of a jar's class, or a script that names the jar. */
  makesJar(jarName: string, className: string): boolean {
    const simpleName = className.replace(/\$.*/, '').split('.').at(-1) ?? '';
    const hasSource = JVM_EXTENSIONS.some((extension) => this.filesNamed(`${simpleName}.${extension}`).length > 0);
    return hasSource || this.readScripts().some(({ files }) => files.has(jarName));
  }

  /** Whether a file of that name lies outside the bundles, as the source of a Node.js program does. */
  hasSourceNamed(name: string): boolean {
    return this.filesNamed(nameOf(name)).length > 0;
  }

  replaces(value: string): boolean {
    return this.external.hasValue(value) || this.readScripts().some((script) => replacesValue(script, value));
  }

  /** Whether another project's pom takes policies, resources or flow fragments from this bundle. */
  isDependency(): boolean {
    const { tree, root = '' } = this;
    return this.filesNamed('pom.xml').some((pom) => proxyRefsOf(tree, pom, parentOf(pom)).includes(root));
  }

  /** The submodule that holds the bundle's parent pom, which may add policies that we cannot see. */
  parentSubmodule(): string | undefined {
    const { tree, root } = this;
    const repository = this.repository();
    if (root === undefined || !repository) return undefined;
    const above = pomChainOf(tree, root).slice(1).flatMap(foldersUpFrom);
    const submodule = submodulesOf(tree, repository).find((folder) => above.includes(folder));
    return submodule === undefined ? undefined : relativePath(repository.root, submodule);
  }

  /** Whether the file at this path below the root is on disk, and counts as absent because git does not track it. */
  isUntracked(innerPath: string): boolean {
    const { tree, root } = this;
    return root !== undefined && staysInside(innerPath) && tree.hides?.(childPath(root, innerPath)) === true;
  }

  /** Whether a build script writes the element, or could copy it from a file outside the bundles. */
  private suppliesXml(folder: string, name: string, isRightTag: (tag: string) => boolean): boolean {
    if (this.makesFile(`${folder}/${name}.xml`)) return true;
    if (this.isUntracked(`${folder}/${name}.xml`)) return false;
    const scripts = this.readScripts();
    const declaresIt = ({ written }: BuildScript): boolean => isRightTag(written.get(name) ?? '');
    const copies = scripts.some(({ mentionsBundle }) => mentionsBundle)
      ? this.filesNamed(`${name}.xml`).filter((path) => this.concerns(path))
      : [];
    return scripts.some(declaresIt) || copies.map(scriptsIn(this.tree)).some(declaresIt);
  }

  private readonly repository = once((): Repository | undefined => {
    const repository = this.root === undefined ? undefined : repositoryAround(this.tree, this.root, this.cwd);
    this.wasCutShort ||= repository?.isComplete === false;
    return repository;
  });

  private filesNamed(name: string): string[] {
    return this.repository()?.filesByName.get(name) ?? [];
  }

  private concerns(path: string): boolean {
    const repository = this.repository();
    return repository !== undefined && concernsBundle(repository, path, this.root ?? '');
  }

  private readScripts(): BuildScript[] {
    this.scripts ??= (this.repository()?.buildFiles ?? [])
      .filter((path) => this.concerns(path))
      .map(scriptsIn(this.tree));

    this.wasCutShort ||= this.scripts.some(({ isTooLarge }) => isTooLarge);
    return this.scripts;
  }
}

type ScriptFile = BuildScript & { isTooLarge: boolean };

const JVM_EXTENSIONS = ['java', 'groovy', 'kt', 'scala'];
const MAX_PATH_LENGTH = 500;

/** Many bundles share one set of scripts. */
const scriptsIn = memoizeByObject((tree: FileTree) =>
  memoizeByText((path): ScriptFile => {
    const read = (): ScriptFile => {
      const start = startOf(tree, path);
      const isScript = isBuildFileName(nameOf(path)) || isXmlName(path) || start.startsWith('#!');
      const text = isScript ? readOrNothing(tree, path, limits.buildFileBytes) : '';
      return { ...readBuildScript(text), isTooLarge: isScript && text === '' && start !== '' };
    };
    return tree.remember?.(path, 'build script', read) ?? read();
  }),
);

/** Any other path is no file of the bundle, and looking for it could lead anywhere. */
function staysInside(innerPath: string): boolean {
  return innerPath.length <= MAX_PATH_LENGTH && !/\.\.|\0/.test(innerPath);
}

function startOf(tree: FileTree, path: string): string {
  try {
    return tree.head(path).toString('latin1', 0, '#!'.length);
  } catch {
    return '';
  }
}

// The repository round a bundle. Each part is read on first use.
import { getOrCreate, memoizeByObject, memoizeByText, once, unique } from '../../collections';
import { memberOf, scalarOf } from '../../languages/json/lenient';
import type { FileGroup } from '../../sources/file-groups';
import type { FileTree, Listing } from '../../sources/file-tree';
import { listOrNothing } from '../../sources/layout';
import { readOrNothing } from '../../sources/maven';
import { childPath, isXmlName, parentOf } from '../../sources/paths';
import { readPom, type Pom } from '../../sources/pom';
import { entriesAt, environmentLayoutOf, type EnvironmentLayout } from '../../sources/project-files';
import { parseXml } from '../../xml/parse';
import { plainTextOf } from '../../xml/text';
import { childrenOf, type XmlAttribute, type XmlElement } from '../../xml/tree';
import { blankFileAt } from '../read-file';
import type { SourceFile } from '../source-file';
import { readBuildConfig, replacedByAll, type BuildConfig } from './build-config';
import { listsOf, readEnvironments, type Environments } from './environments';
import type { JsonFile } from './json-file';

export class Project {
  private readonly readPom = once(() => readPom(this.group.tree, parentOf(this.group.root)));
  private readonly readBuildConfig = once(() =>
    readBuildConfig(this.group.tree, this.group.root, this.bundleFiles, this.pom, this.isSelected),
  );
  private replaced: Set<XmlElement | XmlAttribute> | undefined;
  private readonly isSelected: (path: string) => boolean;

  constructor(
    private readonly bundleFiles: readonly SourceFile[],
    private readonly group: FileGroup & { root: string },
  ) {
    this.isSelected = group.reportsOn ?? reportsOnNone;
  }

  get pom(): Pom | undefined {
    return this.readPom();
  }

  /** The poms of the build that could not be read. */
  get unreadPoms(): { file: SourceFile; reason: string }[] {
    return (this.pom?.unread ?? []).map(({ path, reason }) => ({
      file: blankFileAt(this.group.tree, path, this.isSelected(path)),
      reason,
    }));
  }

  get buildConfig(): BuildConfig | undefined {
    return this.readBuildConfig();
  }

  get environments(): Environments | undefined {
    const { tree, root } = this.group;
    const layout = environmentLayoutOf(tree, root);
    return (
      layout &&
      getOrCreate(environmentsRead(layout), this.isSelected, () => readEnvironments(tree, layout, this.isSelected))
    );
  }

  get files(): JsonFile[] {
    return [...(this.buildConfig ? [this.buildConfig] : []), ...(this.environments?.files ?? [])];
  }

  /** Whether every configuration of the build gives it another value. */
  replaces(node: XmlElement | XmlAttribute): boolean {
    const { buildConfig } = this;
    return buildConfig !== undefined && (this.replaced ??= replacedByAll(buildConfig)).has(node);
  }

  /** The names of the shared flows that some environment runs round every proxy. */
  get flowHooks(): string[] {
    return unique(listsOf(this.environments, 'flowhooks').flatMap(({ items }) => items.map(({ name }) => name)));
  }

  /** Whether an environment holds the resource. */
  supplies(type: string, name: string): boolean {
    const { environments } = this;
    if (environments?.isCloudCode)
      return [...this.entriesAt('environments').keys()].some((owner) =>
        this.entriesAt(`environments/${owner}/resources/${type}`).has(name),
      );
    return listsOf(environments, 'resourcefiles').some(({ items }) =>
      items.some((item) => item.name === name && scalarOf(memberOf(item.node, 'type')) === type),
    );
  }

  /** A folder below that of the environments. */
  entriesAt(innerPath: string): Listing {
    return entriesAt(this.group.tree, this.environments?.folder ?? this.group.root, innerPath);
  }

  /** The names of the folders beside the bundle's project, which may be other proxies. */
  get neighbours(): string[] {
    return [...listOrNothing(this.group.tree, parentOf(parentOf(this.group.root))).keys()];
  }

  /** The base paths of another proxy of a Cloud Code workspace. */
  basePathsOf(proxyName: string): string[] {
    const innerPath = `apiproxies/${proxyName}/apiproxy/proxies`;
    return [...this.entriesAt(innerPath).keys()]
      .filter(isXmlName)
      .flatMap((name) =>
        basePathsIn(this.group.tree)(childPath(this.environments?.folder ?? '', `${innerPath}/${name}`)),
      );
  }
}

const reportsOnNone = (): boolean => false;

/** Many bundles share one set of files. */
const environmentsRead = memoizeByObject<EnvironmentLayout, Map<unknown, Environments>>(() => new Map());

const basePathsIn = memoizeByObject((tree: FileTree) =>
  memoizeByText((path): string[] => {
    const text = readOrNothing(tree, path);
    const connections = parseXml(text).roots.flatMap((root) => childrenOf(root, 'HTTPProxyConnection'));
    return connections
      .flatMap((connection) => childrenOf(connection, 'BasePath'))
      .map((element) => plainTextOf(text, element));
  }),
);

import { once, unique } from '../collections';
import type { FileGroup, GroupFile } from '../sources/file-groups';
import type { FileTree } from '../sources/file-tree';
import { hasBundleName, isFlowFragmentName, isLintableName } from '../sources/layout';
import { nameOf, parentOf, relativePath } from '../sources/paths';
import { readPom } from '../sources/pom';
import { hasPlaceholder } from '../text/placeholders';
import { shorten } from '../text/words';
import { nameRange } from '../xml/tree';
import { Build } from './build';
import { classify, FLOW_HOMES, type FileKind } from './classify';
import { isEndpoint } from './endpoint';
import type { External } from './external';
import { descriptorNames } from './files';
import type { Bundle, FlowFile, SourceFile } from './model';
import { policiesNamed, resolveName } from './policy-lookup';
import { Project } from './project/project';
import { blankFile, readFile, readPlainFile } from './read-file';
import { readFlowFile } from './read-flow-file';
import { likelyNamesOf, policiesIn } from './read-policy';
import { markReplacedAsUncertain } from './replaced';

// Turns a group of files into the model of a bundle.

export interface ReadingServices {
  findSharedFlow: (name: string, from: Bundle) => Bundle | undefined;
  unreadable: (path: string, error: unknown) => void;
  onFile: () => void;
  external: External;
  cwd: string;
}

/** The folder in which Apigee looks for each kind of file. */
export const HOME_OF = {
  descriptor: undefined,
  fragment: undefined,
  policy: 'policies',
  proxy: 'proxies',
  target: 'targets',
  integration: 'integration-endpoints',
  'shared-flow': 'sharedflows',
} as const satisfies Record<FileKind, string | undefined>;

/** The group's bundle, if it proves to be one, and a bundle of one for each loose file of Apigee's. */
export function readGroup(group: FileGroup, services: ReadingServices): Bundle[] {
  const entries = group.files.map((entry) => ({ entry, file: readOrBlank(group, entry, services) }));
  const isBundle = group.root !== undefined;
  const bundle = isBundle ? emptyBundle(services, group.tree, group) : undefined;
  const bundles = bundle ? [bundle] : [];

  for (const { entry, file } of entries) {
    const meantAsXml =
      isLintableName(nameOf(file.path)) || file.origin === 'stdin' || entry.selection?.exceeded !== undefined;
    // Prose may quote a policy, so a file with another extension must open with markup.
    if (!meantAsXml && !/^\s*</.test(file.text)) continue;
    const kind = classify(file, isBundle, meantAsXml && entry.selection?.named === true);
    if (!kind) continue;
    rejectSecondRoot(file, kind);
    // A fragment is pasted in as text, so it need not hold an element.
    if (isFlowFragmentName(file.path) && !file.text.includes('<') && file.problem?.kind === 'syntax')
      file.problem = undefined;
    const home = HOME_OF[kind];
    const owner = bundle && (home === undefined || home === file.place) ? bundle : emptyBundle(services, group.tree);
    if (owner !== bundle) bundles.push(owner);
    addFile(owner, file, kind);
  }
  if (bundle) {
    for (const entry of group.otherFiles) addOtherFile(bundle, group.tree, entry, services);
    if (bundle.flowFiles.some(({ file }) => file.place === 'sharedflows'))
      bundle.sharedFlowNames = sharedFlowNames(group, bundle.files);
    bundle.unreadPolicyNames.push(...suppliedPolicyNames(bundle));
    for (const step of bundle.steps) if (step.name) step.reference = resolveName(bundle, step.name.value);
    markReplacedAsUncertain(bundle);
  }
  return bundles;
}

/** The policies that Steps name and the bundle lacks, but that the build supplies. */
function suppliedPolicyNames(bundle: Bundle): string[] {
  const { steps, build } = bundle;
  const isSupplied = (name: string, { file }: FlowFile): boolean =>
    build.suppliesPolicy(name) || (isFlowFragmentName(file.path) && build.siblingHasPolicy(name));
  const isAbsent = (name: string): boolean => policiesNamed(bundle, name).length === 0 && !hasPlaceholder(name);
  return unique(
    steps.flatMap(({ name, owner }) =>
      name?.value && isAbsent(name.value) && isSupplied(name.value, owner) ? name.value : [],
    ),
  );
}

function readOrBlank(
  group: FileGroup,
  entry: GroupFile,
  { unreadable, onFile }: Pick<ReadingServices, 'unreadable' | 'onFile'>,
): SourceFile {
  onFile();
  try {
    return readFile(group.tree, entry);
  } catch (error) {
    unreadable(entry.path, error);
    return { ...blankFile(group.tree, entry), selected: false };
  }
}

function emptyBundle(services: ReadingServices, tree: FileTree, group?: FileGroup): Bundle {
  const bundle: Bundle = {
    root: group?.root,
    sharedFlowNames: [],
    files: [],
    policies: [],
    flowFiles: [],
    endpoints: [],
    targets: [],
    resources: [],
    strays: [],
    steps: [],
    conditions: [],
    hasPolicyFolder: group?.hasPolicyFolder ?? false,
    unreadPolicyNames: [],
    external: services.external,
    project: undefined,
    build: new Build(tree, group?.root, services.external, services.cwd),
    findSharedFlow: (name) => services.findSharedFlow(name, bundle),
  };
  if (group?.root !== undefined) bundle.project = new Project(bundle.files, { ...group, root: group.root });
  return bundle;
}

/** Only an include fragment may have several roots. */
function rejectSecondRoot(file: SourceFile, kind: FileKind): void {
  const [first, second] = file.roots;
  if (!first || !second || kind === 'fragment') return;
  file.roots = [];
  // A template may choose between its roots.
  if (hasPlaceholder(file.text.slice(first.end, second.start))) return;
  const message = `<${shorten(second.name)}> is a second root element, and XML allows one. Move it inside <${shorten(first.name)}> or to a file of its own.`;
  file.problem = { kind: 'syntax', range: nameRange(second), message };
}

function addFile(bundle: Bundle, file: SourceFile, kind: FileKind): void {
  bundle.files.push(file);
  const [root] = file.roots;
  if (kind === 'descriptor') {
    // An endpoint too broken to show its root still has Steps that we cannot see.
    if (!root && FLOW_HOMES.has(file.place)) addFlow(bundle, readFlowFile(file, 'fragment'));
  } else if (kind !== 'policy') addFlow(bundle, readFlowFile(file, kind));
  else if (root) bundle.policies.push(...policiesIn(file));
  else bundle.unreadPolicyNames.push(...likelyNamesOf(file));
}

function addFlow(bundle: Bundle, flowFile: FlowFile): void {
  bundle.flowFiles.push(flowFile);
  if (isEndpoint(flowFile)) {
    bundle.endpoints.push(flowFile);
    if (flowFile.kind === 'target') bundle.targets.push(flowFile);
  }
  for (const step of flowFile.steps) bundle.steps.push(step);
  for (const condition of flowFile.conditions) bundle.conditions.push(condition);
}

function addOtherFile(bundle: Bundle, tree: FileTree, entry: GroupFile, { unreadable }: ReadingServices): void {
  const { path } = entry;
  const blank = blankFile(tree, entry);

  const readNow = (): SourceFile => {
    try {
      return readPlainFile(tree, blank);
    } catch (error) {
      unreadable(path, error);
      return blank;
    }
  };
  const readBytes = (maxBytes: number): Buffer | undefined => {
    try {
      return tree.read(path, maxBytes);
    } catch (error) {
      unreadable(path, error);
      return undefined;
    }
  };
  const file = { path, readBytes, innerPath: relativePath(bundle.root ?? '', path), blank, read: once(readNow) };
  const [, type, name] = /^resources\/([^/]+)\/(.+)/is.exec(file.innerPath) ?? [];
  if (type === undefined || name === undefined) bundle.strays.push(file);
  else bundle.resources.push({ ...file, type, name });
}

/** The names that the group would have as a shared flow, read from its descriptor alone. */
export function sharedFlowNamesIn(group: FileGroup): string[] {
  // The cause is reported later, when the file is read for linting.
  const quietly = { onFile: () => undefined, unreadable: () => undefined };
  const descriptors = group.files.filter(({ place }) => place === 'root');
  return sharedFlowNames(
    group,
    descriptors.map((entry) => readOrBlank(group, entry, quietly)),
  );
}

/** A shared flow is named at import: usually as its descriptor or pom.xml says, or after its folder or zip. */
function sharedFlowNames({ tree, root = '' }: FileGroup, files: readonly SourceFile[]): string[] {
  const declared = descriptorNames(files, 'SharedFlowBundle');
  const folder = nameOf(hasBundleName(root) ? parentOf(root) : root).replace(/\.zip$/i, '');
  const built = readPom(tree, parentOf(root))?.name;
  return unique([...declared, ...(built ? [built] : []), folder]);
}

// Turns path arguments into bundles, each with the settings that apply to it.
import { allFilesOf, reportedFilesOf } from '../bundle/files';
import type { Bundle } from '../bundle/model';
import { readGroup } from '../bundle/read-bundle';
import { SharedFlowIndex } from '../bundle/shared-flows';
import { ConfigLookup } from '../config/lookup';
import type { Settings } from '../config/settings';
import { reasonOf } from '../errors';
import { crashMessage } from '../findings/run-rules';
import { contextGroup, groupFiles, type FileGroup } from '../sources/file-groups';
import { DiskTree, MemoryTree, type FileTree } from '../sources/file-tree';
import { isIgnored } from '../sources/ignore-patterns';
import { absolutePath, parentOf, relativePath } from '../sources/paths';
import { Selection, type Input } from '../sources/select';
import type { LintOptions, UncheckedFile } from '../types';
import { withProjectFiles } from './project-selection';

export interface WorkspaceOptions extends LintOptions {
  /** The content that the path `-` stands for. */
  stdin?: { bytes: Buffer; filename?: string };
  /** Content to use in place of what is on disk, by absolute path. */
  overlay?: ReadonlyMap<string, Buffer>;

  /** A view of the disk to use in place of a fresh one. It keeps all its listings, so the caller can see what was read. */
  disk?: DiskTree;
  /** Another revision to read the files from. The configuration is still the disk's. */
  revision?: FileTree;
  /** The paths are absolute names of files, treated as found in a folder and not as named by the user. */
  areFound?: boolean;
  /** The roots of shared flows that may be called, though they are not among the paths. Asked for on first need. */
  otherSharedFlows?: () => readonly string[];
  /** Called often, with the number of files read and to be read; both are 0 while files are being found. */
  onProgress?: (done: number, total: number) => void;
}

/** One run's view of the disk: turns path arguments into bundles, each with its settings. */
export class Workspace {
  readonly cwd: string;
  readonly disk: DiskTree;
  readonly configs: ConfigLookup;
  readonly problems: string[] = [];
  readonly unchecked: UncheckedFile[] = [];
  readonly sharedFlows = new SharedFlowIndex((group) => this.read(group));
  private readonly inputsWithFiles = new Set<Input>();
  private readonly roots = new Set<string | undefined>();
  private knowsOtherSharedFlows = false;
  private filesRead = 0;
  private filesToRead = 0;

  constructor(private readonly options: WorkspaceOptions) {
    this.cwd = absolutePath(options.cwd ?? '.', '.');
    this.disk = options.disk ?? new DiskTree();
    this.configs = new ConfigLookup(this.cwd, this.disk, options);
  }

  /** Bundles are read in turn, and only shared flows are kept. */
  async forEachBundle(
    paths: readonly string[],
    visit: (bundle: Bundle, settings: Settings) => void | Promise<void>,
  ): Promise<void> {
    this.configs.base();
    const { inputs, groups } = await this.select(paths);
    for (const group of groups) {
      this.filesToRead += group.files.length;
      this.sharedFlows.add(group);
      this.roots.add(group.root);
    }
    // Each group leaves the list as it is read, so that its memory can be freed.
    groups.reverse();
    for (let group = groups.pop(); group; group = groups.pop()) {
      for (const bundle of this.sharedFlows.bundlesOf(group)) {
        const first = reportedFilesOf(bundle)[0];
        if (first) await visit(bundle, this.configs.forFolder(bundle.root ?? parentOf(first.path)));
      }
    }
    for (const input of inputs) {
      if (!input.mustHoldFiles || this.inputsWithFiles.has(input)) continue;
      // A hook must not block a commit because the first bundle is still to be added.
      if (this.options.tracked)
        this.unchecked.push({ file: input.given, reason: 'git tracks no Apigee XML file in it' });
      else this.problems.push(`nothing to lint in ${input.given}: it holds no Apigee XML file that is not ignored`);
    }
  }

  /** Frees memory. The caller must be done with every bundle that it was given. */
  release(): void {
    this.sharedFlows.release();
    if (!this.options.disk) this.disk.release();
  }

  readonly tick = (): void => this.options.onProgress?.(Math.min(this.filesRead, this.filesToRead), this.filesToRead);

  private async select(paths: readonly string[]): Promise<{ inputs: Input[]; groups: FileGroup[] }> {
    const { stdin, overlay = [] } = this.options;
    const stdinPath = stdin && absolutePath(this.cwd, stdin.filename?.replaceAll('\\', '/') ?? '<stdin>');
    const inMemory = new Map([
      ...(stdin && stdinPath !== undefined ? [[stdinPath, stdin.bytes] as const] : []),
      ...overlay,
    ]);
    const onDisk = this.options.tracked ? await this.trackedTree(paths) : (this.options.revision ?? this.disk);
    const selection = new Selection({
      cwd: this.cwd,
      tree:
        inMemory.size > 0
          ? new MemoryTree(inMemory, (path) => (path === stdinPath ? 'stdin' : 'disk'), onDisk)
          : onDisk,
      stdinPath,
      ignoresIn: (folder) => {
        this.tick();
        return this.configs.ignoresIn(folder);
      },
      reportProblem: (message) => this.problems.push(message),
      reportUnchecked: (path, reason) => this.unchecked.push({ file: relativePath(this.cwd, path), reason }),
    });
    if (this.options.areFound) selection.addFound(paths);
    else await selection.addAll(paths);
    const unreadable = (path: string, error: unknown): void => this.unreadable(path, error);
    const groups = withProjectFiles(groupFiles(selection.files.values(), unreadable), selection.files.values(), {
      wholeBundle: this.options.wholeBundle === true,
      ignores: (path) => isIgnored(this.configs.ignoresIn(parentOf(path)), path, false),
      unreadable,
    });
    // A wrong configuration must stop the run here, and not inside the rule that first asks for a shared flow.
    for (const group of groups) this.settingsOf(group);
    return { inputs: selection.inputs, groups };
  }

  private async trackedTree(paths: readonly string[]): Promise<FileTree> {
    const tree = new (await import('../sources/tracked-tree')).TrackedTree(this.disk);
    for (const given of paths.length > 0 ? paths : ['.']) tree.requireRepository(absolutePath(this.cwd, given), given);
    return tree;
  }

  private findSharedFlow(name: string, from: Bundle): Bundle | undefined {
    const others = this.knowsOtherSharedFlows ? [] : (this.options.otherSharedFlows?.() ?? []);
    this.knowsOtherSharedFlows = true;
    for (const root of others.filter((each) => !this.roots.has(each))) {
      try {
        this.sharedFlows.add(contextGroup(this.disk, root));
      } catch (error) {
        this.unreadable(root, error);
      }
    }
    return this.sharedFlows.find(name, from);
  }

  private settingsOf({ root, files }: FileGroup): Settings {
    return this.configs.forFolder(root ?? parentOf(files[0]?.path ?? this.cwd));
  }

  private read(group: FileGroup): Bundle[] {
    const { external } = this.settingsOf(group);
    let bundles: Bundle[] = [];
    try {
      bundles = readGroup(group, {
        findSharedFlow: (name, from) => this.findSharedFlow(name, from),
        external,
        cwd: this.cwd,
        onFile: () => {
          this.filesRead++;
          this.tick();
        },
        unreadable: (path, error) => this.unreadable(path, error),
      });
    } catch (error) {
      this.noteProblem(
        crashMessage('reading', relativePath(this.cwd, group.root ?? group.files[0]?.path ?? this.cwd), error),
      );
    }
    this.noteInputsWithFiles(group, bundles);
    if (this.options.wholeBundle) for (const bundle of bundles) this.selectWhole(bundle);
    return bundles;
  }

  private noteInputsWithFiles({ files, otherFiles }: FileGroup, bundles: readonly Bundle[]): void {
    const pending = [...files, ...otherFiles].filter(({ selection }) =>
      selection?.inputs.some((input) => !this.inputsWithFiles.has(input)),
    );
    if (pending.length === 0) return;
    const apigeePaths = new Set(bundles.flatMap(allFilesOf).map(({ path }) => path));
    for (const { path, selection } of pending) {
      if (apigeePaths.has(path)) for (const input of selection?.inputs ?? []) this.inputsWithFiles.add(input);
    }
  }

  private selectWhole(bundle: Bundle): void {
    for (const file of bundle.root === undefined ? [] : allFilesOf(bundle))
      file.selected ||= !isIgnored(this.configs.ignoresIn(parentOf(file.path)), file.path, false);
  }

  private unreadable(path: string, error: unknown): void {
    this.noteProblem(`cannot read ${relativePath(this.cwd, path)}: ${reasonOf(error)}`);
  }

  noteProblem(message: string): void {
    if (!this.problems.includes(message)) this.problems.push(message);
  }
}

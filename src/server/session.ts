// Runs the engine on what the editor holds. A unit is a bundle's root, or a file that lies in no bundle.
import type { Bundle, SourceFile } from '../bundle/model';
import { sharedFlowNamesIn } from '../bundle/read-bundle';
import { unique } from '../collections';
import { CONFIG_FILE } from '../config/lookup';
import type { Settings } from '../config/settings';
import { reasonOf } from '../errors';
import type { Baseline } from '../findings/baseline';
import { applyBaselines, loadBaseline, type BaselinedRun } from '../run/baselines';
import { lint, type LintRun } from '../run/lint';
import { Workspace } from '../run/workspace';
import { contextGroup } from '../sources/file-groups';
import { bundleRootOf, isLintableName, listBundle, listOrNothing } from '../sources/layout';
import { absolutePath, foldersUpFrom, nameOf, parentOf } from '../sources/paths';
import { isProjectFileName } from '../sources/project-files';
import type { LintOptions } from '../types';
import { Buffers } from './buffers';
import { indexBundles, type BundleIndex } from './bundle-index';
import { EditorDisk, hasChanged, type FileCache } from './editor-disk';

export interface ServerOptions extends Pick<LintOptions, 'profile' | 'rules'> {
  config?: string;
  baseline?: string | false;
}

export class EditorSession {
  readonly buffers = new Buffers();
  private folders: readonly string[] = [];
  private index: BundleIndex | undefined;
  private readonly caches = new Map<string, FileCache>();
  private readonly options: ServerOptions;

  constructor(
    { config, baseline, ...options }: ServerOptions,
    readonly warn: (problem: string) => void,
  ) {
    this.options = {
      ...options,
      config: config && absolutePath('.', config),
      baseline: baseline && absolutePath('.', baseline),
    };
  }

  get workspaceFolders(): readonly string[] {
    return this.folders;
  }

  setFolders(folders: readonly string[]): void {
    this.folders = folders;
    this.index = undefined;
  }

  /** Looks for bundles again if a folder has changed, and says whether other shared flows are now in view. */
  refreshIndex(): boolean {
    const old = this.index;
    if (!old || !hasChanged(old.stamps)) return false;
    this.index = undefined;
    return this.indexed().sharedFlows.join('\0') !== old.sharedFlows.join('\0');
  }

  /** Undefined for a file that cannot be Apigee's. */
  unitOf(path: string): string | undefined {
    if (nameOf(path) === CONFIG_FILE) return path;
    return (
      bundleRootOf(new EditorDisk(this.buffers), parentOf(path)) ??
      (isLintableName(nameOf(path)) || isProjectFileName(nameOf(path)) ? path : undefined)
    );
  }

  keepCachesOf(units: ReadonlySet<string>): void {
    for (const unit of this.caches.keys()) if (!units.has(unit)) this.caches.delete(unit);
  }

  /** The findings before any baseline. Rejects when the configuration is wrong. */
  lint(unit: string, replaced?: ReadonlyMap<string, string>): Promise<LintRun> {
    const disk = new EditorDisk(this.buffers, this.caches.get(unit), replaced);
    return lint(this.open(unit, disk), this.filesOf(unit, disk));
  }

  /** The findings or the error that the command line would give, with a stamp for each file that was read. */
  async check(unit: string): Promise<CheckResult> {
    const disk = new EditorDisk(this.buffers, this.caches.get(unit));
    const workspace = this.open(unit, disk);
    const baselines: string[] = [];
    const noteAndLoad = (cwd: string, given: string): Baseline => {
      baselines.push(absolutePath(cwd, given));
      disk.note(absolutePath(cwd, given));
      return loadBaseline(cwd, given);
    };
    let outcome: BaselinedRun | Error;
    try {
      if (nameOf(unit) === CONFIG_FILE) workspace.configs.forFolder(parentOf(unit));
      outcome = applyBaselines(await lint(workspace, this.filesOf(unit, disk)), this.options.baseline, noteAndLoad);
      this.caches.set(unit, disk.cache);
    } catch (error) {
      outcome = error instanceof Error ? error : new Error(reasonOf(error));
    }
    for (const file of workspace.configs.files) disk.note(file);
    return {
      outcome,
      stamps: disk.stamps,
      cwd: workspace.cwd,
      settingsFiles: [...workspace.configs.files, ...baselines],
    };
  }

  /** The model of the bundle that holds the file; undefined when the file is not Apigee's. With `everywhere`, of all the workspace's too. */
  async read(
    path: string,
    { everywhere = false, text }: { everywhere?: boolean; text?: string } = {},
  ): Promise<FileInBundle | undefined> {
    const unit = this.unitOf(path);
    if (unit === undefined) return undefined;
    if (everywhere) this.refreshIndex();
    const disk = new EditorDisk(this.buffers, this.caches.get(unit), new Map(text === undefined ? [] : [[path, text]]));
    const files = unique([unit, ...(everywhere ? this.indexed().roots : [])]).flatMap((each) =>
      this.filesOf(each, disk),
    );
    const all: Bundle[] = [];
    // Names mean the same under any configuration, so a wrong one need not stop this.
    await this.open(unit, disk, { config: {} }).forEachBundle(files, (bundle) => void all.push(bundle));
    for (const bundle of all) {
      const file =
        bundle.files.find((each) => each.path === path) ?? bundle.resources.find((each) => each.path === path)?.read();
      if (file) return { bundle, file, all };
    }
    return undefined;
  }

  /** The names of the shared flows in the workspace. */
  sharedFlowNames(): string[] {
    const disk = new EditorDisk(this.buffers);
    return unique(
      this.indexed().sharedFlows.flatMap((root) => sharedFlowNamesIn(contextGroup(disk, root)).slice(0, 1)),
    );
  }

  /** Undefined while the configuration is wrong. */
  settingsIn(folder: string): { settings: Settings; files: string[] } | undefined {
    const { configs } = this.open(folder, new EditorDisk(this.buffers));
    try {
      const settings = configs.forFolder(folder);
      const { baseline = settings.baseline } = this.options;
      return { settings: { ...settings, baseline: baseline === false ? undefined : baseline }, files: configs.files };
    } catch {
      return undefined;
    }
  }

  /** The folder in which the command line would be run for the unit. */
  cwdOf(unit: string): string {
    return foldersUpFrom(unit).find((folder) => this.folders.includes(folder)) ?? parentOf(unit);
  }

  private indexed(): BundleIndex {
    if (!this.index) {
      this.index = indexBundles(this.folders, new EditorDisk(this.buffers), this.options);
      this.index.problems.forEach(this.warn);
    }
    return this.index;
  }

  private open(unit: string, disk: EditorDisk, overrides?: LintOptions): Workspace {
    return new Workspace({
      ...this.options,
      ...overrides,
      cwd: this.cwdOf(unit),
      disk,
      areFound: true,
      otherSharedFlows: () => this.indexed().sharedFlows,
    });
  }

  private filesOf(unit: string, disk: EditorDisk): string[] {
    const kind = listOrNothing(disk, parentOf(unit)).get(nameOf(unit));
    if (kind === undefined || kind === 'file') return kind && nameOf(unit) !== CONFIG_FILE ? [unit] : [];
    const { files, otherFiles } = listBundle(disk, unit);
    return [...files.map(({ path }) => path), ...otherFiles];
  }
}

export interface FileInBundle {
  bundle: Bundle;
  file: SourceFile;
  all: Bundle[];
}

interface CheckResult {
  outcome: BaselinedRun | Error;
  stamps: ReadonlyMap<string, string>;
  cwd: string;
  /** The configurations and baselines, in the order read. */
  settingsFiles: string[];
}

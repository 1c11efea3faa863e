// Expands path arguments (files, folders, globs and zips) into the files to report on.
import { existsSync, statSync } from 'node:fs';
import { memoizeByObject } from '../collections';
import { errorCode, reasonOf, UsageError } from '../errors';
import { MemoryTree, type FileTree } from './file-tree';
import type { Glob } from './glob';
import { isIgnored, type IgnoreLayer } from './ignore-patterns';
import { isLintableName, resourceFolderAround } from './layout';
import { absolutePath, nameOf, parentOf, relativePath } from './paths';
import { walk, type WalkVisitor } from './walk';

/** A path argument. One that `mustHoldFiles` is an error if nothing of Apigee's turns up in it. */
export interface Input {
  given: string;
  mustHoldFiles: boolean;
}

/** A file whose findings the user asked for. */
export interface SelectedFile {
  path: string;
  tree: FileTree;
  inputs: readonly Input[];
  /** Asked for by its own name, not met in a walk. */
  named: boolean;
  /** The limit that a zip is past. */
  exceeded?: string;
}

export interface SelectOptions {
  cwd: string;
  tree: FileTree;
  /** The path that `-` stands for. */
  stdinPath?: string;
  /** What the configuration ignores among a folder's entries. */
  ignoresIn: (folder: string) => IgnoreLayer[];
  reportProblem: (message: string) => void;
  reportUnchecked: (path: string, reason: string) => void;
}

/** Expands path arguments into files. */
export class Selection {
  readonly files = new Map<string, SelectedFile>();
  readonly inputs: Input[] = [];

  /** Arguments such as `!old/**`. */
  private readonly exclusions: Glob[] = [];
  private readonly zipsRead = new Set<string>();
  private readonly archivesMet = new Set<string>();

  constructor(private readonly options: SelectOptions) {}

  async addAll(paths: readonly string[]): Promise<void> {
    const { cwd, reportUnchecked } = this.options;
    const isExclusion = (given: string): boolean => /^![^(]/.test(given) && !existsSync(absolutePath(cwd, given));
    for (const given of paths.filter(isExclusion))
      this.exclusions.push((await import('./glob')).parseExclusion(cwd, given.slice(1).replaceAll('\\', '/')));
    const included = paths.filter((given) => !isExclusion(given));
    for (const given of included.length === 0 && paths.length > 0 ? ['.'] : included) await this.add(given);
    for (const path of this.archivesMet) {
      if (!this.zipsRead.has(path)) reportUnchecked(path, 'it is a zip, which is linted only when named');
    }
  }

  /** Adds the files as if they were found in a folder. They need not be on disk. */
  addFound(paths: readonly string[]): void {
    const input: Input = { given: '.', mustHoldFiles: false };
    for (const path of paths) if (!this.isExcluded(path, false)) this.addFile(path, input, false);
  }

  private async add(given: string): Promise<void> {
    const { cwd, stdinPath } = this.options;
    const input: Input = { given, mustHoldFiles: false };
    this.inputs.push(input);
    if (given === '-' && stdinPath !== undefined) {
      if (!this.isExcluded(stdinPath, false)) this.addFile(stdinPath, input, true);
      return;
    }
    // What exists is never a pattern, whatever characters its name holds.
    const slashed = given.replaceAll('\\', '/');
    const existing = [given, slashed]
      .map((spelling) => absolutePath(cwd, spelling))
      .find((path) => given !== '' && existsSync(path));
    try {
      if (existing === undefined) await this.addGlob(slashed, input);
      else await this.addExisting(existing, input);
    } catch (error) {
      if (error instanceof UsageError) throw error;
      this.unreadable(given, error);
    }
  }

  private async addExisting(path: string, input: Input): Promise<void> {
    const stats = statSync(path);
    if (this.isExcluded(path, stats.isDirectory())) return;
    if (stats.isDirectory()) {
      input.mustHoldFiles = true;
      const wantsName = (name: string, inBundle: boolean): boolean => isWanted(name, inBundle) || isZipName(name);
      for (const file of this.filesBelow(path, input, wantsName)) {
        if (isZipName(file) && !this.isResource(file)) this.archivesMet.add(file);
        else this.addFile(file, input, false);
      }
    } else if (this.options.tree.hides?.(path)) {
      this.options.reportUnchecked(path, 'git does not track it');
    } else if (!stats.isFile()) {
      throw new Error('it is not a regular file; pass - to read standard input');
    } else if (this.isResource(path)) {
      this.addFile(path, input, true);
    } else if (isZipName(path)) {
      await this.addZip(path, input);
    } else if (/\.(?:tgz|tbz2?|txz|tar|gz|bz2|xz|7z|rar)$/i.test(path)) {
      throw new Error('zip is the only kind of archive that is read. Unpack it first');
    } else {
      this.addFile(path, input, true);
    }
  }

  private async addGlob(pattern: string, input: Input): Promise<void> {
    const { cwd } = this.options;
    const glob = /[*?[{(]/.test(pattern) ? (await import('./glob')).parseGlob(cwd, pattern) : undefined;
    if (!glob) {
      // Throws the system's own reason, which may be permission and not absence.
      statSync(pattern && absolutePath(cwd, pattern));
      return;
    }
    input.mustHoldFiles = true;
    if (!existsSync(glob.base)) return;
    for (const file of this.filesBelow(glob.base, input, isZipName(pattern) ? isZipName : isWanted)) {
      if (!glob.covers(file)) continue;
      if (isZipName(file) && !this.isResource(file)) await this.addZip(file, input);
      else this.addFile(file, input, false);
    }
  }

  private async addZip(path: string, input: Input): Promise<void> {
    const { readZip } = await import('./zip');
    this.zipsRead.add(path);
    try {
      const contents = await readZip(path);
      input.mustHoldFiles = true;
      if ('exceeded' in contents) {
        const { exceeded } = contents;
        this.files.set(path, { path, tree: this.options.tree, inputs: [input], named: true, exceeded });
        return;
      }
      const tree = new MemoryTree(contents.files, () => 'zip');
      for (const file of contents.files.keys())
        if (!file.endsWith('/') && !nameOf(file).startsWith('._') && !this.isExcluded(file, false))
          this.addFile(file, input, false, tree);
    } catch (error) {
      if (error instanceof UsageError) throw error;
      input.mustHoldFiles = false;
      const cause = errorCode(error) === 'EACCES' ? error : new Error(`it is not a sound zip (${reasonOf(error)})`);
      this.unreadable(relativePath(this.options.cwd, path), cause);
    }
  }

  private filesBelow(folder: string, input: Input, wantsName: WalkVisitor['wantsName']): string[] {
    const { cwd, tree, ignoresIn, reportUnchecked } = this.options;
    const files: string[] = [];
    walk(tree, folder, {
      wantsName,
      file: (path) => {
        if (!this.exclusions.some((glob) => glob.covers(path))) files.push(path);
      },
      ignoresIn,
      passedOver: reportUnchecked,
      unreadable: (path, error) => {
        if (error instanceof UsageError) throw error;
        if (path === folder) input.mustHoldFiles = false;
        this.unreadable(relativePath(cwd, path), error);
      },
    });
    return files;
  }

  private addFile(path: string, input: Input, named: boolean, tree: FileTree = this.options.tree): void {
    const known = this.files.get(path);
    this.files.set(path, {
      path,
      tree,
      inputs: known ? [...known.inputs, input] : sharedListOf(input),
      named: named || known?.named === true,
    });
  }

  private isResource(file: string): boolean {
    return resourceFolderAround(this.options.tree, parentOf(file)) !== undefined;
  }

  private isExcluded(path: string, isFolder: boolean): boolean {
    return (
      this.exclusions.some((glob) => glob.covers(path)) ||
      isIgnored(this.options.ignoresIn(parentOf(path)), path, isFolder)
    );
  }

  private unreadable(shownPath: string, error: unknown): void {
    this.options.reportProblem(`cannot read ${shownPath}: ${reasonOf(error)}`);
  }
}

/** All the files of a walk share one list, which saves memory in a large repository. */
const sharedListOf = memoizeByObject((input: Input): readonly Input[] => [input]);

function isWanted(name: string, inBundle: boolean): boolean {
  return isLintableName(name) || (inBundle && !name.startsWith('.'));
}

function isZipName(name: string): boolean {
  return /\.zip$/i.test(name);
}

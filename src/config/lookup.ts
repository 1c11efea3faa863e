import { UsageError } from '../errors';
import type { DiskTree } from '../sources/file-tree';
import type { IgnoreLayer } from '../sources/ignore-patterns';
import { absolutePath, childPath, nameOf, parentOf, relativePath } from '../sources/paths';
import type { Config, LintOptions } from '../types';
import { checkConfig } from './check';
import { mayHoldKey, parseJson, readTextFile } from './json-file';
import { resolveSettings, type Settings } from './settings';

export const CONFIG_FILE = 'policy-lint.config.json';
const PACKAGE_KEY = 'policy-lint';

/** Finds the settings for each folder. Throws a UsageError for a configuration that is wrong. */
export class ConfigLookup {
  /** The files that were read, sound or not. */
  readonly files: string[] = [];
  /** The baselines that they name. */
  readonly baselines: string[] = [];
  private readonly nearest = new Map<string, Settings | undefined>();
  private fallback: Settings | undefined;

  constructor(
    private readonly cwd: string,
    private readonly disk: DiskTree,
    private readonly options: LintOptions,
  ) {}

  /** The given configuration, or else the one nearest to the working directory. */
  base(): Settings {
    this.fallback ??= this.loadBase();
    return this.fallback;
  }

  forFolder(folder: string): Settings {
    return (this.options.config === undefined ? this.nearestTo(folder) : undefined) ?? this.base();
  }

  /** What the configuration ignores among the entries of `folder`. */
  ignoresIn(folder: string): IgnoreLayer[] {
    const { ignores } = this.base();
    const own = this.forFolder(folder).ignores;
    return own === ignores ? ignores : [...ignores, ...own];
  }

  private loadBase(): Settings {
    const { config, rules, profile } = this.options;
    if (profile) checkConfig({ profile }, '--profile');
    if (rules) checkConfig({ rules }, '--rule');
    if (typeof config === 'object')
      return resolveSettings(checkConfig(config, 'the config option'), this.cwd, this.options);
    const found = config === undefined ? this.nearestTo(this.cwd) : this.load(absolutePath(this.cwd, config), config);
    if (config !== undefined && !found) throw new UsageError(`${config} cannot be read or has no "${PACKAGE_KEY}" key`);
    return found ?? resolveSettings({}, this.cwd, this.options);
  }

  private nearestTo(folder: string): Settings | undefined {
    if (this.nearest.has(folder)) return this.nearest.get(folder);
    const name = [CONFIG_FILE, 'package.json'].find((each) => this.disk.holds(folder, each));
    const parent = parentOf(folder);
    const settings =
      (name ? this.load(childPath(folder, name)) : undefined) ??
      (parent === folder ? undefined : this.nearestTo(parent));
    this.nearest.set(folder, settings);
    return settings;
  }

  private load(path: string, shownPath: string = relativePath(this.cwd, path)): Settings | undefined {
    this.files.push(path);
    const config = readConfig(path, shownPath);
    const settings = config && resolveSettings(config, parentOf(path), this.options);
    if (settings?.baseline !== undefined) this.baselines.push(settings.baseline);
    return settings;
  }
}

function readConfig(path: string, shownPath: string): Config | undefined {
  if (nameOf(path) === 'package.json') return packageConfig(path, shownPath);
  return checkConfig(parseJson(readTextFile(path, shownPath), shownPath), shownPath);
}

export function packageConfig(path: string, shownPath: string): Config | undefined {
  // Someone else's package.json, however broken, is none of our business.
  if (!mayHoldKey(path, PACKAGE_KEY)) return undefined;
  const manifest = parseJson(readTextFile(path, shownPath), shownPath) as Record<string, unknown> | null;
  const config = manifest?.[PACKAGE_KEY];
  return config === undefined ? undefined : checkConfig(config, `${shownPath}, key "${PACKAGE_KEY}"`);
}

import { existsSync } from 'node:fs';
import { effectiveConfig } from '../config/settings';
import { UsageError } from '../errors';
import { toJson } from '../report/json';
import { Workspace } from '../run/workspace';
import { isFolder } from '../sources/file-tree';
import { absolutePath, parentOf } from '../sources/paths';
import type { LintFlags } from './lint-command';
import { print } from './terminal';

/** Prints the settings that apply to a file or folder. */
export function printConfig(
  [path = '.', ...more]: readonly string[],
  { config, profile, rule: rules }: LintFlags,
): void {
  const { cwd, configs } = new Workspace({ config, profile, rules });
  const place = absolutePath(cwd, path);
  if (more.length > 0) throw new UsageError('--print-config takes one path');
  if (!existsSync(place)) throw new UsageError(`cannot read ${path}: no such file or folder`);
  configs.base();
  print(toJson(effectiveConfig(configs.forFolder(isFolder(place) ? place : parentOf(place)))));
}

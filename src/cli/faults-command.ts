import { mapFaults } from '../analysis/faults/fault-map';
import { linesOf, shownPathOf } from '../bundle/files';
import { compareText } from '../collections';
import { UsageError } from '../errors';
import { faultsAsMermaid } from '../report/fault-diagram';
import type { BundleMap } from '../report/fault-groups';
import { faultsAsTable } from '../report/fault-table';
import { faultsAsJson } from '../report/json';
import { loadPalette } from '../report/palette';
import { Workspace } from '../run/workspace';
import { absolutePath, relativePath } from '../sources/paths';
import type { ProfileName } from '../types';
import { Progress } from './progress';
import { EXIT, note, outputWidth, PIPED_WIDTH, print, readStdin, wantsColor } from './terminal';
import { isStandardOutput, writeOutput } from './write-file';

export interface FaultsFlags {
  format: 'text' | 'json' | 'mermaid';
  output?: string;
  config?: string;
  profile?: ProfileName;
  platform?: boolean;
  color?: boolean;
}

export async function faultsCommand(
  paths: readonly string[],
  { format, output, config, profile, platform = false, color }: FaultsFlags,
): Promise<number> {
  const progress = new Progress();
  const stdin = paths.includes('-') ? { bytes: await readStdin() } : undefined;
  const workspace = new Workspace({ config, profile, stdin, onProgress: progress.update });
  const { cwd, problems } = workspace;
  const outputPath =
    output === undefined || isStandardOutput(absolutePath(cwd, output)) ? undefined : absolutePath(cwd, output);
  const bundles: BundleMap[] = [];
  await workspace.forEachBundle(paths, (bundle) => {
    for (const file of bundle.files) {
      if (file.path === outputPath)
        throw new UsageError(`--output would overwrite ${relativePath(cwd, file.path)}, which is part of a bundle`);
      if (!file.problem) continue;
      const { line } = linesOf(file).positionOf(file.problem.range.start);
      problems.push(
        `${relativePath(cwd, file.path)}:${line} cannot be read, so faults may be missing. Lint it to see why.`,
      );
    }
    const endpoints = mapFaults(bundle);
    if (endpoints.length > 0) bundles.push({ path: shownPathOf(bundle, cwd), endpoints });
  });
  progress.clear();

  bundles.sort((a, b) => compareText(a.path, b.path));
  const palette = await loadPalette(outputPath === undefined && format === 'text' && wantsColor(color));
  const report = {
    text: () => faultsAsTable(bundles, platform, palette, outputWidth() ?? PIPED_WIDTH),
    json: () => faultsAsJson(bundles, problems),
    mermaid: () => faultsAsMermaid(bundles, platform),
  }[format]();
  if (outputPath === undefined) print(report);
  else writeOutput(outputPath, report, output ?? outputPath);
  if (bundles.length === 0 && problems.length === 0)
    note("no endpoint found. A shared flow's faults are shown under the proxies that call it.");
  for (const problem of problems) note(problem);
  return problems.length > 0 ? EXIT.failure : EXIT.clean;
}

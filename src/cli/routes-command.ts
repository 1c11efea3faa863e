import { proxyEntryPointsOf } from '../analysis/access/cells';
import type { Bundle } from '../bundle/model';
import { compareText, unique } from '../collections';
import type { Settings } from '../config/settings';
import { UsageError } from '../errors';
import { toJson } from '../report/json';
import { loadPalette } from '../report/palette';
import { LIMITS_NOTE, verdictOn, wordChanges, wordTable } from '../report/route-words';
import { routesAsMarkdown, routesAsText } from '../report/routes';
import { describeUnchecked } from '../report/text';
import { routeChanges, type ProxyVersion } from '../run/route-changes';
import { routeTablesOf, type RouteTable } from '../run/routes';
import { Workspace, type WorkspaceOptions } from '../run/workspace';
import { repositoryRoot } from '../sources/git';
import { absolutePath, relativePath } from '../sources/paths';
import { RevisionTree } from '../sources/revision-tree';
import type { ProfileName } from '../types';
import { Progress } from './progress';
import { EXIT, note, outputWidth, PIPED_WIDTH, print, readStdin, wantsColor } from './terminal';

export interface RoutesFlags {
  format: 'text' | 'json' | 'markdown';
  since?: string;
  config?: string;
  profile?: ProfileName;
  color?: boolean;
}

const NO_PROXY = "no ProxyEndpoint found. A shared flow's checks are shown under the proxies that call it.";

export async function routesCommand(
  paths: readonly string[],
  { format, since, config, profile, color }: RoutesFlags,
): Promise<number> {
  const progress = new Progress();
  const stdin = paths.includes('-') ? { bytes: await readStdin() } : undefined;
  const workspace = new Workspace({ config, profile, stdin, onProgress: progress.update });
  const { cwd, problems } = workspace;
  const earlier = since === undefined ? undefined : await proxiesAt(since, paths, { cwd, config, profile });
  const endpoints: RouteTable[] = [];
  const later: ProxyVersion[] = [];
  await workspace.forEachBundle(paths, (bundle, settings) => {
    for (const { path } of bundle.files.filter(({ problem }) => problem))
      problems.push(`${relativePath(cwd, path)} cannot be read, so checks may be missing. Lint it to see why.`);
    // With --since, only JSON shows the tables beside the changes.
    if (!earlier || format === 'json') endpoints.push(...routeTablesOf(cwd, bundle));
    if (earlier) later.push(...proxiesOf(bundle, settings));
    else workspace.release();
  });
  if (earlier?.length === 0 && later.length === 0 && problems.length === 0) problems.push(NO_PROXY);
  const hasProxies = endpoints.length + later.length > 0;
  const changes = earlier && routeChanges(cwd, earlier, later);
  progress.clear();
  endpoints.sort((a, b) => compareText(a.bundle, b.bundle));

  if (format === 'json')
    print(toJson({ version: 1, endpoints, changes, problems: problems.length > 0 ? problems : undefined }));
  else if (hasProxies || earlier?.length) {
    const tables = changes ? wordChanges(changes) : endpoints.map(wordTable);
    const closing = [
      ...(changes ? [verdictOn(changes, since ?? '')] : []),
      LIMITS_NOTE,
      ...(format === 'markdown' ? problems : []),
    ];
    const palette = await loadPalette(format === 'text' && wantsColor(color));
    print(
      format === 'text'
        ? routesAsText(tables, closing, palette, outputWidth() ?? PIPED_WIDTH)
        : routesAsMarkdown(tables, closing),
    );
  }
  if (!hasProxies && problems.length === 0) note(NO_PROXY);
  if (earlier?.length === 0 && later.length > 0)
    note(
      `these paths held no proxy at ${since ?? ''}. If one has moved, name its old folder too, or the repository's root.`,
    );
  describeUnchecked(workspace.unchecked).forEach(note);
  problems.forEach(note);
  if (problems.length > 0) return EXIT.failure;
  return changes?.some(({ losesCheck }) => losesCheck) ? EXIT.findings : EXIT.clean;
}

function proxiesOf(bundle: Bundle, { openRoutes }: Settings): ProxyVersion[] {
  return proxyEntryPointsOf(bundle).map((entryPoint) => ({ bundle, entryPoint, openRoutes }));
}

async function proxiesAt(
  ref: string,
  paths: readonly string[],
  options: WorkspaceOptions & { cwd: string },
): Promise<ProxyVersion[]> {
  const outsideGit = paths.find((path) => path === '-' || /\.zip$/i.test(path));
  if (outsideGit !== undefined)
    throw new UsageError(`--since compares the folders of a git repository, and cannot take ${outsideGit}`);
  const [root, other] = unique(
    paths.filter((path) => !path.startsWith('!')).map((path) => repositoryRoot(absolutePath(options.cwd, path))),
  );
  if (root === undefined) throw new UsageError(`--since needs a git repository, and ${paths[0] ?? '.'} is in none`);
  if (other !== undefined) throw new UsageError('--since takes the paths of one git repository at a time');
  const proxies: ProxyVersion[] = [];
  const revision = RevisionTree.at(root, ref);
  await new Workspace({ ...options, revision }).forEachBundle(paths, (bundle, settings) => {
    proxies.push(...proxiesOf(bundle, settings));
  });
  return proxies;
}

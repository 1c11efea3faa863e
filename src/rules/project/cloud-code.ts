// Checks a Cloud Code workspace, whose files declare everything, so that a name which they lack is a mistake.
import {
  basePathsUsedBy,
  sharedFlowsUsedBy,
  targetServersUsedBy,
  type EnvironmentUse,
} from '../../analysis/environment-uses';
import { withoutFinalSlash } from '../../analysis/flow/base-paths';
import type { Bundle } from '../../bundle/model';
import { declaredIn, listsOf, type DeclaredList, type Environments } from '../../bundle/project/environments';
import { Project } from '../../bundle/project/project';
import { firstOfEach } from '../../collections';
import { nameOf, parentOf } from '../../sources/paths';
import { hasPlaceholder } from '../../text/placeholders';
import { typoOf } from '../../text/similar';
import { didYouMean, list, quote, shorten } from '../../text/words';
import type { Report } from '../rule';

const FOLDER_OF = { proxies: 'apiproxies', sharedflows: 'sharedflows' } as const;

export function inCloudCode(bundle: Bundle, project: Project, environments: Environments): Report[] {
  const listFor = (kind: DeclaredList['kind'], owner: string): DeclaredList | undefined =>
    listsOf(environments, kind).find((each) => each.owner === owner);
  const ownName = nameOf(parentOf(bundle.root ?? ''));
  const deployedTo = listsOf(environments, bundle.sharedFlowNames.length > 0 ? 'sharedflows' : 'proxies').filter(
    (each) => declaredIn(each, ownName),
  );
  const lacking = (kind: DeclaredList['kind'], name: string): string[] =>
    deployedTo
      .map(({ owner }) => owner)
      .filter((owner) => !listFor(kind, owner)?.isOpen && !declaredIn(listFor(kind, owner), name));
  /** Adding the name is sure advice only where no near name is declared, and a shared flow must exist to be listed. */
  const advise = (
    kind: 'targetServers' | 'sharedflows',
    name: string,
    owners: string[],
  ): Pick<Report, 'message' | 'suggestion'> => {
    const isInWorkspace = kind === 'sharedflows' && project.entriesAt('sharedflows').has(name);
    if (isInWorkspace) return { message: ' List it under "sharedflows" in deployments.json.' };
    const declared = owners.flatMap((owner) => listFor(kind, owner)?.items.map((item) => item.name) ?? []);
    const near = typoOf(name, declared);
    if (near === undefined)
      return { message: kind === 'sharedflows' ? ' The workspace has no shared flow of that name.' : '' };
    const isEverywhere = deployedTo.every(({ owner }) => declaredIn(listFor(kind, owner), near));
    return isEverywhere
      ? { suggestion: near, message: didYouMean(near) }
      : { message: ` The nearest name there is ${quote(near)}.` };
  };
  const missing = (
    uses: EnvironmentUse[],
    kind: 'targetServers' | 'sharedflows',
    describe: (name: string, where: string) => string,
  ): Report[] =>
    firstOfEach(uses, ({ name }) => name).flatMap(({ name, file, range }) => {
      const owners = lacking(kind, name);
      if (owners.length === 0) return [];
      const { message, suggestion } = advise(kind, name, owners);
      return { file, range, suggestion, message: describe(quote(name), list(owners.map(quote))) + message };
    });

  const absentBundles = (['proxies', 'sharedflows'] as const).flatMap((kind) => {
    const present = [...project.entriesAt(FOLDER_OF[kind]).keys()];
    return listsOf(environments, kind).flatMap(({ items }) =>
      items
        .filter(({ name }) => !present.includes(name) && !hasPlaceholder(name))
        .map(({ name, file, range }) => {
          const suggestion = typoOf(name, present);
          const message = `The workspace has no ${FOLDER_OF[kind]}/${shorten(name)} to deploy.${didYouMean(suggestion)}`;
          return { file, range, suggestion, message, category: 'deployment' as const };
        }),
    );
  });
  const absentHooks = listsOf(environments, 'flowhooks').flatMap(({ owner, items }) =>
    items
      .filter(({ name }) => !listFor('sharedflows', owner)?.isOpen && !declaredIn(listFor('sharedflows', owner), name))
      .map(({ name, file, range }) => ({
        file,
        range,
        message: `The environment ${quote(owner)} does not deploy the shared flow ${quote(name)}, so this hook cannot run.${advise('sharedflows', name, [owner]).message}`,
      })),
  );
  return [
    ...absentBundles,
    ...absentHooks,
    ...missing(
      targetServersUsedBy(bundle),
      'targetServers',
      (name, where) => `The bundle is deployed to ${where}, where targetservers.json has no target server ${name}.`,
    ),
    ...missing(
      sharedFlowsUsedBy(bundle),
      'sharedflows',
      (name, where) =>
        `The bundle is deployed to ${where}, where the shared flow ${name} is not, so the callout fails.`,
    ),
    ...firstOfEach(
      deployedTo.flatMap((each) => takenBasePaths(bundle, project, each, ownName)),
      ({ file }) => file,
    ),
  ];
}

/** Reported in the proxy that is listed later. */
function takenBasePaths(bundle: Bundle, project: Project, { owner, items }: DeclaredList, ownName: string): Report[] {
  const ownIndex = items.findIndex(({ name }) => name === ownName);
  const earlier = items.slice(0, ownIndex);
  return basePathsUsedBy(bundle).flatMap(({ name: path, file, range }) => {
    const rival = earlier.find(({ name }) =>
      project.basePathsOf(name).some((other) => withoutFinalSlash(other) === withoutFinalSlash(path)),
    );
    if (!rival) return [];
    const message = `The proxy ${quote(rival.name)} has the base path ${quote(path)} too, and both are deployed to ${quote(owner)}. Give each its own.`;
    return {
      file,
      range,
      message,
      category: 'deployment',
      related: [{ file: rival.file, range: rival.range, message: 'The other proxy.' }],
    };
  });
}

import { getOrCreate } from '../collections';
import type { FileGroup } from '../sources/file-groups';
import { foldersUpFrom } from '../sources/paths';
import type { Bundle } from './model';
import { sharedFlowNamesIn } from './read-bundle';

/** Shared flows are kept in memory until they hold this many characters together. */
const ALWAYS_KEPT = 200_000;
/** They are also kept until this many times their length has been read, which bounds the cost of reading them again. */
const READ_PER_KEPT = 4;

/** The shared flows of one run, by name. Each is read when first needed, and kept, since any proxy may call it. */
export class SharedFlowIndex {
  /** Keyed by name and by each folder that the group lies in. */
  private readonly groups = new Map<string, FileGroup[]>();
  private readonly kept = new Map<FileGroup, Bundle[]>();
  private keptText = 0;
  private readText = 0;

  constructor(private readonly read: (group: FileGroup) => Bundle[]) {}

  /** Passes over a group that is no shared flow. */
  add(group: FileGroup): void {
    for (const name of holdsSharedFlow(group) ? sharedFlowNamesIn(group) : []) {
      for (const folder of foldersUpFrom(group.root ?? ''))
        getOrCreate(this.groups, `${name}\0${folder}`, (): FileGroup[] => []).push(group);
    }
  }

  /** The bundles of any group. A shared flow is the same object for all who ask, until `release`. */
  bundlesOf(group: FileGroup): Bundle[] {
    const known = this.kept.get(group);
    if (known) return known;
    const bundles = this.read(group);
    const length = bundles[0]?.files.reduce((sum, { text }) => sum + text.length, 0) ?? 0;
    this.readText += length;
    if (holdsSharedFlow(group)) {
      this.kept.set(group, bundles);
      this.keptText += length;
    }
    return bundles;
  }

  /** Of several with the name, the one nearest to the caller; none when that is a tie. */
  find(name: string, caller: Bundle): Bundle | undefined {
    for (const folder of foldersUpFrom(caller.root ?? '')) {
      const [group, rival] = this.groups.get(`${name}\0${folder}`) ?? [];
      if (!group) continue;
      return rival ? undefined : this.bundlesOf(group).find(({ sharedFlowNames }) => sharedFlowNames.includes(name));
    }
    return undefined;
  }

  /** Frees the shared flows if there are many. The caller must be done with every bundle that it was given. */
  release(): void {
    if (this.keptText < ALWAYS_KEPT || this.readText < this.keptText * READ_PER_KEPT) return;
    this.kept.clear();
    this.keptText = this.readText = 0;
  }
}

function holdsSharedFlow({ files }: FileGroup): boolean {
  return files.some(({ place }) => place === 'sharedflows');
}

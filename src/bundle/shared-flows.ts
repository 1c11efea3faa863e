import { getOrCreate } from '../collections';
import { foldersUpFrom } from '../sources/paths';
import type { Bundle } from './model';

/** The shared flows of one run, by name. */
export class SharedFlowIndex {
  /** Keyed by name and by each folder that the bundle lies in. */
  private readonly bundles = new Map<string, Bundle[]>();

  add(bundle: Bundle): void {
    for (const name of bundle.sharedFlowNames) {
      for (const folder of foldersUpFrom(bundle.root ?? ''))
        getOrCreate(this.bundles, `${name}\0${folder}`, (): Bundle[] => []).push(bundle);
    }
  }

  /** Of several with the name, the one nearest to the caller; none when that is a tie. */
  find(name: string, caller: Bundle): Bundle | undefined {
    for (const folder of foldersUpFrom(caller.root ?? '')) {
      const found = this.bundles.get(`${name}\0${folder}`);
      if (found) return found.length === 1 ? found[0] : undefined;
    }
    return undefined;
  }
}

// How the versions of Maven's deploy plugin differ.
import type { Pom } from '../../sources/pom';

/** The releases for Edge from 1.2 on pass over an absent list, and they alone read `sharedflows`. */
const LATE_EDGE_VERSION = /^1\.(?:[2-9]|\d\d)/;

/** Undefined where the repository does not tell the version. */
export function isLateEdgePlugin(pom: Pom | undefined): boolean | undefined {
  const versions = pom?.deployPluginVersions ?? [];
  return versions.length === 0 ? undefined : versions.some((version) => LATE_EDGE_VERSION.test(version));
}

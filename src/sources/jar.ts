import { unzipSync } from 'fflate';
import { limits, mebibytes } from '../limits';
import { count } from '../text/words';

export interface JarListing {
  /** The names in its directory. */
  names: string[];
  /** Why it may hold more than those. */
  unchecked?: string;
  isEmpty?: boolean;
}

/** Nothing is unpacked. */
export function listJar(bytes: Buffer | undefined): JarListing {
  if (!bytes)
    return { names: [], unchecked: `it is a jar that cannot be read, or has more than ${mebibytes(limits.jarBytes)}` };
  if (bytes.length === 0) return { names: [], unchecked: 'it is an empty file in place of a jar', isEmpty: true };
  const names: string[] = [];
  try {
    unzipSync(bytes, {
      filter: ({ name }) => {
        if (names.push(name) > limits.zipEntries) throw new RangeError('too many entries');
        return false;
      },
    });
  } catch {
    if (names.length <= limits.zipEntries) return { names: [], unchecked: 'it is no valid jar' };
    return { names: [], unchecked: `it is a jar that lists more than ${count(limits.zipEntries, 'file')}` };
  }
  const isNested = names.some((name) => /\.(?:jar|zip|war)$/i.test(name));
  return { names, unchecked: isNested ? 'it is a jar that holds other archives, which are not opened' : undefined };
}

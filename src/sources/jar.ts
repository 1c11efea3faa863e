import { unzipSync } from 'fflate';
import { limits, mebibytes } from '../limits';
import { count } from '../text/words';

/** The names in a jar's directory, or why they cannot be known. */
export type JarListing = { names: string[] } | { unchecked: string };

/** Nothing is unpacked. */
export function listJar(bytes: Buffer | undefined): JarListing {
  if (!bytes) return { unchecked: `it is a jar that cannot be read, or has more than ${mebibytes(limits.jarBytes)}` };
  const names: string[] = [];
  try {
    unzipSync(bytes, {
      filter: ({ name }) => {
        if (names.push(name) > limits.zipEntries) throw new RangeError('too many entries');
        return false;
      },
    });
  } catch {
    return {
      unchecked:
        names.length > limits.zipEntries
          ? `it is a jar that lists more than ${count(limits.zipEntries, 'file')}`
          : 'it is no valid jar',
    };
  }
  return { names };
}

/** A smaller run ends before the optimiser matters; a larger one lasts long enough for inlining to pay. */
const FILES = { least: 300, most: 10_000 };

/** Node 20's, the one this was measured and tested on. Later versions have a middle tier of compiler. */
const TESTED_V8 = '11.3.';

/**
 * On two cores, compiling with inlining takes more time from a middling run than the code wins back.
 * V8 reads this flag on the main thread as each compilation starts. Do not swap it for one of the inlining limits:
 * those are read on the compiler's threads, and changing one midway aborts the process.
 */
export async function tuneFor(files: number): Promise<void> {
  if (files < FILES.least || files > FILES.most || !process.versions.v8.startsWith(TESTED_V8)) return;
  (await import('node:v8')).setFlagsFromString('--no-turbo-inlining');
}

/** Whether a name is one of `globs`, in which `*` stands for any text and `?` for one character. */
export function anyOfGlobs(globs: readonly string[] = []): (name: string) => boolean {
  const trimmed = globs.map((glob) => glob.trim());
  return (name) => trimmed.some((glob) => matchesGlob(glob, name));
}

/** Backtracks to the last star only, so that no glob can take exponential time. */
function matchesGlob(glob: string, name: string): boolean {
  let [inGlob, inName] = [0, 0];
  let retry: { inGlob: number; inName: number } | undefined;
  while (inName < name.length) {
    if (glob[inGlob] === '*') retry = { inGlob: ++inGlob, inName };
    else if (glob[inGlob] === '?' || glob[inGlob] === name[inName]) [inGlob, inName] = [inGlob + 1, inName + 1];
    else if (retry) [inGlob, inName] = [retry.inGlob, ++retry.inName];
    else return false;
  }
  return /^\**$/.test(glob.slice(inGlob));
}

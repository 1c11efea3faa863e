import { existsSync } from 'node:fs';
import { join } from 'node:path';

const COMMAND = 'bin/policy-lint.js';

/** The workspace's copy gives the findings that its CI gives. But it is the workspace's code, so it needs trust. */
export function chooseServer(ownCopy: string, folders: readonly string[], isTrusted: boolean): string {
  const installed = (isTrusted ? folders : []).map((folder) => join(folder, 'node_modules/policy-lint'));
  // Releases before 0.3.0 have no server.
  return join(installed.find((copy) => existsSync(join(copy, 'dist/server.js'))) ?? ownCopy, COMMAND);
}

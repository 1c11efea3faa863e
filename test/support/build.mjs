import { execFileSync } from 'node:child_process';

/** Builds if need be, so that jest run directly, as from an editor, never tests an old build. */
export default function build(_, { rootDir }) {
  execFileSync(process.execPath, ['scripts/build.mjs'], { cwd: rootDir, stdio: 'inherit' });
}

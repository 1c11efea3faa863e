// Works out what --fix would change, without writing.
import type { Diagnostic } from '../findings/diagnostic';
import { fixBytes, planFixes, type FileFix } from '../findings/fix';
import { findingsBrought } from '../findings/new-findings';
import { relativePath } from '../sources/paths';
import type { LintRun } from './lint';

/** One fix can uncover another, as quoting a name does a wrong case. */
const MAX_PASSES = 10;

export interface FileChange {
  before: Buffer;
  after: Buffer;
  /** A line for each finding: its place, its rule and the change. */
  fixed: string[];
}

export interface Fixed {
  /** The files that change, by absolute path. */
  changes: Map<string, FileChange>;
  /** A sentence for each fix that was not made, because it would bring another finding. */
  heldBack: string[];
  problems: string[];
}

type ReadBytes = (fix: FileFix) => Buffer | undefined;
type Relint = (overlay: Map<string, Buffer>) => Promise<LintRun>;

/** Where to look for the fix that brought a new finding: on its line, in its file, in its bundle, then anywhere. */
const SCOPES: ((diagnostic: Diagnostic) => string)[] = [
  ({ path, finding }) => `${path}:${finding.line}`,
  ({ path }) => path,
  ({ path, root }) => `bundle ${root ?? path}`,
  () => 'the run',
];

/** Works out all fixes in memory, less any that bring a new finding. `relint` lints again with the given contents. */
export async function fixInMemory(first: LintRun, read: ReadBytes, relint: Relint): Promise<Fixed> {
  const blockedBy = new Map<string, Diagnostic>();
  const blockerOf = (diagnostic: Diagnostic): Diagnostic | undefined =>
    SCOPES.map((scopeKey) => blockedBy.get(scopeKey(diagnostic))).find(Boolean);
  for (let level = 0; ; level++) {
    const { run, ...fixed } = await applyInPasses(first, read, relint, (each) => !blockerOf(each));
    const scopeKey = SCOPES[level];
    const brought = findingsBrought(first.diagnostics, run.diagnostics);
    if (!scopeKey || brought.length === 0) {
      const heldBack = first.diagnostics.flatMap((diagnostic) => {
        const other = diagnostic.fix && blockerOf(diagnostic)?.finding;
        return other
          ? `not fixed: ${describeFix(diagnostic)}, since fixing here brings ${other.rule} at ${other.file}:${other.line}.`
          : [];
      });
      return { ...fixed, heldBack };
    }
    for (const diagnostic of brought) blockedBy.set(scopeKey(diagnostic), diagnostic);
  }
}

function describeFix({ finding: { file, line, column, rule }, fix }: Diagnostic): string {
  return `${file}:${line}:${column} ${rule}: ${fix?.summary ?? ''}`;
}

async function applyInPasses(
  first: LintRun,
  read: ReadBytes,
  relint: Relint,
  isAllowed: (diagnostic: Diagnostic) => boolean,
): Promise<Omit<Fixed, 'heldBack'> & { run: LintRun }> {
  const changes = new Map<string, FileChange>();
  const problems = new Map<string, string>();
  let run = first;
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    let isChanged = false;
    for (const fix of planFixes(run.diagnostics.filter(isAllowed))) {
      const earlier = changes.get(fix.path);
      if (problems.has(fix.path) || fix.origin === 'zip') continue;
      const current = earlier?.after ?? read(fix);
      const after = current && fixBytes(current, fix);
      if (current && after) {
        const fixed = [...(earlier?.fixed ?? []), ...fix.corrected.map(describeFix)];
        changes.set(fix.path, { before: earlier?.before ?? current, after, fixed });
        isChanged = true;
      } else {
        const shownPath = relativePath(run.cwd, fix.path);
        problems.set(fix.path, `cannot fix ${shownPath}: it changed meanwhile, or its encoding cannot hold the fix`);
      }
    }
    if (!isChanged) break;
    run = await relint(new Map([...changes].map(([path, { after }]) => [path, after])));
  }
  return { changes, problems: [...problems.values()], run };
}

// Works out all that a rename changes, and all that it may miss.
import { scriptsOf } from '../../analysis/scripts/scripts';
import { buildEditsForMove } from '../../analysis/symbols/build-edits';
import { indirectUsesOf } from '../../analysis/symbols/indirect-uses';
import type { FileEdit, FileMove } from '../../analysis/symbols/mention';
import { absentBundles, bundlesInReach, unsearchableCode } from '../../analysis/symbols/reach';
import { planRename, reasonToRefuse, type RenamePlan } from '../../analysis/symbols/renaming';
import { computesNames } from '../../analysis/symbols/variable-mentions';
import type { Bundle } from '../../bundle/model';
import { firstOfEach, unique } from '../../collections';
import { withoutSecrets } from '../../findings/diagnostic';
import type { FileRange } from '../../rules/rule';
import { nameOf, parentOf } from '../../sources/paths';
import { quote } from '../../text/words';
import type { SymbolUses } from '../navigation';
import type { EditorSession } from '../session';
import { baselineEdits } from './baseline-edits';
import { findLeftovers } from './leftovers';

export interface RenameOutcome {
  name: string;
  edits: FileEdit[];
  /** The places that keep the old name. */
  leftovers: FileRange[];
  /** The places that may depend on the old name without spelling it out. */
  indirect: FileRange[];
  /** The names of the files whose scripts may compute any variable's name. */
  computing: string[];
  /** What may use the name and was not searched, each as a phrase. */
  unsearched: string[];
}

export function refusalOf(session: EditorSession, { symbol, uses, all }: SymbolUses): string | undefined {
  const { kind, name, file } = symbol;
  const isExternal =
    kind === 'variable' && session.settingsIn(parentOf(file.path))?.settings.external.hasVariable(name);
  const reason = isExternal
    ? `The configuration lists ${quote(name)} under "external", so something out of view uses it.`
    : reasonToRefuse(symbol, uses, all);
  return reason && withoutSecrets(file, reason);
}

/** The plan, or the reason against the new name. */
export function planOf(
  session: EditorSession,
  { symbol, uses, all }: SymbolUses,
  newName: string,
): RenamePlan | string {
  const external = session.settingsIn(parentOf(symbol.file.path))?.settings.external;
  const plan = planRename(symbol, uses, all, newName);
  const isTaken = symbol.kind === 'policy' && external?.hasPolicy(newName) && !external.hasPolicy(symbol.name);
  return isTaken && typeof plan !== 'string'
    ? `The name ${quote(newName)} is taken by a policy that the configuration lists under "external".`
    : plan;
}

/** The edits, with those that they and the move call for in config.json and the baselines. */
export async function withProjectEdits(
  session: EditorSession,
  bundles: readonly Bundle[],
  edits: readonly FileEdit[],
  move: FileMove | undefined,
): Promise<FileEdit[]> {
  const all = [...edits];
  for (const bundle of bundles)
    all.push(...(move ? buildEditsForMove(bundle, move) : []), ...(await baselineEdits(session, bundle, edits, move)));
  // Bundles may share a baseline.
  return firstOfEach(all, ({ file, edit }) => `${edit.start} ${file.path}`);
}

export async function outcomeOf(
  session: EditorSession,
  { symbol, uses, all }: SymbolUses,
  plan: RenamePlan,
): Promise<RenameOutcome> {
  const { kind, name, file: home } = symbol;
  const inReach = bundlesInReach(uses, all);
  const edits = await withProjectEdits(session, uses.bundles, plan.edits, plan.move);
  const { places, unread } = findLeftovers(session, inReach, name, edits);
  const covered = [...places, ...edits.map(({ file, edit }) => ({ file, range: edit }))];
  const indirect = inReach
    .flatMap((bundle) => indirectUsesOf(symbol, plan.newName, bundle))
    .filter((use) => !covered.some((other) => overlap(use, other)));
  const computing = kind === 'variable' ? inReach.flatMap(scriptsOf).filter(computesNames) : [];
  return {
    name,
    edits,
    leftovers: places,
    indirect: firstOfEach(indirect, ({ file, range }) => `${range.start} ${file.path}`),
    computing: unique(computing.map(({ file }) => nameOf(file.path))),
    unsearched: [
      ...absentBundles(uses, inReach),
      ...unsearchableCode(inReach),
      ...unread,
      ...(session.settingsIn(parentOf(home.path)) ? [] : ['the configuration and its baseline']),
    ],
  };
}

function overlap(a: FileRange, b: FileRange): boolean {
  return a.file.path === b.file.path && a.range.start < b.range.end && b.range.start < a.range.end;
}

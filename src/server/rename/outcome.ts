// Works out all that a rename changes, and all that it may miss.
import { buildEditsForMove } from '../../analysis/symbols/build-edits';
import type { FileEdit, FileMove } from '../../analysis/symbols/mention';
import { absentBundles, bundlesInReach, unsearchableCode } from '../../analysis/symbols/reach';
import { reasonToRefuse, type RenamePlan } from '../../analysis/symbols/renaming';
import { computedReadsOf } from '../../analysis/symbols/variable-mentions';
import type { Bundle } from '../../bundle/model';
import { firstOfEach } from '../../collections';
import { withoutSecrets } from '../../findings/diagnostic';
import type { FileRange } from '../../rules/rule';
import { parentOf } from '../../sources/paths';
import { quote } from '../../text/words';
import type { SymbolUses } from '../navigation';
import type { EditorSession } from '../session';
import { baselineEdits } from './baseline-edits';
import { findLeftovers } from './leftovers';

export interface RenameOutcome {
  name: string;
  edits: FileEdit[];
  /** The places that keep the old name, or a computed name that may come to it. */
  leftovers: FileRange[];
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
  { symbol: { kind, name, file: home }, uses, all }: SymbolUses,
  plan: RenamePlan,
): Promise<RenameOutcome> {
  const inReach = bundlesInReach(uses, all);
  const edits = await withProjectEdits(session, uses.bundles, plan.edits, plan.move);
  const { places, unread } = findLeftovers(session, inReach, name, edits);
  const computed = (kind === 'variable' ? inReach.flatMap(computedReadsOf) : [])
    .filter((read) => name.startsWith(read.name))
    .map(({ file, locate }) => ({ file, range: locate() }));
  return {
    name,
    edits,
    leftovers: firstOfEach([...places, ...computed], ({ file, range }) => `${range.start} ${file.path}`),
    unsearched: [
      ...absentBundles(uses, inReach),
      ...unsearchableCode(inReach),
      ...unread,
      ...(session.settingsIn(parentOf(home.path)) ? [] : ['the configuration and its baseline']),
    ],
  };
}

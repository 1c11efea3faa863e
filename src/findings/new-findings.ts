// Compares the findings before and after a change to the files.
import { groupBy } from '../collections';
import type { Diagnostic } from './diagnostic';

/** A finding is an old one when its file had one of its rule about the same text, or in the same words. */
export function findingsBrought(before: readonly Diagnostic[], after: readonly Diagnostic[]): Diagnostic[] {
  const placeOf = ({ path, finding }: Diagnostic): string => `${path}\0${finding.rule}\0${finding.severity}`;
  const known = groupBy(before, placeOf);
  return [...groupBy(after, placeOf)].flatMap(([place, now]) => {
    const old: readonly Diagnostic[] = known.get(place) ?? [];
    const anchors = new Set(old.map(({ anchor }) => anchor));
    const messages = new Set(old.map(({ finding }) => finding.message));
    const unknown = now.filter(({ anchor, finding }) => !anchors.has(anchor) && !messages.has(finding.message));
    return unknown.length > 0 ? unknown : now.slice(old.length);
  });
}

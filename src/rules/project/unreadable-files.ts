import type { JsonFile } from '../../bundle/project/json-file';
import type { RuleContext } from '../rule';

/** One finding for a file that its tool cannot read. The message quotes nothing, since the file may hold secrets. */
export function reportUnreadable(
  { file, root, reader, mistake, unchecked }: JsonFile,
  { report, skip }: RuleContext,
): void {
  if (unchecked !== undefined) skip(file, unchecked);
  if (!mistake) return;
  const consequence = root ? 'stops' : 'stops, and nothing in the file is checked';
  report({
    file,
    range: mistake.range,
    message: `${reader} cannot read this file, so it ${consequence}: ${mistake.reason}.`,
  });
}

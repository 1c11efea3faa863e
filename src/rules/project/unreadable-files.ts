import type { JsonFile } from '../../bundle/project/json-file';
import { span } from '../../text/range';
import type { RuleContext } from '../rule';

/** One finding for a file that its tool cannot read. The message quotes nothing, since the file may hold secrets. */
export function reportUnreadable(
  { file, root, reader, mistake, unchecked }: JsonFile,
  { report, skip }: RuleContext,
): void {
  if (unchecked !== undefined) skip(file, unchecked);
  if (!mistake) return;
  const rest = root || file.text.trim() === '' ? '' : ' Nothing else in the file is checked.';
  // An unclosed file was once reported at its last character.
  const formerly = [{ range: span(Math.max(0, file.text.length - 1), 1) }];
  const message = `${reader} cannot read this file, so it stops: ${mistake.reason}.${rest}`;
  report({ formerly, file, range: mistake.range, message, category: 'deployment' });
}

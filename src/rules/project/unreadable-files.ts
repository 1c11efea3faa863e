import type { JsonFile } from '../../bundle/project/json-file';
import type { RuleContext } from '../rule';

/** One finding for a file that is not JSON. The message quotes nothing, since the file may hold secrets. */
export function reportUnreadable({ file, mistake, unchecked }: JsonFile, { report, skip }: RuleContext): void {
  if (unchecked !== undefined) skip(file, unchecked);
  if (mistake)
    report({
      file,
      range: mistake.range,
      message: `This is not valid JSON (${mistake.reason}), so the tool that reads it will stop, and nothing in it is checked. Mend it here, or just before.`,
    });
}

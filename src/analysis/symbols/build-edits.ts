// Keeps Maven's config.json in step with a rename, since the build passes over an entry that matches nothing.
import type { Bundle } from '../../bundle/model';
import type { BuildEntry } from '../../bundle/project/build-config';
import { limits } from '../../limits';
import { nameOf } from '../../sources/paths';
import { findWord } from '../../text/find-word';
import { applyEdits } from '../../text/range';
import { inOrder } from '../../xml/edits';
import { parseXml } from '../../xml/parse';
import { selectByXPath } from '../../xml/xpath';
import type { FileEdit, FileMove } from './mention';

function entriesOf({ project }: Bundle): BuildEntry[] {
  return project?.buildConfig?.configurations.flatMap(({ entries }) => entries) ?? [];
}

export function buildEditsForMove(bundle: Bundle, { from, to }: FileMove): FileEdit[] {
  return entriesOf(bundle)
    .filter(({ target }) => target?.path === from)
    .map(({ file, range }) => ({ file, edit: { ...range, text: nameOf(to) } }));
}

/** An XPath is changed only if it selects less after the edits, and as much as before with the new name in it. */
export function buildEditsForName(
  bundle: Bundle,
  edits: readonly FileEdit[],
  name: string,
  newName: string,
): FileEdit[] {
  const renamings = (text: string, offset = 0): FileEdit['edit'][] =>
    findWord(text, name)
      .filter(({ start }) => /["'{.]/.test(text.charAt(start - 1)))
      .map(({ start, end }) => ({ start: start + offset, end: end + offset, text: newName }));
  const budget = { steps: limits.xpathStepsPerFile };
  return entriesOf(bundle).flatMap(({ target, tokens }) =>
    tokens.flatMap(({ name: xpath, result, file, range }) => {
      if (!target || !Array.isArray(result) || !xpath.includes(name)) return [];
      const inTarget = edits.filter((each) => each.file.path === target.path).map(({ edit }) => edit);
      const text = applyEdits(target.text, inOrder(...inTarget));
      const [root] = parseXml(text).roots;
      const selectsAsMuch = (path: string): boolean => {
        const selected = root && selectByXPath(text, root, path, budget);
        return Array.isArray(selected) && selected.length === result.length;
      };
      if (selectsAsMuch(xpath) || !selectsAsMuch(applyEdits(xpath, renamings(xpath)))) return [];
      return renamings(file.text.slice(range.start, range.end), range.start).map((edit) => ({ file, edit }));
    }),
  );
}

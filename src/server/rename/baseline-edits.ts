// Keeps accepted findings accepted: a baseline knows each by its file and by the text that it covers.
import type { FileEdit, FileMove } from '../../analysis/symbols/mention';
import type { Bundle } from '../../bundle/model';
import { readJsonFile } from '../../bundle/project/json-file';
import { groupBy } from '../../collections';
import type { Diagnostic } from '../../findings/diagnostic';
import { UNAMBIGUOUS } from '../../languages/json/dialects';
import { itemsOf, memberOf, rangeOfJson, scalarOf, type JsonNode } from '../../languages/json/lenient';
import { absolutePath, parentOf, relativePath } from '../../sources/paths';
import { applyEdits } from '../../text/range';
import { inOrder } from '../../xml/edits';
import { EditorDisk } from '../editor-disk';
import type { EditorSession } from '../session';

const DIALECT = { reader: 'policy-lint', accepts: UNAMBIGUOUS };

export async function baselineEdits(
  session: EditorSession,
  { root }: Bundle,
  edits: readonly FileEdit[],
  move: FileMove | undefined,
): Promise<FileEdit[]> {
  const baseline = root === undefined ? undefined : session.settingsIn(root)?.settings.baseline;
  if (root === undefined || baseline === undefined) return [];
  const json = readJsonFile(new EditorDisk(session.buffers), baseline, false, DIALECT);
  if (!json?.root) return [];
  const anchors = await changedAnchors(session, root, edits);
  const replace = (node: JsonNode | undefined, value: string | undefined): FileEdit[] =>
    node && value !== undefined
      ? [{ file: json.file, edit: { ...rangeOfJson(node), text: JSON.stringify(value).slice(1, -1) } }]
      : [];
  return itemsOf(memberOf(json.root, 'entries')).flatMap((entry) => {
    const [file, rule, anchor] = ['file', 'rule', 'anchor'].map((key) => memberOf(entry, key));
    const path = absolutePath(parentOf(baseline), scalarOf(file) ?? '');
    return [
      ...(path === move?.from ? replace(file, relativePath(parentOf(baseline), move.to)) : []),
      ...replace(anchor, anchors.get([path, scalarOf(rule), scalarOf(anchor)].join('\0'))),
    ];
  });
}

/** Lints before and after the edits, and pairs the findings by line, which a rename does not change. */
async function changedAnchors(
  session: EditorSession,
  root: string,
  edits: readonly FileEdit[],
): Promise<Map<string, string>> {
  // The text of a JSON file in the model is masked, so it cannot stand in for the file.
  const inBundles = edits.filter(({ file }) => !file.path.endsWith('.json'));
  const texts = Array.from(
    groupBy(inBundles, ({ file }) => file.path),
    ([path, inFile]): [string, string] => [
      path,
      applyEdits(inFile[0].file.text, inOrder(...inFile.map(({ edit }) => edit))),
    ],
  );
  const byLine = async (replaced?: Map<string, string>): Promise<Map<string, Diagnostic[]>> =>
    groupBy(
      (await session.lint(root, replaced)).diagnostics,
      ({ path, finding }) => `${finding.rule} ${finding.line} ${path}`,
    );
  const [before, after] = [await byLine(), await byLine(new Map(texts))];
  const changed = new Map<string, string>();
  for (const [line, diagnostics] of before)
    for (const [index, { path, finding, anchor }] of diagnostics.entries()) {
      const now = after.get(line)?.[index]?.anchor ?? anchor;
      if (now !== anchor) changed.set([path, finding.rule, anchor].join('\0'), now);
    }
  return changed;
}

import type { SourceFile } from '../bundle/model';
import { lastIndexUpTo, unique } from '../collections';
import { APIGEELINT_RULES } from '../config/apigeelint';
import type { Suppression } from '../rules/rule';
import { elementsAt, startTagRange } from '../xml/tree';
import { wholeOf } from './suppressions';

const APIGEELINT_DIRECTIVE = /^\s*apigeelint\s+disable\s*=([\w\s,-]{1,2000})/;

/** Each covers the whole next element, since our finding may lie deeper in it than apigeelint's. Just inside the root, it covers the file. */
export function readApigeelintComments(file: SourceFile): Suppression[] {
  return file.comments.flatMap((comment) => {
    const ids = APIGEELINT_DIRECTIVE.exec(comment.text)?.[1]?.match(/[\w-]+/g) ?? [];
    if (ids.length === 0) return [];
    const around = elementsAt(file.roots, comment.start);
    const siblings = around.at(-1)?.children ?? file.roots;
    const nextIndex = lastIndexUpTo(siblings, comment.start, ({ start }) => start) + 1;
    const next = siblings[nextIndex];
    const isAtTop = around.length <= 1 && nextIndex === 0;
    // A finding about a Flow or connection may be given at its start tag, and apigeelint's at the Condition or URL inside.
    const parent = around.at(-1);
    const covered = isAtTop ? [wholeOf(file)] : [...(next ? [next] : []), ...(parent ? [startTagRange(parent)] : [])];
    return unique(ids.flatMap((id) => APIGEELINT_RULES.get(id)?.rules ?? [])).flatMap((ruleId) =>
      // These comments are another tool's, so none is reported as unused.
      covered.map((covers) => ({ file, range: comment, ruleId, covers, used: true })),
    );
  });
}

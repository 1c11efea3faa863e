// Says in a few words what a finding's edits do, by looking at the edits themselves.
import { tag } from '../../analysis/structure/nodes';
import type { SourceFile } from '../../bundle/model';
import type { Edit } from '../../text/range';
import { oneLine, quote, shorten } from '../../text/words';
import { elementsAt, type XmlElement } from '../../xml/tree';

export function titleOfEdits(file: SourceFile, edits: readonly Edit[]): string {
  const [removal, ...otherRemovals] = edits.filter(({ text }) => text === '');
  const [addition, closing] = edits.filter(({ text }) => text !== '');
  const removed = removal && describeRemoved(file, removal);
  if (!addition) return otherRemovals.length > 0 ? `Remove the ${removed} tags` : `Delete ${removed}`;

  const added = oneLine(addition.text);
  const around = elementsAround(file, addition).at(-1);
  if (around && addition.start === addition.end && addition.start < around.contentStart)
    return `${removed ? `Replace ${removed} with` : 'Add'} ${shorten(added)} on ${tag(around.name)}`;
  if (around && removed?.startsWith('<')) {
    // The addition may open wrappers that are missing, before the element that moves.
    const opened = Array.from(added.matchAll(/<([\w:.-]+)/g), ([, name = '']) => tag(name));
    return `Move ${removed} into ${tag(around.name)}${opened.slice(0, Math.max(0, opened.indexOf(removed))).join('')}`;
  }
  if (closing?.text.startsWith('</')) return `Wrap in ${shorten(added)}`;
  return `${addition.start === addition.end ? 'Insert' : 'Change to'} ${shorten(added)}`;
}

function elementsAround({ roots }: SourceFile, { start }: Edit): XmlElement[] {
  return elementsAt(roots, start).filter((element) => element.start < start);
}

function describeRemoved(file: SourceFile, { start, end }: Edit): string {
  const text = file.text.slice(start, end).trim();
  const [, element] = /^<([\w:.-]+)/.exec(text) ?? [];
  if (element !== undefined) return tag(element);
  const attribute = elementsAt(file.roots, end - 1)
    .at(-1)
    ?.attributes.find((each) => start <= each.start && each.end <= end);
  return attribute ? `the attribute ${quote(attribute.name)}` : 'the text';
}

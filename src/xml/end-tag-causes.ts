// Explains an end tag that does not fit. Each likely repair is tried, and the one that parses furthest is advised.
import { isElementName } from '../apigee/element-names';
import { LineIndex } from '../text/lines';
import { applyEdits, span, type Edit, type Range } from '../text/range';
import { editDistance } from '../text/similar';
import { shorten } from '../text/words';
import { buildTrees } from './sax';
import { isInside, nameRange, startTagRange, type SyntaxCause, type XmlElement } from './tree';

interface Repair {
  edit: Edit;
  cause: SyntaxCause;
  /** It counts only if it fixes the whole file. */
  isDoubtful?: boolean;
}

export function explainEndTag(text: string, at: number, open: XmlElement | undefined): SyntaxCause {
  const [tag = '</', name = '', closed] = /^<\/([^\s<>]*)(\s*>)?/.exec(text.slice(at, at + 300)) ?? [];
  const range = span(at, tag.length);
  const shown = `</${shorten(name)}>`;
  if (!open) {
    const hint = name === 'xml' ? ' The XML declaration needs no end tag.' : '';
    return { range, message: `${shown} closes nothing.${hint} Delete it.` };
  }
  const expected = `</${shorten(open.name)}>`;
  if (closed === undefined)
    return { range, message: `This end tag is incomplete. Write ${expected}.`, suggestion: expected };

  const opened = `<${shorten(open.name)}> on line ${new LineIndex(text).positionOf(open.start).line}`;
  const isTypo = editDistance(open.name.toLowerCase(), name.toLowerCase(), 2) <= 2;
  const rename = {
    edit: { ...range, text: `</${open.name}>` },
    cause: mismatch(open, opened, name, range, isTypo),
    // The end tag of another real element has more likely lost its start tag.
    isDoubtful: isElementName(name) && !isTypo,
  };
  const remove = {
    edit: { ...range, text: '' },
    cause: {
      range,
      message: `${shown} closes nothing: the open element is ${opened}. ${removalAdvice(text, name, at)}`,
    },
  };
  const closeFirst = {
    edit: { ...span(at, 0), text: `</${open.name}>` },
    cause: { range, message: `${opened} is still open at ${shown}. Close it with ${expected} first.` },
  };
  const repairs = isInside(open, name) ? [closeFirst, remove, rename] : [rename, remove];
  return furthest(text, [...slashRepair(open, range), ...repairs]) ?? rename.cause;
}

function removalAdvice(text: string, name: string, at: number): string {
  const before = text.slice(Math.max(at - 300, 0), at).trimEnd();
  return before.endsWith(`</${name}>`) ? 'Delete it.' : 'Delete it, or restore its start tag if that was lost.';
}

/** `<Name>x<Name>`: the second tag was meant to close the first. */
function slashRepair(open: XmlElement, noticedAt: Range): Repair[] {
  if (open.parent?.name !== open.name || open.attributes.length > 0) return [];
  const suggestion = `</${open.name}>`;
  const range = startTagRange(open);
  const message = `This tag opens a second <${shorten(open.name)}> inside the first. Write ${shorten(suggestion)} to close it.`;
  return [{ edit: { ...range, text: suggestion }, cause: { range, noticedAt, message, suggestion } }];
}

/** Either tag may be the misspelt one, and copying a misspelling would hide the element from Apigee. */
function mismatch(open: XmlElement, opened: string, name: string, range: Range, isTypo: boolean): SyntaxCause {
  const opening = `</${shorten(name)}> does not match ${opened}.`;
  const expected = `</${shorten(open.name)}>`;
  const [startIsKnown, endIsKnown] = [isElementName(open.name), isElementName(name)];
  if (isTypo && endIsKnown && !startIsKnown) {
    const message = `<${shorten(open.name)}> does not match its end tag </${name}>. Write <${name}>.`;
    return { range: nameRange(open), noticedAt: range, message, suggestion: name };
  }
  if (isTypo && startIsKnown === endIsKnown)
    return { range, message: `${opening} Correct whichever of the two is misspelt.` };
  return { range, message: `${opening} Write ${expected}.`, suggestion: expected };
}

/** How far the text parses once repaired, as an offset in the text as it was. */
function reachAfter(text: string, edit: Edit): number {
  const repaired = applyEdits(text, [edit]);
  const { failure, roots } = buildTrees(repaired);
  const stoppedAt = roots[1]?.start ?? failure?.position;
  return stoppedAt === undefined ? Infinity : stoppedAt - (repaired.length - text.length);
}

/** The cause whose repair lets the text parse furthest; of equals, the first. */
function furthest(text: string, repairs: readonly Repair[]): SyntaxCause | undefined {
  let best: { cause: SyntaxCause; reached: number } | undefined;
  for (const { edit, cause, isDoubtful } of repairs) {
    const reached = reachAfter(text, edit);
    if (isDoubtful && reached < Infinity) continue;
    if (!best || reached > best.reached) best = { cause, reached };
  }
  return best?.cause;
}
